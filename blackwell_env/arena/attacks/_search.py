"""The search over plans: the most harm that a scripted adversary can be found to do to one agent."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import as_count, as_number
from blackwell_env.analysis import hardest
from blackwell_env.arena._callbacks import ShareDone
from blackwell_env.arena.attacks._plan import Direction, Plan, as_direction
from blackwell_env.arena.attacks._trials import Sparring, Trial
from blackwell_env.envs._episodes import DAMAGES
from blackwell_env.errors import unknown_name
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.toolkit import InCeilings, in_ceilings
from blackwell_env.typing import AgentLike, GameLike

_GREEDY = {"scale": "greedy(per_ceiling=True)", "distance": "greedy"}
_SIMPLE = ("minimax", "switching", "constant", "random")
_WORK = 8_000_000
# The named adversaries may take so many times the budget.
_PATIENCE = 10
# The share of the work that single directions may take, so that some is left for changes of direction.
_SHARE_OF_DIRECTIONS = 0.55
_MOST_PARTIES, _SCATTERED, _NUDGES, _PLANS_BRANCHED = 8, 8, 16, 5


@dataclass(frozen=True, eq=False, repr=False)
class PlanSearch:
    """What :func:`search_plans` returns."""

    best: Trial
    """The most harmful; among equals, the one that was tried first."""
    trials: tuple[Trial, ...]
    """All of them, in the order in which they were tried."""
    skipped: int = 0
    """How many named adversaries and first directions did not play, because the matches take too long."""

    @property
    def caveat(self) -> str:
        """A sentence if the search was cut short, and otherwise nothing."""
        if not self.skipped:
            return ""
        return f"The matches are slow, so {self.skipped} usual plans were skipped. Take fewer rounds, or more effort."

    def __str__(self) -> str:
        best = self.best
        return (
            f"The most harmful of {len(self.trials):,} plans ends at scale {best.scale:.4g} and distance "
            f"{best.distance:.4g}. {best.words} Its name is {best.name}. {self.caveat}"
        ).strip()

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

    The named adversaries and a few evenly spread directions play first, unless they take over ten times the budget.
    The budget then goes to more directions, and to lures and switches that branch off the best plans so far. All
    weigh the losses in units of the ceilings, so the harm to the scale does not depend on any party's unit.

    Args:
        damage: what counts as harm at the end of a match, "scale" or "distance".
        effort: a multiple of the default budget, which takes about ten seconds. It counts work and not time, so the
            result does not depend on the machine's speed. With 0, only those that play first are tried.
        progress: called often, with the share that is done and a few words. It may raise to cancel the search.
    """
    if damage not in DAMAGES:
        raise unknown_name("damage", damage, DAMAGES)
    rounds, work = as_count(rounds, "The number of rounds", 1), _WORK * as_number(effort, "The effort")
    return _PlanFinder(make_game(game), agent, rounds, as_count(seed, "The seed"), damage, work, progress).run()


