"""The search over plans: the most harm that a scripted adversary can be found to do to one agent."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blackwell_env._arrays import as_count, as_number
from blackwell_env._closure import units_of
from blackwell_env.analysis import hardest
from blackwell_env.arena._progress import ShareDone
from blackwell_env.arena._work import Prices
from blackwell_env.arena.attacks._plan import Direction, Plan, as_direction
from blackwell_env.arena.learning._training import overshoot
from blackwell_env.errors import unknown_name
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, make_game
from blackwell_env.typing import AgentLike, GameLike

_NAMED = ("press", "lure", "greedy", "minimax", "switching", "constant", "random")
_DAMAGES = ("scale", "distance")
_WORK, _WORK_BETWEEN_REPORTS = 8_000_000, 100_000
# The share of the work that single directions may take, so that some is left for changes of direction.
_SHARE_OF_DIRECTIONS = 0.55
_MOST_PARTIES, _SCATTERED, _NUDGES, _PLANS_BRANCHED = 8, 8, 16, 5


class Trial(NamedTuple):
    """One adversary's match against a copy of the agent."""

    name: str
    """What ``--adversary`` and :class:`Match` take. With the same rounds and seed it gives this match again."""
    words: str
    """What the adversary does, as a sentence."""
    scale: float
    distance: float
    overshoot: float
    """The most by which the distance passed the agent's bound: 0 if it never did, and nan without a bound."""


@dataclass(frozen=True, eq=False, repr=False)
class PlanSearch:
    """What :func:`search_plans` returns."""

    best: Trial
    """The most harmful; among equals, the one that was tried first."""
    trials: tuple[Trial, ...]
    """All of them, in the order in which they were tried."""

    def __str__(self) -> str:
        best = self.best
        return (
            f"The most harmful of {len(self.trials):,} plans ends at scale {best.scale:.4g} and distance "
            f"{best.distance:.4g}. {best.words} Its name is {best.name}."
        )

    def __repr__(self) -> str:
        return f"<PlanSearch of {len(self.trials):,} plans: scale {self.best.scale:.4g} by {self.best.name}>"


def search_plans(
    game: GameLike = DEFAULT_GAME,
    agent: AgentLike = "paper",
    *,
    rounds: int = 1000,
    damage: str = "scale",
    seed: int = 0,
    effort: float = 1.0,
    progress: ShareDone | None = None,
) -> PlanSearch:
    """Play scripted adversaries against copies of ``agent``, and find the one that does the most harm.

    The named adversaries and a few evenly spread directions always play. The budget of work then goes to more
    directions, and to lures and switches that branch off the best plans so far.

    Args:
        damage: what counts as harm at the end of a match, "scale" or "distance".
        effort: a multiple of the default budget, which takes about ten seconds. It counts work and not time, so the
            result does not depend on the machine's speed. With 0, only those that always play are tried.
        progress: called often, with the share that is done and a few words. It may raise to cancel the search.
    """
    if damage not in _DAMAGES:
        raise unknown_name("damage", damage, _DAMAGES)
    rounds, work = as_count(rounds, "The number of rounds", 1), _WORK * as_number(effort, "The effort")
    player = copy.deepcopy(make_agent(agent))
    opening = Match(make_game(game), player, None, rounds, as_count(seed, "The seed"), keep_moves=False)
    return _Search(opening, rounds, damage, work, progress).run()


