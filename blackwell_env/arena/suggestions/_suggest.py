"""The search for options under which a game is a contest."""

from __future__ import annotations

import inspect
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from blackwell_env._base.arrays import as_count, as_number
from blackwell_env._base.progress import watching
from blackwell_env.analysis import check
from blackwell_env.arena._callbacks import ShareDone
from blackwell_env.arena._work import Prices
from blackwell_env.arena.attacks._trials import Trial
from blackwell_env.arena.suggestions._attack import attack_briefly
from blackwell_env.arena.suggestions._levers import BREAKS, opening, party_count, priorities_for, settings
from blackwell_env.arena.suggestions._suggestion import HOLDS, Suggestion, TriedGame
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.games import profile_of
from blackwell_env.registry import DEFAULT_GAME, find, make_game
from blackwell_env.typing import DataLike, TargetLike

# In the units of `Prices`: the whole search, an automatic target, and the attack on each agent.
_WORK, _TARGET_WORK = 20_000_000, 2_500_000
_ATTACK_WORK = {"constant": 200_000, "tight": 4_000_000, "leader": 1_000_000, "paper": 1_000_000}
_SECONDS_TO_CHECK = 3
_MOST_ADJUSTMENTS = 2


def suggest(
    game: str = DEFAULT_GAME,
    data: DataLike | None = None,
    *,
    rounds: int = 1000,
    effort: float = 1.0,
    progress: ShareDone | None = None,
    **options: object,
) -> Suggestion:
    """Look for parties, a budget and priorities that make ``game`` on ``data`` a contest.

    A contest has a target that is proved approachable, on which the ``constant`` agent is forced to 1.3 times the
    guaranteed scale or more, and ``tight`` keeps to a scale of 1.3 or less. The first clear one is returned.

    Args:
        rounds: the length of the matches in which the agents are judged.
        effort: a multiple of the default budget, which takes up to half a minute. It counts work and not time.
        progress: called often, with the share of the budget that is used and a few words. It may raise to cancel.
        options: game options, as for :func:`make_game`. Those that you give stay as they are.
    """
    if not isinstance(game, str):
        raise BlackwellError(f"suggest builds the game in many ways, so it needs the game's name; got {game!r:.60}.")
    rounds, work = as_count(rounds, "The number of rounds", 1), _WORK * as_number(effort, "The effort", positive=True)
    given = {name: value for name, value in options.items() if value is not None}
    return _ContestSearch(game, data, given, rounds, work, progress).run()


