"""The errors that users meet. Each message names the cause and the remedy."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from blackwell_env._base.arrays import Array

__all__ = ["BlackwellError", "NotApproachableError", "Witness"]

WITNESS_MARGIN = 1 + 1e-6
RAISE_THE_TARGET = "Raise the target, or let `--target auto` find one."


class BlackwellError(Exception):
    """Bad input, or a request that cannot be met."""


@dataclass(frozen=True, eq=False)
class Witness:
    """Proof that a target is not approachable.

    Against ``reply``, every action has ``⟨direction, loss⟩ ≥ forced``, and no point of the target exceeds ``allowed``.
    """

    direction: Array
    """A weight for each party."""
    reply: Array
    forced: float
    """The least weighted loss that any action has against the reply."""
    allowed: float
    """The greatest weighted loss in the target."""

    def explain(self, parties: Sequence[str]) -> str:
        """Say the proof in words."""
        terms = [f"{weight:.3g} × {party}" for weight, party in zip(self.direction, parties, strict=True) if weight > 0]
        weighted = " + ".join(terms[:6]) + (" + ..." if len(terms) > 6 else "")
        return (
            f"The adversary has one reply that holds the weighted loss ({weighted}) at {self.forced:.6g} or more "
            f"whatever the player does, and the target allows at most {self.allowed:.6g}."
        )


class NotApproachableError(BlackwellError):
    """No agent can approach the target; ``witness`` proves it."""

    def __init__(self, message: str, witness: Witness) -> None:
        super().__init__(message)
        self.witness = witness

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.witness)


class Contradiction(BlackwellError):
    """Two things were proved that cannot both be true, so something that the proofs trust is false."""

    @classmethod
    def raise_if_crossed(cls, lower: float, upper: float) -> None:
        """Raise if a lower bound is above an upper one by more than solvers' rounding."""
        if lower > upper * WITNESS_MARGIN:
            raise cls(
                f"The bounds contradict each other: one value is proved to be at least {lower:.8g} and at most "
                f"{upper:.8g}. So an oracle breaks its declared ratio, or an exact solver or a relaxation is wrong. "
                "blackwell_env.analysis.audit tests an oracle."
            )


def witness_for(direction: Array, reply: Array, forced: float, allowed: float) -> Witness | None:
    """The witness, with weights that sum to 1, if ``forced`` is above ``allowed`` by more than solvers' rounding."""
    if forced <= allowed * WITNESS_MARGIN:
        return None
    total = float(direction.sum())
    return Witness(direction / total, reply, forced / total, allowed / total)


def not_approachable(witness: Witness, parties: Sequence[str]) -> NotApproachableError:
    """The error that ``witness`` proves."""
    return NotApproachableError(
        f"The target is not approachable. {witness.explain(parties)} {RAISE_THE_TARGET}", witness
    )


def unshifted(witness: Witness, shift: Array) -> Witness:
    """``witness`` in the units that a shifted game reports."""
    moved = float(witness.direction @ shift)
    return Witness(witness.direction, witness.reply, witness.forced - moved, witness.allowed - moved)


def unknown_name(kind: str, name: object, known: Iterable[str]) -> BlackwellError:
    """The error for a name that is none of ``known``, with the near ones suggested."""
    names = sorted(known)
    near = difflib.get_close_matches(str(name).lower(), names)
    hint = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    shown = ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")
    return BlackwellError(
        f"Unknown {kind} {name!r}.{hint} " + (f"Choose from: {shown}." if names else "There are none.")
    )


def missing_extra(purpose: str, extra: str) -> BlackwellError:
    """The error for an optional dependency that is not installed."""
    return BlackwellError(
        f'{purpose} needs the {extra} extra. Run pip install ".[{extra}]" in the project\'s folder, '
        f'or pip install "blackwell-env[{extra}]" where a wheel of it is installed.'
    )
