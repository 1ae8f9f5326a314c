"""What the lesson remembers of each step. The browser stores it, since a reload ends the kernel."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from blackwell_env.view.dashboard.lesson._step import Deed, Step


class Mark(NamedTuple):
    """How one try ended, as the score card shows it."""

    met: bool | None
    merit: float
    label: str
    yours: str
    best: str

    @property
    def rank(self) -> tuple[int, float]:
        return (False, None, True).index(self.met), self.merit


@dataclass
class StepRecord:
    """The try in hand, and the best of those that have ended."""

    deeds: list[Deed] = field(default_factory=list)
    counted: bool = False
    """Whether the try in hand is among ``tries``."""
    tries: int = 0
    mark: Mark | None = None

    @property
    def done(self) -> bool:
        return self.mark is not None and self.mark.met is not False

    def follow(self, step: Step) -> None:
        """Take note of where ``step`` stands."""
        self.deeds = list(step.deeds)
        if (ending := step.ending()) is not None:
            outcome, score = ending
            self.tries += not step.counted
            step.counted = True
            mark = Mark(outcome.met, score.merit, score.label, score.yours, score.best)
            self.mark = mark if self.mark is None else max(self.mark, mark, key=lambda one: one.rank)
        self.counted = step.counted

    def stored(self) -> dict[str, Any]:
        """As plain data, which :meth:`recalled` reads."""
        return vars(self) | {"mark": self.mark and self.mark._asdict()}

    @classmethod
    def recalled(cls, stored: Any) -> StepRecord:
        """The record that a browser has kept, or an empty one if that is damaged."""
        try:
            deeds = [Deed(int(night), str(kind), int(value)) for night, kind, value in stored["deeds"]]
            mark = stored["mark"] and _mark(**stored["mark"])
            return cls(deeds, bool(stored["counted"]), int(stored["tries"]), mark or None)
        except (KeyError, TypeError, ValueError):
            return cls()


def _mark(met: object, merit: float, label: object, yours: object, best: object) -> Mark:
    return Mark(None if met is None else bool(met), float(merit), str(label), str(yours), str(best))
