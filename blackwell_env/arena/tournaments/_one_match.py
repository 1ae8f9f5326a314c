"""One match of a tournament: who plays it, how it is played in any process, and what is kept of it."""

from __future__ import annotations

import pickle
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.text import finite
from blackwell_env.display._scale import scale_note
from blackwell_env.errors import BlackwellError
from blackwell_env.match import Match
from blackwell_env.strategy import Agent

FIGURES = ("distance", "scale", "bound", "proved_scale", "guaranteed_scale", "player_calls", "adversary_calls")
_CURVE_POINTS = 200

Row: TypeAlias = dict[str, Any]
"""Names and figures under the names of their columns."""
Key = TypeVar("Key")
"""Whatever tells tasks apart."""


class Pairing(NamedTuple):
    """A match's identity. It is played with ``seed``, so ``blackwell play`` gives the same match."""

    game: str
    agent: str
    adversary: str
    seed: int


class PickledMatch(NamedTuple):
    """All that a worker needs for a match. The game and the strategies are pickled, with their data and weights."""

    game: bytes
    agent: bytes
    adversary: bytes
    rounds: int
    seed: int
    draw: bool


@dataclass(frozen=True, eq=False)
class MatchResult:
    """The final figures of a match and its distance along the way, or else its error."""

    figures: dict[str, Any] = field(default_factory=lambda: dict.fromkeys(FIGURES))
    curve: Array = field(default_factory=lambda: np.empty((0, 2)))
    """Rows of a round's number and its distance."""
    error: str | None = None
    scale_bound: float | None = None
    revision: int = 1
    """That of the agent."""
    warning: str | None = None
    """The history's warnings."""
    scale_note: str = ""


def play(game: bytes, agent: bytes, adversary: bytes, rounds: int, seed: int, draw: bool) -> MatchResult:
    """Play a :class:`PickledMatch`. Each unpickles its own copies, so none inherits a warm solver from the last."""
    try:
        parts = pickle.loads(game), pickle.loads(agent), pickle.loads(adversary)
        history = Match(*parts, rounds, seed, keep_moves=False, draw=draw).run()
    except BlackwellError as error:
        return MatchResult(error=str(error))
    except (Exception, SystemExit) as error:
        return MatchResult(error=f"{type(error).__name__}: {error}")
    calls = history.oracle_calls
    figures = history.summary() | {"player_calls": calls.player, "adversary_calls": calls.adversary}
    figures["scale"] = float(history.scales[-1])  # the summary has None for an infinite one
    shown = np.unique(np.geomspace(1, len(history), _CURVE_POINTS).round().astype(int))
    return MatchResult(
        {name: figures[name] for name in FIGURES},
        np.column_stack((shown, history.distances[shown - 1])),
        scale_bound=finite(history.scale_bounds[-1]),
        revision=revision_of(parts[1]),
        warning=" ".join(history.warnings) or None,
        scale_note=scale_note(history.game),
    )


def revision_of(agent: Agent) -> int:
    """Its class's revision. An agent of the user's may have another use for that name."""
    return revision if type(revision := type(agent).revision) is int else 1
