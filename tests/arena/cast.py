"""Games, faulty strategies and file surgery for the arena's tests."""

import json
import os
import time
import zipfile
from pathlib import Path

import numpy as np

from blackwell_adversaries import RandomAdversary
from blackwell_agents import GradientDescent, LeaderAgent, PaperAgent
from blackwell_env import Game
from blackwell_env.sets import Box, Simplex

DATA = Path(__file__).parent / "data"


def duel(unit=1.0):
    """Party i loses when both seats pick i. The adversary's third reply is harmless, and the target is tight."""
    loss = np.zeros((2, 2, 3))
    loss[0, 0, 0] = loss[1, 1, 1] = unit
    return Game(Simplex(2), Simplex(3), loss, Box([unit / 4, unit / 4]), name="duel")


class _GradientAscent(GradientDescent):
    def update(self, gradient):
        super().update(-gradient)


class Flipped(PaperAgent):
    """The paper's agent with the sign of its update flipped."""

    def __init__(self):
        super().__init__(learner=_GradientAscent)


class Raises(LeaderAgent):
    def observe(self, reply):
        if not os.path.exists("mended"):
            raise RuntimeError("a planted fault")


class Dies(LeaderAgent):
    def observe(self, reply):
        os._exit(9)


class Chatty(LeaderAgent):
    def start(self):
        print("not JSON")
        super().start()


class Gated(RandomAdversary):
    """While the file that $GATE names exists, it stops in the middle of each match, and leaves its pid beside it."""

    def reply(self, action, position):
        gate = os.environ.get("GATE")
        while gate and position.t == 5 and os.path.exists(gate):
            Path(f"{gate}.{os.getpid()}").touch()
            time.sleep(0.05)
        return super().reply(action, position)


def wait_until(condition):
    """The condition's first true value. The limit only keeps a broken test from hanging."""
    for _ in range(6000):
        if value := condition():
            return value
        time.sleep(0.05)
    raise AssertionError("the condition never held")


def held_at(gate):
    """The processes that a :class:`Gated` adversary has stopped."""
    return [int(file.suffix[1:]) for file in gate.parent.glob(f"{gate.name}.*")]


def rewrite(path, edit=lambda header: None, **members):
    """Change an archive's header in place, or replace some of its members."""
    with zipfile.ZipFile(path) as archive:
        content = {name: archive.read(name) for name in archive.namelist()}
    header = json.loads(content["header.json"])
    edit(header)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in (content | {"header.json": json.dumps(header)} | members).items():
            archive.writestr(name, data)
