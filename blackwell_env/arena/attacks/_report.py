"""What a stress test found."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.files import Unwritable
from blackwell_env._base.text import aligned, finite
from blackwell_env.arena._identity import differences
from blackwell_env.arena.attacks._meaning import how_learning_did, how_the_agent_did
from blackwell_env.arena.attacks._search import PlanSearch
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.display._scale import scale_note
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History
from blackwell_env.history._warnings import breach_of, likely_cause, unforeseen_warning
from blackwell_env.storage._runs import save_run
from blackwell_env.typing import FilePath

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A plan's name has a weight for each party in each of its directions. This many characters fill a screen or two.
_LONGEST_NAME = 5000


@dataclass(frozen=True, eq=False, repr=False)
class Attack:
    """One adversary's matches. Each array has a row for each seed and a column for each round."""

    name: str
    scales: Array
    distances: Array
    bounds: Array
    words: str = ""
    """What the adversary does, as a sentence."""
    scale_bound: float = math.nan
    """The agent's bound on the scale at the end of the match with the worst one; nan if it has none."""

    @property
    def matches(self) -> int:
        """How many different matches the rows hold. If nobody draws anything, every seed gives the same one."""
        return len(np.unique(np.hstack((self.scales, self.distances)), axis=0))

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

    def summary(self) -> dict[str, object]:
        """The worst figures, and those of each seed."""
        worst = {name: finite(getattr(self, name)) for name in ("scale", "distance", "bound", "scale_bound")}
        each = {name: list(map(finite, getattr(self, name)[:, -1])) for name in ("scales", "distances")}
        return {"name": self.name, "words": self.words, **worst, "matches": self.matches, **each}

    def __repr__(self) -> str:
        return f"<Attack by {self.name}: scale {self.scale:.4g}, distance {self.distance:.4g}>"


