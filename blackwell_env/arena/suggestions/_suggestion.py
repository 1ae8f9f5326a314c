"""What :func:`suggest` found, and why it is a contest or is not."""

from __future__ import annotations

import math
import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from blackwell_env._base.text import aligned, counted, finite, number
from blackwell_env.arena.attacks._trials import Trial
from blackwell_env.arena.suggestions._levers import BREAKS
from blackwell_env.display import party_titles, shorten
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.options import OPTIONS

HOLDS = 1.3
"""An agent that adapts visibly does well if its scale stays at this or less."""
# The search here is brief, so a longer one may find a little more.
_HOLDS_WITH_ROOM = 1.2
_AGENTS = ("constant", "leader", "paper", "tight")


@dataclass(eq=False)
class TriedGame:
    """A game that was built and played."""

    options: dict[str, Any]
    game: Game
    proved: bool
    worst: dict[str, Trial | None] = field(default_factory=dict)
    """Each agent's worst match; None for one whose matches take too long."""
    pressed: float = math.nan
    """The constant agent's scale under press."""

    def scale(self, agent: str) -> float:
        """An agent's worst scale; nan if it is not known."""
        trial = self.worst.get(agent)
        return math.nan if trial is None else trial.scale

    @property
    def needed(self) -> float:
        """The scale from which the guarantee is visibly broken."""
        return BREAKS * self.game.guaranteed_scale

    @property
    def is_contest(self) -> bool:
        return self.proved and self.scale("constant") >= self.needed and self.scale("tight") <= HOLDS

    @property
    def is_clear(self) -> bool:
        """Whether it is a contest with room to spare, which plain ``press`` shows."""
        return self.is_contest and self.pressed >= self.needed and self.scale("tight") <= _HOLDS_WITH_ROOM

    def merit(self) -> tuple[float, ...]:
        """Greater for a better suggestion."""
        broken = min(np.nan_to_num(self.scale("constant")) / self.needed, 1.0)
        tight = np.nan_to_num(self.scale("tight"), nan=math.inf)
        return self.is_clear, self.is_contest, self.proved, broken, self.pressed >= self.needed, -tight


