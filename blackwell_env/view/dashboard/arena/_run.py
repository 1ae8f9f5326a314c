"""Slow work of the arena, and the matches that come of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from blackwell_env.display._scale import scale_note
from blackwell_env.game import Game
from blackwell_env.history._warnings import overshoot
from blackwell_env.view.dashboard._plain import Data, plain, text
from blackwell_env.view.dashboard.frames._outcome import proof
from blackwell_env.view.dashboard.frames._wording import in_page_words
from blackwell_env.view.dashboard.play._contestant import Contestant, own_game
from blackwell_env.view.dashboard.play._jobs import JobControl, Stopped
from blackwell_env.view.dashboard.play._setup import Setup

_ROUNDING = 1e-6


class Ending(NamedTuple):
    """How a match ended, and the setup that plays it again."""

    setup: Setup
    scale: float
    distance: float
    bound: float
    scale_bound: float
    proof: str
    """The scale bound as a sentence, if the agent has one that held."""
    warnings: tuple[str, ...]
    broke_bound: bool
    """Whether the distance or the scale passed its bound in any round."""

    def data(self, alpha: float) -> Data:
        """Its figures, and the zone that it ended in."""
        limits = {"target": self.scale - 1, "scaled": self.scale - alpha, "bounded": self.distance - self.bound}
        zone = next((zone for zone, excess in limits.items() if excess <= _ROUNDING), "beyond")
        figures = {"scale": plain(self.scale), "distance": plain(self.distance), "bound": plain(self.bound)}
        return figures | {"zone": zone, "proof": self.proof}


class ArenaRun(ABC):
    """``run`` works in a thread of its own, while the kernel's thread reads ``data`` and may call ``stop``."""

    def __init__(self, setup: Setup, game: Game) -> None:
        self.setup, self.game = replace(setup, rival=None), game
        self.running = True
        self._progress = JobControl()
        self._message, self._failed = "", False

    def run(self) -> None:
        try:
            self._work(own_game(self.game))
        except Stopped:
            self._message = "Stopped."
        except (Exception, SystemExit) as error:
            self._message, self._failed = self._in_words(error), True
        self.running = False

    def stop(self) -> None:
        self._progress.cancelled = True

    def data(self) -> Data:
        """What the page shows of it so far."""
        game, progress = self.game, self._progress
        file = f" on {self.setup.data_name}" if self.setup.data_name else ""
        return {
            "running": self.running,
            "caption": text(f"{game.name}{file}, after {self.setup.rounds:,} rounds"),
            "alpha": game.guaranteed_scale,
            "scaleNote": text(scale_note(game)),
            "share": progress.share,
            "line": text(progress.step if self.running else self._message),
            "failed": self._failed,
            **self._findings(),
        }

    @abstractmethod
    def result(self, key: list[str]) -> Ending:
        """The match that the page knows by that key."""

    @abstractmethod
    def _work(self, game: Game) -> None:
        """All of it, on a copy of the game that the board is not playing."""

    @abstractmethod
    def _findings(self) -> Data:
        """What the work has found so far."""

    def _in_words(self, error: BaseException) -> str:
        return text(in_page_words(error, self.game))


def played(setup: Setup, game: Game, progress: Callable[[float], object]) -> Ending:
    """Play as the board would, so that watching the match shows the same figures."""
    contestant = Contestant.start(game, setup.agent, setup, setup.rounds)
    for t in range(setup.rounds):
        progress(t / setup.rounds)
        contestant.step()
    history = contestant.history
    scale, scale_bound = float(history.scales[-1]), float(history.scale_bounds[-1])
    broke_bound = overshoot(history) > 0
    words = proof(history, scale, scale_bound), history.warnings
    return Ending(
        setup, scale, float(history.distances[-1]), float(history.bounds[-1]), scale_bound, *words, broke_bound
    )
