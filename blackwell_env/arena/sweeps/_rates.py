"""What a sweep measured, beside the rates that the paper prints."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from blackwell_env._base.text import aligned, finite
from blackwell_env.arena.tournaments._one_match import Row
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.game import Game

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURES = {"distance": "worst distance", "bound": "bound", "oracle_calls": "oracle calls"}
# The paper's main theorem: the power of T in the number of calls to the approximation oracles.
_PRINTED_CALLS = {"exact": None, "player": 2.0, "adversary": 2.0, "both": 3.0}
# Relative to the scaled target's size. A distance below it is rounding, and has no place on a log axis.
_NEGLIGIBLE = 1e-9


class Sweep:
    """What :func:`sweep` returns. Print it for a row for each length, and the slopes."""

    def __init__(self, game: Game, tournaments: Sequence[Standings]) -> None:
        self.game, self.agent = game, tournaments[0].agents[0]
        self.tournaments = tuple(tournaments)
        """Every match, in a tournament for each length."""
        self.rows = [_row(standings) for standings in tournaments]
        """For each number of ``rounds``: the worst final ``distance`` and ``scale``, the ``adversary`` with that
        distance, the greatest ``bound``, the most ``oracle_calls``, and how many matches ``failed``."""

    @property
    def slopes(self) -> dict[str, float | None]:
        """The power of T that fits each figure best; None for one that is above 0 at fewer than two lengths."""
        return {name: fit and fit[0] for name in FIGURES for fit in [self._fit(name)]}

    @property
    def printed_slopes(self) -> dict[str, float | None]:
        """The powers of T in the paper's main theorem, for this game's scenario. They are upper bounds."""
        return {"distance": -0.5, "bound": -0.5, "oracle_calls": _PRINTED_CALLS[self.game.scenario]}

    def summary(self) -> dict[str, object]:
        """The results as plain values that strict JSON can hold. A figure that is absent or infinite is None."""
        first = self.tournaments[0]
        return {
            "game": self.game.name,
            "scenario": self.game.scenario,
            "guaranteed_scale": self.game.guaranteed_scale,
            "agent": self.agent,
            "adversaries": list(first.adversaries),
            "seeds": first.seeds,
            "rows": [row | {"scale": finite(row["scale"])} for row in self.rows],
            "slopes": self.slopes,
            "printed_slopes": self.printed_slopes,
            "notes": self._notes(),
        }

    def plot(self, *, ax: Sequence[Axes] | None = None) -> Figure:
        """Draw the distance and the bound on one of two axes, and any oracle calls on the other."""
        from blackwell_env.arena.sweeps._figure import sweep_figure

        return sweep_figure(self, ax)

    def _points(self, name: str) -> np.ndarray:
        """The lengths at which a figure is above 0, and under them its values."""
        least = 0 if name == "oracle_calls" else _NEGLIGIBLE * self.game.guaranteed_scale * self.game.target.reach
        return np.reshape([(row["rounds"], row[name]) for row in self.rows if (row[name] or 0) > least], (-1, 2)).T

    def _fit(self, name: str) -> tuple[float, float] | None:
        """The slope and the intercept of the least-squares line on log axes."""
        points = self._points(name)
        if points.shape[1] < 2:
            return None
        slope, intercept = np.polyfit(np.log(points[0]), np.log(points[1]), 1)
        return round(float(slope), 9) + 0.0, float(intercept)

    def _notes(self) -> list[str]:
        errors = (match["error"] for each in self.tournaments for match in each.matches if match["error"])
        notes = [f"A match failed: {error}" for error in dict.fromkeys(errors)][:3]
        notes += dict.fromkeys(note for each in self.tournaments for note in each.notes)
        played = [row for row in self.rows if row["distance"] is not None]
        if (zeros := len(played) - self._points("distance").shape[1]) > 0:
            notes.append(
                f"The distance is 0 at {zeros} of {len(played)} lengths, which its slope leaves out. The scaled target "
                "has room to spare there. A tight target and `--oracle exact` leave none."
            )
        return notes

    def __str__(self) -> str:
        title = f"{self.game.name}: {self.agent} against the worst of {', '.join(self.tournaments[0].adversaries)}"
        rows: list[Sequence[object]] = [("rounds", *FIGURES.values(), "worst scale", "worst adversary")]
        for row in self.rows:
            calls = row["oracle_calls"] and f"{row['oracle_calls']:,}"
            rows.append((f"{row['rounds']:,}", row["distance"], row["bound"], calls, row["scale"], row["adversary"]))
        for name, slopes in ("fitted slope", self.slopes), ("paper's rate", self.printed_slopes):
            rows.append((name, *(None if slope is None else f"{slope:.2f}" for slope in slopes.values()), "", ""))
        return "\n\n".join((title, aligned(rows), *self._notes()))

    def __repr__(self) -> str:
        return f"<Sweep of {self.agent} on {self.game.name} at {len(self.rows)} lengths>"


def _row(standings: Standings) -> Row:
    played = [match for match in standings.matches if match["error"] is None]
    worst = max(played, key=lambda match: (match["distance"], match["scale"]), default={})
    return {
        "rounds": standings.rounds,
        "distance": worst.get("distance"),
        "bound": max((match["bound"] for match in played if match["bound"] is not None), default=None),
        "oracle_calls": max((match["player_calls"] + match["adversary_calls"] for match in played), default=None),
        "scale": max((match["scale"] for match in played), default=None),
        "adversary": worst.get("adversary"),
        "failed": len(standings.matches) - len(played),
    }