class Suggestion:
    """What :func:`suggest` returns. Print it for the agents' scales, the reasons and the commands to run.

    If no contest was found, the options and figures are those of the game that came nearest.
    """

    def __init__(
        self,
        name: str,
        data: object,
        given: Mapping[str, object],
        best: TriedGame,
        rounds: int,
        tried: int,
        kept: tuple[str, ...],
    ) -> None:
        self._name, self._data, self._best = name, data, best
        self._rounds, self._tried, self._kept = rounds, tried, kept
        self.found = best.is_contest
        """Whether the game is a contest."""
        self.game = best.game
        self.options = {**given, **best.options}
        """For ``make_game(name, data=data, **options)``: those that you gave, and those that were chosen."""
        self.scales = {agent: best.scale(agent) for agent in _AGENTS if best.worst.get(agent)}
        """Each agent's worst scale. An agent whose matches take too long for the budget is left out."""
        naive = best.worst.get("constant")
        self.adversary = "press" if naive is None or best.pressed >= best.needed else naive.name
        """An adversary that shows the difference between the agents."""

    @property
    def command(self) -> str | None:
        """The command that shows naive play fail; None if the data or an option cannot be typed."""
        return self._command("play", "--agent", "constant", "--adversary", self.adversary)

    @property
    def why(self) -> str:
        """Why the game is a contest; or why none was found, and what else would show something."""
        return " ".join(self._merits() if self.found else [self._obstacle(), *self._remedies()])

    def summary(self) -> dict[str, object]:
        """The outcome as plain values that strict JSON can hold. An infinite scale is None."""
        return {
            "found": self.found,
            "game": self.game.name,
            "options": {name: _plain(value) for name, value in self.options.items()},
            "parties": list(self.game.parties),
            "target": self.game.ceilings().tolist(),
            "guaranteed_scale": self.game.guaranteed_scale,
            "rounds": self._rounds,
            "scales": {agent: finite(scale) for agent, scale in self.scales.items()},
            "adversary": self.adversary,
            "command": self.command,
            "why": self.why,
        }

    def _merits(self) -> list[str]:
        game, naive = self.game, self._best.worst["constant"]
        assert naive is not None
        loss = Match(game, "constant", naive.name, 1).step().loss
        party = int(np.argmax((loss + game.shift) / np.maximum(game.target.ceilings, 1e-300)))
        sentences = [
            f"The target is proved approachable, so the paper guarantees a scale of {number(game.guaranteed_scale)}.",
            f"A player that never adapts can be made to cost {party_titles(game)[party]} {number(loss[party])} a round "
            f"where {number(game.ceilings()[party])} is allowed, which is a scale of {number(naive.scale)}.",
            f"tight adapts, and ends at {number(self.scales['tight'])} or less against each adversary that was tried.",
        ]
        if self._best.scale("leader") >= self._best.needed:
            sentences.append("Following the leader breaks the guarantee too.")
        return sentences

    def _obstacle(self) -> str:
        best, naive = self._best, number(self._best.scale("constant"))
        start = f"No contest was found in {counted(self._tried, 'setting')} of the parties and the budget."
        if not best.proved:
            return f"{start} The target could not be proved approachable; `blackwell check` says more."
        if not best.scale("constant") >= best.needed:
            return (
                f"{start} Even a player that never adapts stays at a scale of {naive}, and the guarantee allows "
                f"{number(self.game.guaranteed_scale)}, so nothing fails by a margin that can be seen."
            )
        if "tight" not in self.scales:
            return f"{start} A player that never adapts fails, at a scale of {naive}, but tight is too slow to judge."
        return (
            f"{start} A player that never adapts fails, at a scale of {naive}, but tight also ends as high as "
            f"{number(self.scales['tight'])} after {self._rounds:,} rounds. More rounds would bring it down."
        )

    def _remedies(self) -> list[str]:
        best, remedies = self._best, []
        if self._kept:
            remedies.append(f"Leave the {' or the '.join(self._kept)} open, and more can be searched.")
        if best.proved and BREAKS <= best.scale("constant") < best.needed:
            remedies.append(
                "With `--oracle exact` the guaranteed scale is 1, which that player would break; so would it break "
                f"any up to {number(best.scale('constant') / BREAKS)}, from `--oracle worst` and a `--ratio` nearer 1."
            )
        elif best.proved and self.game.guaranteed_scale > 1:
            remedies.append("`--oracle exact`, or a `--ratio` nearer 1, makes the guarantee stricter.")
        if best.proved:
            remedies.append("The scale, unlike the distance, still tells the agents apart.")
        return remedies

    def _command(self, verb: str, *more: str) -> str | None:
        options = self.options if self._data is None else {"data": self._data, **self.options}
        flags = [_as_flag(name, value) for name, value in options.items()]
        if None in flags or not isinstance(self._data, str | os.PathLike | None):
            return None
        typed = [word for flag in flags for word in flag or ()]
        typed += [] if self._rounds == 1000 else ["--rounds", str(self._rounds)]
        return shlex.join(["blackwell", verb, self._name, *typed, *more])

    def __str__(self) -> str:
        chosen = ", ".join(f"{name} {shorten(_typed(value), 40)}" for name, value in self._best.options.items())
        title = ("A contest" if self.found else "The nearest to a contest") + f": {self.game.name} "
        title += f"with {chosen}" if chosen else "as it is"
        worst = ((agent, self._best.worst[agent]) for agent in self.scales)
        rows = [(agent, trial.scale, trial.name) for agent, trial in worst if trial]
        parts = [title, aligned([("agent", "worst scale", "against"), *rows]), self.why]
        if self.found and self.command:
            adaptive = self._command("play", "--agent", "tight", "--adversary", self.adversary)
            watch = self._command("live", "--agent", "tight", "--adversary", self.adversary)
            parts.append(f"See it fail, see it hold, and watch it in the browser:\n{self.command}\n{adaptive}\n{watch}")
        return "\n\n".join(parts)

    def __repr__(self) -> str:
        return f"<Suggestion for {self.game.name}: {'a' if self.found else 'no'} contest, {self._best.options}>"


def _plain(value: object) -> object:
    """An option as JSON can hold it."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value if isinstance(value, str | int | float | list | tuple | dict) else _typed(value) or repr(value)


def _as_flag(name: str, value: object) -> list[str] | None:
    """The words that give an option on the command line; None if there are none."""
    option, typed = OPTIONS.get(name), _typed(value)
    if option is None or option.form is None or typed is None:
        return None
    if option.form.control == "tick":
        return [option.flag] if value else []
    return [option.flag, typed]


def _typed(value: object) -> str | None:
    """An option as it is typed on the command line; None if it cannot be."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if isinstance(value, int | float | np.number):
        return str(value).removesuffix(".0")
    if isinstance(value, list | tuple | np.ndarray) and all(np.isscalar(entry) for entry in value):
        return ",".join(str(_typed(entry)) for entry in value)
    return None
