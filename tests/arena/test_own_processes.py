"""Strategies that start processes of their own, in a tournament's workers."""

import subprocess
import sys

SCRIPT = """
import os
from concurrent.futures import ProcessPoolExecutor

from blackwell_env import Agent
from blackwell_env.arena import tournament

def row(t):
    return [t % 2, 1 - t % 2, 0]

class Pooled(Agent):
    def start(self):
        global pool  # it is never shut down
        pool, self.t = ProcessPoolExecutor(1), 0

    def act(self):
        self.t += 1
        return pool.submit(row, self.t).result()

class Dying(Pooled):
    def observe(self, reply):
        os._exit(3)

if __name__ == "__main__":
    agents = {"pooled": Pooled(), "dying": Dying()}
    standings = tournament("matrix", agents, ["greedy"], seeds=1, rounds=4, workers=2)
    print([match["error"] for match in standings.matches])
"""


def test_they_work_and_end_with_their_worker(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    # A process that was left behind would keep the output open, and this would time out.
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.stdout == "[None, 'Its process died twice, with status 3.']\n", done.stderr