class _ContestSearch:
    """Screens each setting with a few solved directions, and builds and plays only those that promise a contest."""

    def __init__(
        self, name: str, data: Any, given: dict[str, Any], rounds: int, work: float, progress: ShareDone | None
    ) -> None:
        builder, written = find("game", name)
        self._name, self._bare_name, self._data, self._given = name, name.partition("(")[0].strip(), data, given
        self._rounds, self._work, self._progress = rounds, work, progress
        self._profile = profile_of(name)
        self._takes_target = callable(builder) and "target" in inspect.signature(builder).parameters
        self._fixed = written | given | ({} if data is None else {"data": data})
        target = self._fixed.get("target", "auto")
        self._automatic = "priorities" in (self._profile.varies or ()) and isinstance(target, str)
        self._notes: tuple[str, ...] = ()
        self._candidates: list[TriedGame] = []
        self._spent, self._settings_tried = 0.0, 0

    def run(self) -> Suggestion:
        plain, fits = self._read_once(), None
        for setting in settings(self._profile, self._fixed, plain, self._probe):
            if self._finished():
                break
            try:
                probe = self._probe(setting) if setting else plain
            except BlackwellError:  # such as a colouring with too many classes
                continue
            if party_count(self._fixed) in (None, len(probe.parties)):
                fits = setting if fits is None else fits
                self._settings_tried += 1
                self._explore(setting, probe)
        if not self._candidates:
            self._judge(fits or {})
        best = max(self._candidates, key=TriedGame.merit)
        for agent in ("tight", "leader", "paper") if best.proved else ():
            if agent not in best.worst:
                best.worst[agent] = self._attack(best.game, agent)[0]
        notes = tuple(dict.fromkeys((*self._notes, *best.game.about.notes)))
        best.game.about = replace(best.game.about, notes=notes)
        kept = tuple(lever for lever in ("parties", "budget", "priorities", "target") if lever in self._fixed)
        return Suggestion(self._name, self._data, self._given, best, self._rounds, self._settings_tried, kept)

    def _read_once(self) -> Game:
        """The game with the default parties and budget. Later games are built from the problem that it has read."""
        self._report("reading the data")
        with watching(self._report):
            first = self._probe({})
        if "data" in self._fixed and first.about.problem is not None and self._profile.reads:
            self._fixed = {name: value for name, value in self._fixed.items() if name != "format"}
            self._fixed["data"], self._notes = first.about.problem, first.about.notes
        # Only a game whose target is a box remembers its options, and the budget among them.
        return self._probe({}, np.ones(len(first.parties))) if self._takes_target else first

    def _explore(self, setting: dict[str, Any], probe: Game) -> None:
        """Try equal priorities, and then uneven ones, made more or less so by how the last try ended."""
        prices, needed = Prices(probe), BREAKS * probe.guaranteed_scale
        weak = opening(probe, lambda steps: self._spend(prices.of_steps(steps), f"screening {_words(setting)}"))
        if not self._automatic or "priorities" in self._fixed:
            if weak.most >= needed or not self._automatic:
                self._judge(setting)
            return
        if weak.even >= needed:
            self._judge(setting)
        unevenness, tried = weak.unevenness, {1}
        while weak.most >= needed and len(probe.parties) > 1 and len(tried) <= 1 + _MOST_ADJUSTMENTS:
            if self._finished() or unevenness in tried:
                return
            tried.add(unevenness)
            candidate = self._judge(setting | {"priorities": priorities_for(probe, weak.victim, unevenness)})
            too_hard = candidate.scale("constant") >= needed and not candidate.scale("tight") <= HOLDS
            unevenness = math.ceil(unevenness / 2) if too_hard else 2 * unevenness

    def _judge(self, options: dict[str, Any]) -> TriedGame:
        """Build the game as the user would, prove its target, and attack the two agents that decide."""
        self._report(f"proving a target for {_words(options)}")
        with watching(self._report):
            game = make_game(self._bare_name, **self._fixed | options)
        # Without data, a game may come with a target of its own.
        calibrated = self._automatic and bool({"data", "priorities", "target"} & (self._fixed | options).keys())
        proved = calibrated or check(game, _SECONDS_TO_CHECK, precision=10).verdict == "approachable"
        self._spent += _TARGET_WORK
        candidate = TriedGame(options, game, proved)
        self._candidates.append(candidate)
        candidate.worst["constant"], candidate.pressed = self._attack(game, "constant")
        if proved and candidate.scale("constant") >= BREAKS * game.guaranteed_scale:
            candidate.worst["tight"] = self._attack(game, "tight")[0]
        return candidate

    def _attack(self, game: Game, agent: str) -> tuple[Trial | None, float]:
        """The worst that is found against an agent, if a match ended within the budget, and its scale under press."""
        # The constant agent's first round is like every other.
        rounds = 1 if agent == "constant" else self._rounds
        trials = attack_briefly(
            game, agent, rounds, _ATTACK_WORK[agent], lambda work: self._spend(work, f"attacking {agent}")
        )
        return max(trials, key=lambda trial: trial.scale, default=None), trials[0].scale if trials else math.nan

    def _probe(self, setting: Mapping[str, Any], target: TargetLike = np.ones_like) -> Game:
        """The game with any target, which saves proving one. The default fits any number of parties."""
        if not self._takes_target:
            self._spent += _TARGET_WORK
            return make_game(self._bare_name, **self._fixed | dict(setting))
        options = {name: value for name, value in self._fixed.items() if name not in ("priorities", "target", "names")}
        return make_game(self._bare_name, **options | dict(setting), target=target)

    def _finished(self) -> bool:
        found = any(candidate.is_contest for candidate in self._candidates)
        clear = any(candidate.is_clear for candidate in self._candidates)
        return clear or self._spent >= self._work * (0.35 if found else 1.0)

    def _spend(self, work: float, words: str) -> None:
        self._spent += work
        self._report(words)

    def _report(self, words: str) -> None:
        if self._progress is not None:
            self._progress(min(self._spent / self._work, 1.0), words)


def _words(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} {value}" for name, value in options.items())[:60] or "the options as they are"
