"""Exact solvers in forked workers. Two cores hide the fault, so the parent asks HiGHS for threads."""

import os
import signal
import subprocess
import sys

import pytest

SCRIPT = """
import gymnasium, highspy
import blackwell_env

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 2)
highs.addBinary()
highs.run()

envs = gymnasium.make_vec(
    "blackwell_env/Player-v0", 2, vectorization_mode="async", vector_kwargs={"context": "fork"},
    game=blackwell_env.make_game("cover-vs-cut", oracle="exact"),
)
envs.reset(seed=0)
envs.action_space.seed(0)
for _ in range(5):
    envs.step(envs.action_space.sample())
envs.close()
highs.run()
print(highs.getModelStatus().name)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system does not fork")
def test_forked_environments_solve_exactly_after_the_parent_has_started_threads():
    command = [sys.executable, "-c", SCRIPT]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as script:
        try:
            printed, _ = script.communicate(timeout=180)
        except subprocess.TimeoutExpired:
            os.killpg(script.pid, signal.SIGKILL)
            raise
    assert printed == "kOptimal\n"


TWO_THREADS = """
import os, signal
from concurrent.futures import ThreadPoolExecutor

from blackwell_env._base.highs import new_model

def solves(threads):
    highs = new_model(threads=threads)
    highs.addBinary()
    highs.run()
    return highs.getModelStatus().name == "kOptimal"

other = ThreadPoolExecutor(1)
assert solves(2) and not solves(3)
assert other.submit(solves, 3).result()
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(not solves(4))
assert os.waitpid(child, 0)[1] == 0
assert solves(4) and not other.submit(solves, 4).result()
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system does not fork")
def test_each_thread_has_a_pool_and_a_fork_ends_only_its_own():
    subprocess.run([sys.executable, "-c", TWO_THREADS], check=True)
