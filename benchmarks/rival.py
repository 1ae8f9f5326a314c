"""`tight` beside pyblackwell's BlackwellApproachability, on the same tensors against the same greedy adversary."""

from collections.abc import Iterator

import numpy as np
from pyblackwell import BlackwellApproachability, MatrixGame, OrthantTarget

from benchmarks._timing import Row, best_times
from blackwell_env import Game, Match, Position, make_adversary, make_game

ROUNDS = 1000


def centred(actions: int, replies: int, parties: int) -> np.ndarray:
    """A random tensor in which one random mixture loses exactly 0 against every reply."""
    rng = np.random.default_rng(0)
    tensor = rng.uniform(-1, 1, (parties, actions, replies))
    return tensor - (rng.dirichlet(np.ones(actions)) @ tensor)[:, None]


def regrets(actions: int) -> np.ndarray:
    losses = np.random.default_rng(0).random((actions, actions))
    return losses[None] - losses[:, None]


def play_rival(tensor: np.ndarray, game: Game) -> float:
    solver = BlackwellApproachability(
        MatrixGame(tensor.transpose(1, 2, 0)), OrthantTarget(ceiling=0.0, dim=len(tensor))
    )
    greedy, total = make_adversary("greedy"), np.zeros(len(tensor))
    greedy.reset(game)
    for t in range(1, ROUNDS + 1):
        action = solver.strategy()
        loss = action @ tensor @ greedy.reply(action, Position(t, total + (t - 1) * game.shift))
        solver.update(loss)
        total += loss
    return game.distance(total / ROUNDS)


def compare(name: str, tensor: np.ndarray, goal: int) -> Row:
    game, distances = make_game("matrix", data=tensor, target=np.zeros(len(tensor))), {}
    ours, theirs = best_times(
        lambda: distances.update(ours=Match(game, "tight", "greedy", ROUNDS).run().distances[-1]),
        lambda: distances.update(theirs=play_rival(tensor, game)),
        repeats=3,
    )
    close = distances["ours"] <= max(2 * distances["theirs"], 0.001)
    measured = (
        f"{theirs / ours:.1f}× ({ROUNDS / ours:,.0f} and {ROUNDS / theirs:,.0f} rounds a second); "
        f"distances {distances['ours']:.2g} and {distances['theirs']:.2g}"
    )
    return (
        f"`tight` beside pyblackwell, {name}",
        measured,
        f"{goal}×; within 2× or under 0.001",
        theirs >= goal * ours and close,
    )


def measure() -> Iterator[Row]:
    yield compare("3×3×2", centred(3, 3, 2), 10)
    yield compare("50×50×5", centred(50, 50, 5), 5)
    yield compare("regret with 10 actions", regrets(10), 20)
