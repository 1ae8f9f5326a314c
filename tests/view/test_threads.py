"""The board works beside its match, in other threads, and never with the oracles that the match is calling."""

import copy
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from blackwell_env import BlackwellError, Game
from blackwell_env.sets import OracleSet, Simplex
from blackwell_env.view.dashboard.play._contestant import own_game
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import Setup


class Solver:
    """An oracle that notices when it is entered twice at once, or copied in the middle of a call."""

    def __init__(self):
        self.busy, self.clashes, self.meanwhile = False, 0, lambda: time.sleep(0.002)

    def solve(self, costs):
        self.clashes += self.busy
        self.busy = True
        self.meanwhile()
        self.busy = False
        return np.eye(2)[costs.argmin()]


def session_of(solve):
    moves = OracleSet(solve, 2, 2, "min", 1, exact=solve)
    return Session(Setup(Game(moves, Simplex(2), np.arange(8.0).reshape(2, 2, 2), [4, 8]), agent="leader"))


def test_a_copy_that_is_asked_for_during_a_round_is_of_oracles_at_rest():
    solver, copies = Solver(), []
    session = session_of(solver.solve)
    solver.meanwhile = lambda: copies.append(own_game(session.game))
    session.advance(2)
    assert copies and not any(game.player.exact.__self__.busy for game in copies)


@pytest.mark.parametrize("held", ["by a closure", "with a handle"])
def test_threads_take_turns_at_an_oracle_that_cannot_be_copied(held):
    solver = Solver()
    solver.handle = threading.Lock()
    game = session_of(solver.solve if held == "with a handle" else lambda costs: solver.solve(costs)).game
    oracles = game.player, own_game(game).player, own_game(own_game(game)).player.exactly()
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(lambda oracle: [oracle(np.ones(2)) for _ in range(20)], oracles))
    assert solver.clashes == 0
    if held == "by a closure":
        assert copy.deepcopy(game).player(np.ones(2)).tolist() == [1, 0]


def test_a_game_that_cannot_be_copied_is_played_and_never_shared():
    moves = Simplex(2)
    moves.handle = threading.Lock()
    session = Session(Setup(Game(moves, Simplex(2), np.ones((1, 2, 2)), [1]), agent="leader"))
    assert session.advance(2) == 2
    with pytest.raises(BlackwellError, match="cannot be copied"):
        own_game(session.game)