class _Search:
    """Every trial goes on from a copy of ``opening``, or of a match that has followed the same plan so far."""

    def __init__(self, opening: Match, rounds: int, damage: str, work: float, progress: ShareDone | None) -> None:
        self._opening, self._game, self._rounds = opening, opening.game, rounds
        self._damage, self._work, self._progress = damage, work, progress
        self._prices = Prices(self._game)
        self._units = units_of(self._game.target.ceilings)
        self._parties = _strictest(self._game)
        self._axes = [as_direction(np.eye(self._units.size)[party]) for party in self._parties]
        self._named = [*_NAMED, *(f"focus(party={party})" for party in self._parties)]
        self._spread = list(dict.fromkeys(self._spread_directions()))
        self._trials: dict[str, Trial] = {}
        self._plans: dict[Plan, Trial] = {}
        self._best: Trial | None = None
        self._margin = self._spent = self._reported = 0.0

    def run(self) -> PlanSearch:
        for name in self._named:
            self._trial(name, _words_for(name, self._game), self._opening)
        for direction in self._spread:
            self._try(Plan(direction), self._opening)
        self._margin = 1e-9  # from here on, a longer plan must win by more than rounding
        if self._units.size > 1 and self._work:
            for direction in self._more_directions():
                if self._spent >= _SHARE_OF_DIRECTIONS * self._work:
                    break
                self._try(Plan(direction), self._opening)
            self._branch_off_the_best()
        assert self._best is not None
        return PlanSearch(self._best, tuple(self._trials.values()))

    def _spread_directions(self) -> Iterator[Direction]:
        """Directions between the parties, in the losses' own units and in those of the ceilings."""
        size = self._units.size
        shares = [(0.5, 0.5), (0.75, 0.25), (0.25, 0.75)] if size == 2 else [np.ones(size)]
        yield from map(as_direction, shares)
        yield from (as_direction(np.divide(share, self._units)) for share in shares)

    def _more_directions(self) -> Iterator[Direction]:
        """The hardest one, each party alone, scattered ones, and then ever smaller nudges to the best so far."""
        yield as_direction(hardest(self._game).direction)
        yield from self._axes
        rng, size = np.random.default_rng(self._opening.seed), self._units.size
        evenly = [(share, 1 - share) for share in (np.arange(_SCATTERED) + 0.5) / _SCATTERED]
        for shares in evenly if size == 2 else rng.dirichlet(np.ones(size), _SCATTERED):
            yield as_direction(np.divide(shares, self._units))
        ties = 0
        for step in np.geomspace(0.3, 0.02, _NUDGES):
            best = self._ranked()[0]
            weights = np.multiply(best.first, self._units)
            weights = np.abs(weights / weights.sum() + rng.normal(0, step / size, size))
            yield (nudged := as_direction(weights / self._units))
            ties += self._harm(self._plans[Plan(nudged)]) == self._harm(self._plans[best])
            if ties == 3:  # nearby directions give the same replies
                return

    def _branch_off_the_best(self) -> None:
        """Follow a good plan, and at several rounds try each other direction for the rest of the match."""
        branched: set[Plan] = set()
        for _ in range(_PLANS_BRANCHED):
            plan = next((plan for plan in self._ranked() if plan not in branched), None)
            if plan is None or self._spent >= self._work:
                return
            branched.add(plan)
            trunk, forks = self._opening.copy(), {}
            for t in _turning_rounds(self._rounds):
                self._play(trunk, plan.name(self._rounds), until=t - 1)
                forks[t] = trunk.copy()
            directions = [*self._axes, *(other.first for other in self._ranked()[:2]), self._spread[0]]
            for t, fork in reversed(forks.items()):  # the late ones are the cheapest
                for direction in directions:
                    if self._spent < self._work:
                        self._try(plan.changed(t, direction), fork)

    def _try(self, plan: Plan, start: Match) -> None:
        if plan not in self._plans:
            words = plan.words(self._rounds, self._game.parties)
            self._plans[plan] = self._trial(plan.name(self._rounds), words, start)

    def _trial(self, name: str, words: str, start: Match) -> Trial:
        match = start.copy()
        self._play(match, name, until=self._rounds)
        history = match.history
        trial = Trial(name, words, float(history.scales[-1]), float(history.distances[-1]), overshoot(history))
        self._trials[name] = trial
        if self._best is None or self._beats(trial, self._best):
            self._best = trial
        self._report()
        return trial

    def _play(self, match: Match, name: str, until: int) -> None:
        adversary, before = make_adversary(name), None
        adversary.reset(self._game, self._rounds, match.seed)
        while match.t < until:
            action = match.action
            played = match.step(adversary.reply(action, match.position))
            self._spent += self._prices.of(played, new_action=action is not before)
            before = action
            if self._spent > self._reported + _WORK_BETWEEN_REPORTS:
                self._report()

    def _harm(self, trial: Trial) -> tuple[float, ...]:
        return getattr(trial, self._damage), trial.scale, trial.distance

    def _beats(self, trial: Trial, other: Trial) -> bool:
        mine, theirs = self._harm(trial), self._harm(other)
        return mine > theirs and not np.allclose(mine, theirs, self._margin, 0)

    def _ranked(self) -> list[Plan]:
        return sorted(self._plans, key=lambda plan: self._harm(self._plans[plan]), reverse=True)

    def _report(self) -> None:
        self._reported = self._spent
        if self._progress is not None:
            required = len(self._trials) / (len(self._named) + len(self._spread))
            share = min(required, self._spent / self._work if self._work else 1.0, 1.0)
            worst = f", worst {self._damage} {getattr(self._best, self._damage):.3g}" if self._best else ""
            self._progress(share, f"{len(self._trials)} plans tried{worst}")


def _strictest(game: Game) -> list[int]:
    """The parties with the lowest ceilings, and the first, which ``focus`` takes by default."""
    return sorted({0, *np.argsort(game.target.ceilings, kind="stable")[:_MOST_PARTIES].tolist()})


def _turning_rounds(rounds: int) -> list[int]:
    """The rounds in which a plan may change: through the match for switches, and just before its end for lures."""
    lengths = [share * rounds for share in (0.75, 0.5, 0.25)] + [k * math.sqrt(rounds) for k in (4, 2, 1, 0.5, 0.2)]
    return sorted({rounds + 1 - int(length) for length in lengths if 1 <= length < rounds})


def _words_for(name: str, game: Game) -> str:
    adversary = make_adversary(name)
    if isinstance(party := getattr(adversary, "party", None), int):
        return f"Does the most harm to {game.parties[party]} in every round."
    return (inspect.getdoc(adversary) or "").partition("\n")[0]
