"""The parties, budgets and priorities that are worth trying on some data, the plainest first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import ratio_to
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.games import Profile
from blackwell_env.match import Match
from blackwell_env.solver import Minimax
from blackwell_env.toolkit import unspoiled

BREAKS = 1.3
"""Naive play visibly breaks the guarantee if its scale is this many times α."""
_AIM = 1.5
_MOST_GROUPS, _MOST_ATTRIBUTES, _MOST_VICTIMS, _STEPS = 8, 2, 3, 30
# Each group that may be singled out costs a row as long as a move.
_MOST_SINGLED_OUT, _MOST_NUMBERS = 100, 1_000_000
_UNEVEN = (2, 3, 4, 6, 8, 12, 16, 24, 32)


def settings(
    profile: Profile, fixed: Mapping[str, Any], plain: Game, build: Callable[[Mapping[str, Any]], Game]
) -> Iterator[dict[str, Any]]:
    """Choices of the parties and the budget, where the user has left them open.

    ``plain`` is the game with the defaults, and ``build`` makes the game for a choice.
    """
    free = {lever for lever in profile.varies or () if lever not in fixed}
    partitions = [None, *_partitions(profile, fixed, plain)] if "parties" in free else [None]
    budgets = [None, *_budgets(plain)] if "budget" in free else [None]
    for budget in budgets:
        for parties in partitions:
            yield {name: value for name, value in {"parties": parties, "budget": budget}.items() if value is not None}
    if "parties" in free and len(plain.about.owners or ()) > 1:
        count = min(_MOST_SINGLED_OUT, max(_MOST_NUMBERS // max(plain.loss.shape), 2))
        groups = np.arange(len(plain.about.owners or ())) % count
        try:
            neglected = _most_neglected(build({"parties": groups.tolist()}))
        except BlackwellError:  # a user's game need not take a list of parties
            return
        for group in neglected:
            yield {"parties": (groups != group).astype(int).tolist()}


def party_count(fixed: Mapping[str, Any]) -> int | None:
    """The number of parties that the user's priorities or ceilings are for."""
    lists = (fixed.get(name) for name in ("priorities", "target", "names"))
    return next((len(each) for each in lists if isinstance(each, list | tuple | np.ndarray)), None)


def _partitions(profile: Profile, fixed: Mapping[str, Any], plain: Game) -> Iterator[str | int]:
    attributes = getattr(plain.about.problem, "attributes", None) or {}
    groupings = [name for name, values in attributes.items() if 2 <= len(set(map(str, values))) <= _MOST_GROUPS]
    yield from groupings[:_MOST_ATTRIBUTES]
    if profile.reads == "graph":
        yield "colours"
    yield party_count(fixed) or 4


def _budgets(plain: Game) -> list[int]:
    things, usual = len(plain.about.owners or ()), (plain.about.options or {}).get("budget")
    return [budget for budget in dict.fromkeys((1, 3 * things // 4, things // 4)) if budget and budget != usual]


def _most_neglected(game: Game) -> list[int]:
    """The parties, here of about one thing each, that the constant agent serves much worse than it could."""
    action, replies = _naive_action(game), unspoiled(game.adversary)
    outcomes, naive, room = game.loss.given_action(action), [], []
    for party, gains in enumerate(np.maximum(outcomes, 0)):
        reply = replies.maximize(gains)
        better = game.player.minimize(np.maximum(game.loss.given_reply(reply)[party], 0))
        naive.append(float(gains @ reply))
        room.append(ratio_to(naive[-1], replies.support(np.maximum(game.loss.given_action(better)[party], 0))))
    # Of those with room enough, the ones with the greatest losses need the least uneven priorities.
    enough = np.minimum(room, _AIM * game.guaranteed_scale)
    return np.lexsort((np.negative(naive), -enough))[:_MOST_VICTIMS].tolist()


class Opening(NamedTuple):
    """Where naive play is weakest, as far as a few solved directions can tell."""

    most: float
    """An estimate of the greatest scale at which any priorities can put the constant agent."""
    even: float
    """The same for equal priorities."""
    victim: int
    """The party that the constant agent serves worst."""
    unevenness: int
    """How many times the victim's ceiling the others should get, for the victim to be both at risk and safe."""


def opening(game: Game, solved: Callable[[int], None]) -> Opening:
    """Compare what the constant agent costs each party with what the best play for that party would.

    ``solved`` is told of each direction, with the steps that it took.
    """
    solver, size = Minimax(game.player, game.adversary, game.loss), len(game.parties)

    def worst_losses(w: Array) -> tuple[float, Array]:
        solution = solver.solve(w, most_steps=_STEPS)
        solved(solution.steps + size)
        return solution.upper, _worst_losses(game, np.asarray(solution.mixture))

    naive = _worst_losses(game, _naive_action(game))
    spared = {}
    for party in np.argsort(-naive, kind="stable")[:_MOST_VICTIMS].tolist():
        spared[party] = worst_losses(np.eye(size)[party])
    room = {party: ratio_to(naive[party], least) for party, (least, _) in spared.items()}
    victim = max(room, key=room.__getitem__)
    level = max(worst_losses(np.full(size, 1 / size))[0], *(least for least, _ in spared.values()))

    # The action that is best for the victim meets a box with these ceilings, so a box of their shape can be proved.
    least, losses = spared[victim]
    others = ratio_to(
        np.delete(losses, victim).max(initial=0), max(least, naive[victim] / (_AIM * game.guaranteed_scale))
    )
    unevenness = next((factor for factor in _UNEVEN if factor >= others * (1 - 1e-9)), _UNEVEN[-1])
    return Opening(room[victim], ratio_to(naive.max(), level), victim, unevenness)


def priorities_for(game: Game, victim: int, unevenness: int) -> list[int]:
    """1 for the victim, and ``unevenness`` for each other party."""
    return [1 if party == victim else unevenness for party in range(len(game.parties))]


def _naive_action(game: Game) -> Array:
    return Match(game, "constant", None, 1).action


def _worst_losses(game: Game, action: Array) -> Array:
    replies = unspoiled(game.adversary)
    return np.array([replies.support(np.maximum(gains, 0)) for gains in game.loss.given_action(action)])