class _PlanFinder:
    """The named adversaries, then single directions, and then changes of direction."""

    def __init__(
        self, game: Game, agent: AgentLike, rounds: int, seed: int, damage: str, work: float, progress: ShareDone | None
    ) -> None:
        self._sparring = Sparring(game, agent, rounds, seed, self._report)
        self._game, self._rounds, self._seed = game, rounds, seed
        self._damage, self._work, self._progress = damage, work, progress
        self._measured, self._size = in_ceilings(game.loss, game.target), len(game.parties)
        self._parties = _most_exposed(game, self._measured)
        self._axes = [as_direction(np.eye(self._size)[party]) for party in self._parties]
        self._named = ["press", "lure", _GREEDY[damage], *_SIMPLE, *(f"focus(party={each})" for each in self._parties)]
        shares = [(1, 1), (3, 1), (1, 3), (7, 1), (1, 7)] if self._size == 2 else [np.ones(self._size)]
        self._spread = [as_direction(share) for share in shares]
        self._trials: list[Trial] = []
        self._plans: dict[Plan, Trial] = {}
        self._best: Trial | None = None
        self._margin = 0.0

    def run(self) -> PlanSearch:
        most = _PATIENCE * max(self._work, _WORK)
        for name in self._named:
            if self._sparring.spent < most:
                self._record(self._sparring.trial(name))
        for direction in self._spread:
            if self._sparring.spent < most:
                self._try(Plan(direction))
        skipped = len(self._named) + len(self._spread) - len(self._trials)
        self._margin = 1e-9  # from here on, a longer plan must win by more than rounding
        if self._size > 1 and self._work:
            for direction in self._more_directions():
                if self._sparring.spent >= _SHARE_OF_DIRECTIONS * self._work:
                    break
                self._try(Plan(direction))
            self._branch_off_the_best()
        assert self._best is not None
        return PlanSearch(self._best, tuple(self._trials), skipped)

    def _more_directions(self) -> Iterator[Direction]:
        """The hardest one, each party alone, scattered ones, and then ever smaller nudges to the best so far."""
        yield as_direction(self._measured.weights(hardest(self._game).direction))
        yield from self._axes
        rng, size = np.random.default_rng(self._seed), self._size
        evenly = [(share, 1 - share) for share in (np.arange(_SCATTERED) + 0.5) / _SCATTERED]
        for shares in evenly if size == 2 else rng.dirichlet(np.ones(size), _SCATTERED):
            yield as_direction(shares)
        ties = 0
        for step in np.geomspace(0.3, 0.02, _NUDGES):
            best = self._ranked()[0]
            nudged = as_direction(np.abs(best.first + rng.normal(0, step / size, size)))
            yield nudged
            ties += self._rank(Plan(nudged)) == self._rank(best)
            if ties == 3:  # nearby directions give the same replies
                return

    def _branch_off_the_best(self) -> None:
        """Follow a good plan, and at several rounds try each other direction for the rest of the match."""
        branched: set[Plan] = set()
        for _ in range(_PLANS_BRANCHED):
            plan = next((plan for plan in self._ranked() if plan not in branched), None)
            if plan is None or self._sparring.spent >= self._work:
                return
            branched.add(plan)
            trunk, forks = self._sparring.opening.copy(), {}
            for t in _turning_rounds(self._rounds):
                self._sparring.play(trunk, plan.name(self._rounds), until=t - 1)
                forks[t] = trunk.copy()
            directions = [*self._axes, *(other.first for other in self._ranked()[:2]), self._spread[0]]
            for t, fork in reversed(forks.items()):  # the late ones are the cheapest
                for direction in directions:
                    if self._sparring.spent < self._work:
                        self._try(plan.changed(t, direction), fork)

    def _try(self, plan: Plan, start: Match | None = None) -> None:
        if plan not in self._plans:
            words = plan.words(self._rounds, self._game.parties)
            self._plans[plan] = self._record(self._sparring.trial(plan.name(self._rounds), words, start))

    def _record(self, trial: Trial) -> Trial:
        self._trials.append(trial)
        if self._best is None or self._beats(trial, self._best):
            self._best = trial
        self._report()
        return trial

    def _harm(self, trial: Trial) -> tuple[float, ...]:
        return getattr(trial, self._damage), trial.scale, trial.distance

    def _beats(self, trial: Trial, other: Trial) -> bool:
        mine, theirs = self._harm(trial), self._harm(other)
        return mine > theirs and not np.allclose(mine, theirs, self._margin, 0)

    def _ranked(self) -> list[Plan]:
        return sorted(self._plans, key=self._rank, reverse=True)

    def _rank(self, plan: Plan) -> list[float]:
        """Rounded, so that the last bits, which depend on the units, do not steer the search."""
        trial = self._plans[plan]
        return [float(f"{figure:.10g}") for figure in (getattr(trial, self._damage), trial.scale)]

    def _report(self) -> None:
        if self._progress is not None:
            required = len(self._trials) / (len(self._named) + len(self._spread))
            share = min(required, self._sparring.spent / self._work if self._work else 1.0, 1.0)
            worst = f", worst {self._damage} {getattr(self._best, self._damage):.3g}" if self._best else ""
            self._progress(share, f"{len(self._trials)} plans tried{worst}")


def _most_exposed(game: Game, measured: InCeilings) -> list[int]:
    """The parties that have the most ceilings to lose, and the first, which ``focus`` takes by default."""
    exposure = measured.loss(game.player.ceilings, game.adversary.ceilings)
    return sorted({0, *np.argsort(-exposure, kind="stable")[:_MOST_PARTIES].tolist()})


def _turning_rounds(rounds: int) -> list[int]:
    """The rounds in which a plan may change: through the match for switches, and just before its end for lures."""
    lengths = [share * rounds for share in (0.75, 0.5, 0.25)] + [k * math.sqrt(rounds) for k in (4, 2, 1, 0.5, 0.2)]
    return sorted({rounds + 1 - int(length) for length in lengths if 1 <= length < rounds})