@dataclass(frozen=True, eq=False, repr=False)
class StressReport:
    """What :func:`stress` returns. Print it for the table and the verdict."""

    learned: Attack | None
    """The trained attacker's matches; None if there was no training."""
    scripted: Attack
    """The best plan that the search found. Its ``name`` is an adversary wherever a name is taken."""
    random: Attack
    worst: History
    """Of their matches, the one that ended farthest from the scaled target; if any broke the bound, one of those."""
    policy: Policy | None
    """The attacker; None if there was no training."""
    _overshoots: Array
    search: PlanSearch | None = None
    """Every plan that was tried."""
    _settings: Mapping[str, object] = field(default_factory=dict)
    explored: Attack | None = None
    """The most harmful episode of training, as a plan. None unless it chose directions and was a whole match."""

    @property
    def violated(self) -> bool | None:
        """Whether the distance or the scale passed its bound in any round, training included; None without a bound."""
        return None if np.isnan(self._overshoots).all() else bool((self._overshoots > 0).any())

    @property
    def verdict(self) -> str:
        """The finding in three or four words."""
        return {True: "violation found", False: "no violation found", None: "no bound to check"}[self.violated]

    @property
    def strongest(self) -> Attack:
        """The attack that did the most damage. Among equals the plans come first, since they need no file."""
        attacks = filter(None, (self.scripted, self.explored, self.learned, self.random))
        return max(attacks, key=lambda attack: getattr(attack, self._damage))

    @property
    def meaning(self) -> str:
        """A sentence on whether the agent held, and after training one on whether learning beat the search."""
        worst, alpha = max(self._attacks().values(), key=lambda attack: attack.scale), self.worst.game.guaranteed_scale
        held = how_the_agent_did(worst.scale, worst.scale_bound, alpha, within_bound=not self.violated)
        if self.learned is None or self.policy is None:
            return held
        learned, plan = (getattr(attack, self._damage) for attack in (self.learned, self.scripted))
        explored = getattr(self.explored, self._damage) if self.explored else 0.0
        return f"{held} {how_learning_did(learned, plan, self.policy, explored)}"

    def summary(self) -> dict[str, object]:
        """The outcome as plain values that strict JSON can hold. A figure that is absent or infinite is None."""
        worst = self.worst.summary()
        return {
            **{name: worst[name] for name in ("game", "agent", "guaranteed_scale", "bound", "scale_bound")},
            "rounds": self._rounds,
            **self._settings,
            "steps": self.policy.steps if self.policy else 0,
            "plans_tried": len(self.search.trials) if self.search else 0,
            "plans_skipped": self.search.skipped if self.search else 0,
            "learned": None,
            "explored": None,
            **{name: attack.summary() for name, attack in self._attacks().items()},
            "strongest": next(kind for kind, attack in self._attacks().items() if attack is self.strongest),
            "meaning": self.meaning,
            "verdict": self.verdict,
            "violated": self.violated,
            "matches_checked": self._overshoots.size,
            "worst": worst,
        }

    def save(self, path: FilePath) -> None:
        """Write the worst match and the attacker to one file, which is both a saved run and a policy file.

        Without training it is only a run, and will not replace a file that holds an attacker.
        """
        if self.policy is None:
            refuse_to_erase_attacker(path, None)
            save_run(self.worst, path)
        else:
            save_run(self.worst, path, policy=self.policy._stored())

    def plot(self, *, ax: Sequence[Axes] | None = None) -> Figure:
        """Draw the learning curve or the search, the scales, and the distances under the bound, on three axes."""
        from blackwell_env.arena.attacks._figure import stress_figure

        return stress_figure(self, ax)

    @property
    def _rounds(self) -> int:
        return self.scripted.scales.shape[1]

    @property
    def _damage(self) -> str:
        return str(self._settings.get("damage", "scale"))

    def _attacks(self) -> dict[str, Attack]:
        attacks = {"learned": self.learned, "scripted": self.scripted, "random": self.random, "explored": self.explored}
        return {kind: attack for kind, attack in attacks.items() if attack}

    def _finding(self) -> str:
        worst, matches = self.worst, self._overshoots.size
        if self.violated is None:
            return "No bound to check: this agent claims none."
        if not self.violated:
            included = "the search and of training" if self.policy else "the search"
            return f"No violation found in any round of {matches:,} matches, those of {included} included."
        found = f"Violation found in {(self._overshoots > 0).sum():,} of {matches:,} matches."
        if (breach := breach_of(worst)) is None:
            return f"{found} All were in the training that this test resumed; start afresh to see one."
        return (
            f"{found} In round {breach.t} against {worst.adversary} the {breach.name} is {breach.figure:.4g}, "
            f"and the agent's bound is {breach.bound:.4g}. {likely_cause(worst)}"
        )

    def __str__(self) -> str:
        worst = self.worst
        title = f"{worst.game.name}: {worst.agent} for {self._rounds:,} rounds"
        if self.policy:
            title += f", after {self.policy.steps:,} steps of {self.policy.settings['algo'].upper()}"
        tried = f" of {len(self.search.trials):,}" if self.search else ""
        plan = _playable(f"The most harmful plan{tried}", self.scripted)
        attacker = f"The attacker: {self.learned.words}" if self.learned else ""
        strongest = self.strongest
        episode = _playable("The most harmful episode of training", strongest) if strongest is self.explored else ""
        caveats = self.search.caveat if self.search else "", scale_note(worst.game), unforeseen_warning(worst)
        parts = title, self._table(), plan, attacker, episode, *caveats, self._finding(), self.meaning
        return "\n\n".join(filter(None, parts))

    def _table(self) -> str:
        rows: list[Sequence[object]] = [
            ("adversary", "matches", "worst scale", "least", "worst distance", "least", "bound")
        ]
        for kind, attack in self._attacks().items():
            name = f"{kind}: {attack.name.partition('(')[0]}" if kind == "scripted" else kind
            least_scale, least_distance = attack.scales[:, -1].min(), attack.distances[:, -1].min()
            if attack.matches == 1:
                least_scale = least_distance = "-"
            rows.append(
                (name, attack.matches, attack.scale, least_scale, attack.distance, least_distance, attack.bound)
            )
        seeds, notes = len(self.scripted.scales), []
        if seeds > 1:
            notes.append(f"Of {seeds} seeds, those that give the same match count as one.")
        if seeds > 1 and self.learned:
            notes.append("The attacker plays the first without noise, and the others with a little.")
        if self.explored:
            notes.append("The row explored repeats the most harmful episode of training.")
        return f"{aligned(rows)}\n{' '.join(notes)}".rstrip()

    def __repr__(self) -> str:
        return f"<StressReport of {self.worst.agent} on {self.worst.game.name}: {self.verdict}>"


def _playable(title: str, plan: Attack) -> str:
    if len(plan.name) > _LONGEST_NAME:
        return f"{title}: {plan.words}\nIts name for --adversary is too long to print. --json has it."
    return f'{title}: {plan.words}\nTo play it: --adversary "{plan.name}"'


def refuse_to_erase_attacker(path: FilePath, successor: Policy | None) -> None:
    """Raise if ``path`` holds a trained policy, unless ``successor`` comes from the same training."""
    try:
        stored = Policy.load(path)
    except BlackwellError:
        return
    if successor is None or any(differences(stored.settings, successor.settings)):
        raise Unwritable(
            f"{path} holds an attacker with {stored.steps:,} steps of training, which this test would erase. "
            "Name a new file."
        )
