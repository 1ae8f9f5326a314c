"""The move that the user is building."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.display import Terms
from blackwell_env.errors import BlackwellError
from blackwell_env.mixture import Mixture


class Part(NamedTuple):
    """One solution in the mixture."""

    choice: tuple[Any, ...] = ()
    share: float = 1.0
    atom: Array | None = None
    """A hint's own solution, which no choice need give exactly. It stands until the choice is changed."""


@dataclass(frozen=True, eq=False)
class MoveByHand:
    """A mixture of choices, of which one is being edited. Each change gives a new draft."""

    terms: Terms
    parts: tuple[Part, ...] = (Part(),)
    editing: int = 0

    @classmethod
    def of(cls, terms: Terms, mixture: Mixture) -> MoveByHand:
        """The draft that plays ``mixture``."""
        parts = [Part(tuple(terms.choice(atom)), weight, atom) for weight, atom in mixture.heaviest(len(mixture))]
        return cls(terms, tuple(parts))

    @property
    def pure_moves(self) -> bool:
        """Whether each thing is a whole move, so that choosing several mixes them."""
        return self.terms.rule == "mix"

    @property
    def choice(self) -> tuple[Any, ...]:
        """What is marked as chosen."""
        if self.pure_moves:
            return tuple(thing for part in self.parts for thing in part.choice)
        return self.parts[self.editing].choice

    @property
    def shares(self) -> Array:
        """Each part's weight in the mixture."""
        shares = np.array([part.share for part in self.parts])
        return shares / shares.sum()

    def toggled(self, thing: int) -> MoveByHand:
        """With ``thing`` added or taken out. A full budget lets go of the oldest choice."""
        if self.pure_moves:
            kept = [part for part in self.parts if part.choice and thing not in part.choice]
            share = float(np.mean([part.share for part in kept])) if kept else 1.0
            parts = kept if thing in self.choice else [*kept, Part((thing,), share)]
            return MoveByHand(self.terms, tuple(sorted(parts, key=lambda part: part.choice)) or (Part(),))
        if thing in self.choice:
            return self.choosing([other for other in self.choice if other != thing])
        choice, limit = [*self.choice, thing], self.terms.limit
        return self.choosing(choice[-limit:] if limit else choice)

    def choosing(self, choice: Any) -> MoveByHand:
        """With the part that is being edited made of ``choice``."""
        if self.pure_moves:
            return MoveByHand(self.terms, tuple(Part((thing,)) for thing in choice) or (Part(),))
        return self._with_part(self.editing, Part(tuple(choice), self.parts[self.editing].share))

    def with_another(self) -> MoveByHand:
        """With a new, empty part to edit."""
        share = float(np.mean([part.share for part in self.parts]))
        return MoveByHand(self.terms, (*self.parts, Part((), share)), len(self.parts))

    def without(self, index: int) -> MoveByHand:
        """With a part taken out."""
        parts = self.parts[:index] + self.parts[index + 1 :] or (Part(),)
        return MoveByHand(
            self.terms, parts, min(self.editing - (index < self.editing), len(parts) - 1)
        )._with_some_weight()

    def with_share(self, index: int, share: float) -> MoveByHand:
        """With a part's weight at ``share``, and the others sharing the rest as they did."""
        others = np.delete(self.shares, index)
        others = others if others.any() else np.ones(others.size)
        shares = np.insert(others * (1 - share) / (others.sum() or 1), index, share).tolist()
        parts = tuple(part._replace(share=new) for part, new in zip(self.parts, shares, strict=True))
        return replace(self, parts=parts)._with_some_weight()

    def sketch(self) -> Array | None:
        """A point to draw, although the draft may be unfinished."""
        points = [self.terms.sketch(part.choice) if part.atom is None else part.atom for part in self.parts]
        return None if any(point is None for point in points) else self.shares @ np.array(points)

    def objection(self) -> str | None:
        """Why this is not yet a legal move."""
        for number, part in enumerate(self.parts, 1):
            if part.atom is None and (objection := self.terms.objection(part.choice)):
                return objection if len(self.parts) == 1 else f"{self.terms.words.noun.title()} {number}: {objection}"
        return None

    def mixture(self) -> Mixture:
        """The move, or an error that says what it lacks."""
        if objection := self.objection():
            raise BlackwellError(f"{objection} No round was played.")
        terms = self.terms
        parts = [terms.blend([part.choice]) if part.atom is None else Mixture.pure(part.atom) for part in self.parts]
        return Mixture.blend(zip(self.shares.tolist(), parts, strict=True))

    def _with_part(self, index: int, part: Part) -> MoveByHand:
        return replace(self, parts=(*self.parts[:index], part, *self.parts[index + 1 :]))

    def _with_some_weight(self) -> MoveByHand:
        if any(part.share for part in self.parts):
            return self
        return replace(self, parts=tuple(part._replace(share=1.0) for part in self.parts))
