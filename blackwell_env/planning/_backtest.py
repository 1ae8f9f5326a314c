"""Play real days with one real solution each, and find what else could have been done on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from blackwell_env._base.arrays import Array, as_count
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.match._again import played_again
from blackwell_env.planning._comparison import Backtest, Course
from blackwell_env.recorded._days import days_for
from blackwell_env.registry import make_agent, make_game
from blackwell_env.sets._units import party_units
from blackwell_env.typing import DataLike, GameLike

# A single solution counts as the fairest when no other can be fairer by more than this share.
_PROVED = 0.005


def backtest(
    game: GameLike, days: DataLike, *, hold: int = 1, seed: int = 0, progress: Callable[[int, int], None] | None = None
) -> Backtest:
    """Would taking turns have helped? ``tight`` plays the ``days`` in order, and sees each only after its solution.

    Args:
        days: a file or a data frame with a row for each day, as for a file of replies.
        hold: for how many days each solution is kept.
        seed: the same seed draws the same solutions.
        progress: called after each solution with the days that are done, and all of them. It may raise to cancel.
    """
    game, hold = make_game(game), as_count(hold, "The number of days to hold a solution", 1)
    replies, dates, notes = days_for(game, days)
    if not replies:
        raise BlackwellError("The table of days has no rows. Add a row for each day.")
    # Losses are linear, so days that share a solution are one round against their mean.
    match = Match(game, make_agent("tight", play_on=True), None, None, seed, draw=True, strict=False)
    solutions: list[Array] = []
    for start in range(0, len(replies), hold):
        spell = replies[start : start + hold]
        solutions += [match.step(np.mean(spell, axis=0)).action] * len(spell)
        if progress:
            progress(len(solutions), len(replies))
    history = match.history if hold == 1 else played_again(game, solutions, replies, dates)
    history.agent, history.adversary, history.witness, history._dates = "tight", "real days", match.witness, dates
    courses, proved = _in_hindsight(game, replies, solutions)
    return Backtest(history, courses | {"tight": _taken(history, solutions)}, hold, proved, notes)


def _in_hindsight(game: Game, replies: Sequence[Array], known: Sequence[Array]) -> tuple[dict[str, Course], bool]:
    """The courses that never adapt, and whether the single solution is proved to be the fairest."""
    from blackwell_env.solver._hindsight import fairest_mixture, fairest_solution, least_costly

    moves, objective = game.player, game.about.objective
    table = game.loss.given_reply(np.mean(replies, axis=0))
    cheapest = objective.best if objective else least_costly(moves, table.sum(axis=0))
    table = table / party_units(game.loss, game.target)[:, None]
    known = [cheapest, *{solution.tobytes(): solution for solution in known}.values()]
    mixture, least = fairest_mixture(moves, table, known)
    single, least_single = fairest_solution(moves, table, [*known, *mixture.atoms])
    shares = {"cheapest": [(1.0, cheapest)], "single": [(1.0, single)], "mixture": mixture.heaviest(len(mixture))}
    courses = {name: _kept(game, replies, parts) for name, parts in shares.items()}
    courses["mixture"] = min(courses["single"], courses["mixture"], key=lambda course: course.scale)
    return courses, bool(table.dot(single).max() <= max(least, least_single) * (1 + _PROVED))


def _kept(game: Game, replies: Sequence[Array], shares: list[tuple[float, Array]]) -> Course:
    action = np.sum([share * solution for share, solution in shares], axis=0)
    losses = np.array(replies) @ game.loss.given_action(action).T - game.shift
    return Course.of(game, losses, shares, 0 if len(shares) == 1 else None)


def _taken(history: History, solutions: Sequence[Array]) -> Course:
    distinct, numbers, counts = np.unique(solutions, axis=0, return_inverse=True, return_counts=True)
    shares = [(float(counts[at] / len(solutions)), distinct[at]) for at in np.argsort(-counts, kind="stable")]
    return Course.of(history.game, history.losses, shares, int(np.count_nonzero(np.diff(numbers.ravel()))))
