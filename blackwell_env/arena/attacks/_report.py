"""What a stress test found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._text import aligned, finite
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.arena.learning._training import overshoot
from blackwell_env.history import History
from blackwell_env.storage._archive import FilePath
from blackwell_env.storage._runs import save_run

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Attack:
    """One adversary's matches. Each array has a row for each seed and a column for each round."""

    name: str
    scales: Array
    distances: Array
    bounds: Array

    @property
    def scale(self) -> float:
        """The worst scale at the end of a match."""
        return float(self.scales[:, -1].max())

    @property
    def distance(self) -> float:
        """The worst distance at the end of a match."""
        return float(self.distances[:, -1].max())

    @property
    def bound(self) -> float:
        """The agent's bound at the end of the match with that distance; nan for an agent without a proof."""
        return float(self.bounds[self.distances[:, -1].argmax(), -1])

    def joined(self, other: Attack) -> Attack:
        """These matches and then those of ``other``."""
        pairs = (self.scales, other.scales), (self.distances, other.distances), (self.bounds, other.bounds)
        return Attack(self.name, *map(np.vstack, pairs))

    def summary(self) -> dict[str, Any]:
        """The worst figures, and those of each seed."""
        worst = {name: finite(getattr(self, name)) for name in ("scale", "distance", "bound")}
        each = {name: list(map(finite, getattr(self, name)[:, -1])) for name in ("scales", "distances")}
        return {"name": self.name, **worst, **each}

    def __repr__(self) -> str:
        return f"<Attack by {self.name}: scale {self.scale:.4g}, distance {self.distance:.4g}>"


@dataclass(frozen=True, eq=False, repr=False)
class StressReport:
    """What :func:`stress` returns. Print it for the table and the verdict."""

    learned: Attack
    scripted: Attack
    """The scripted adversary that did the most damage."""
    random: Attack
    worst: History
    """The match that ended farthest from the scaled target; if any broke the bound, the farthest of those."""
    policy: Policy
    """The attacker."""
    _overshoots: Array

    @property
    def violated(self) -> bool | None:
        """Whether the distance passed the bound in any round, those of training included; None without a bound."""
        return None if np.isnan(self._overshoots).all() else bool((self._overshoots > 0).any())

    @property
    def verdict(self) -> str:
        """The finding in three or four words."""
        return {True: "violation found", False: "no violation found", None: "no bound to check"}[self.violated]

    def summary(self) -> dict[str, Any]:
        """The outcome as plain values that strict JSON can hold. A figure that is absent or infinite is None."""
        worst, settings = self.worst.summary(), self.policy.settings
        return {
            **{name: worst[name] for name in ("game", "agent", "guaranteed_scale", "bound")},
            "rounds": self._rounds,
            **{name: settings[name] for name in ("algo", "damage", "seed")},
            "steps": self.policy.steps,
            **{name: attack.summary() for name, attack in self._attacks().items()},
            "verdict": self.verdict,
            "violated": self.violated,
            "matches_checked": self._overshoots.size,
            "worst": worst,
        }

    def save(self, path: FilePath) -> None:
        """Write the worst match and the attacker to one file, which is both a saved run and a policy file."""
        save_run(self.worst, path, policy=self.policy._stored())

    def plot(self, *, ax: Sequence[Axes] | None = None) -> Figure:
        """Draw the learning curve, the scales, and the distances under the bound, on three axes."""
        from blackwell_env.arena.attacks._figure import stress_figure

        return stress_figure(self, ax)

    @property
    def _rounds(self) -> int:
        return self.learned.scales.shape[1]

    def _attacks(self) -> dict[str, Attack]:
        return {"learned": self.learned, "scripted": self.scripted, "random": self.random}

    def _finding(self) -> str:
        worst, matches = self.worst, self._overshoots.size
        if self.violated is None:
            scale = max(attack.scale for attack in self._attacks().values())
            return (
                f"No bound to check: this agent claims none. Its worst scale is {scale:.4g}, "
                f"where the guaranteed scale is {worst.game.guaranteed_scale:.4g}."
            )
        if not self.violated:
            return f"No violation found in any round of {matches:,} matches, those of training included."
        found = f"Violation found in {(self._overshoots > 0).sum():,} of {matches:,} matches."
        if not overshoot(worst) > 0:
            return f"{found} All were in the training that this test resumed; start afresh to see one."
        t = int(np.nanargmax(worst.distances - worst.bounds))
        return (
            f"{found} In round {t + 1} against {worst.adversary} the distance is {worst.distances[t]:.4g}, "
            f"and the agent's bound is {worst.bounds[t]:.4g}."
        )

    def __str__(self) -> str:
        worst, seeds = self.worst, len(self.learned.scales)
        title = (
            f"{worst.game.name}: {worst.agent} for {self._rounds:,} rounds on {seeds} seed{'s' * (seeds > 1)}, "
            f"after {self.policy.steps:,} steps of {self.policy.settings['algo'].upper()}"
        )
        rows: list[Sequence[object]] = [("adversary", "worst scale", "least", "worst distance", "least", "bound")]
        for kind, attack in self._attacks().items():
            name = f"{kind}: {attack.name}" if kind == "scripted" else kind
            least_scale, least_distance = attack.scales[:, -1].min(), attack.distances[:, -1].min()
            rows.append((name, attack.scale, least_scale, attack.distance, least_distance, attack.bound))
        return f"{title}\n\n{aligned(rows)}\n\n{self._finding()}"

    def __repr__(self) -> str:
        return f"<StressReport of {self.worst.agent} on {self.worst.game.name}: {self.verdict}>"
