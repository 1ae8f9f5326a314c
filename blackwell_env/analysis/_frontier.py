"""What one party's ceiling costs another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_number, as_vector
from blackwell_env._base.text import finite
from blackwell_env.analysis._polygon import sides
from blackwell_env.analysis._resolution import ROUNDING, Resolution
from blackwell_env.analysis._tracing import Tracer
from blackwell_env.analysis._units import OwnUnits
from blackwell_env.errors import BlackwellError, Witness, unshifted
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.solver._effort import Effort
from blackwell_env.toolkit import party_index
from blackwell_env.typing import GameLike


@dataclass(frozen=True, eq=False)
class Frontier:
    """What :func:`frontier` found, in the user's units. ``str(frontier)`` says it in words.

    A box is a row with a ceiling for every party. Rows are in the order of the first of the two parties' ceilings.
    """

    game: Game
    parties: tuple[int, int]
    """The two whose ceilings vary. The others keep those of the game's target."""
    approachable: Array
    """Boxes that are proved approachable. So is every mixture of them, and everything above one."""
    impossible: tuple[Witness, ...]
    """No box ``u`` with ``⟨direction, u⟩ < forced`` is approachable."""
    outer: Array
    """The corners of the region that those witnesses leave. It has none if the others' ceilings cannot be met."""
    fixed: Array
    """Boxes that one mixture meets, played every round."""
    gap: float
    """The true frontier lies between ``outer`` and ``approachable``, which differ by at most this share."""

    def witness(self, ceilings: ArrayLike) -> Witness | None:
        """The strongest of the proofs that a box is not approachable, if any applies."""
        box, shift = self._box(ceilings), self.game.shift
        margin, found = Resolution(self.game).witness_margin(box + shift), []
        for witness in self.impossible:
            allowed, moved = float(witness.direction @ box), float(witness.direction @ shift)
            if witness.forced + moved > (allowed + moved) * margin:
                found.append(Witness(witness.direction, witness.reply, witness.forced, allowed))
        return max(found, key=lambda witness: witness.forced - witness.allowed, default=None)

    def verdict(self, ceilings: ArrayLike) -> str:
        """Whether a box is "approachable", "not approachable", or "undecided" by what was found."""
        box, shift = self._box(ceilings), self.game.shift
        if self.witness(box):
            return "not approachable"
        box += ROUNDING * Resolution(self.game).sizes(np.maximum(box + shift, 0))
        if len(self.approachable) and np.delete(box >= self.approachable[0], self.parties).all():
            rows, values = sides(self.approachable[:, self.parties])
            if (rows @ box[list(self.parties)] >= values).all():
                return "approachable"
        return "undecided"

    def _box(self, ceilings: ArrayLike) -> Array:
        return as_vector(ceilings, "The box (a ceiling for each party)", len(self.game.parties))

    def summary(self) -> dict[str, object]:
        """The frontier as plain values that strict JSON can hold. An infinite gap is None."""
        return {
            "game": self.game.name,
            "parties": list(self.game.parties),
            "pair": list(self.parties),
            "target": self.game.ceilings().tolist(),
            "approachable": self.approachable.tolist(),
            "impossible": [{"direction": row.direction.tolist(), "value": row.forced} for row in self.impossible],
            "fixed": self.fixed.tolist(),
            "gap": finite(self.gap),
        }

    def __str__(self) -> str:
        first, second = (self.game.parties[party] for party in self.parties)
        others = ", with the other parties at their ceilings" if len(self.game.parties) > 2 else ""
        if not len(self.outer):
            return f"The other parties' ceilings cannot be met, whatever {first} and {second} give up. Raise them."
        if not len(self.approachable):
            return f"No box is proved approachable yet{others}. Allow more seconds, or raise those ceilings."
        if self.gap > 1:
            return f"Parts of the frontier of {first} and {second} are hardly known yet{others}. Allow more seconds."
        return f"The frontier of {first} and {second} is known to within {max(self.gap, 0.001):.1%}{others}."


def frontier(
    game: GameLike = DEFAULT_GAME,
    parties: Sequence[int | str] = (0, 1),
    seconds: float = 10.0,
    precision: float = 0.005,
    progress: Callable[[float, float], None] | None = None,
) -> Frontier:
    """The border of the approachable boxes, from both sides, and the boxes that need no adapting.

    Args:
        parties: the two whose ceilings vary, by number or name. The others stay at their ceilings.
        seconds: the time budget. All that is returned is proved, whenever it ends.
        precision: stop once the two sides differ by no more than this share.
        progress: called now and then with the share of the time used and the gap so far. It may raise to cancel.
    """
    game = make_game(game)
    pair = _pair(game, parties)
    effort = Effort(seconds=as_number(seconds, "The time budget", positive=True), exact_share=0.01)
    own = OwnUnits(game)
    tracer = Tracer(own.game, pair, effort, as_number(precision, "The precision", positive=True))
    while True:
        narrowed = tracer.narrow()
        if effort.used >= 1 or not (tracer.widen_fixed() or narrowed):
            return _result(game, own, pair, tracer)
        if progress:
            progress(min(effort.used, 1.0), float(tracer.gaps(tracer.outer()[0]).max(initial=0)))


def _result(game: Game, own: OwnUnits, pair: tuple[int, int], tracer: Tracer) -> Frontier:
    def boxes(points: Array) -> Array:
        given = np.tile(game.target.ceilings, (len(points), 1))
        given[:, pair] = points * own.units[list(pair)]
        return given - game.shift

    outer, directions = tracer.outer()
    witnesses = (Witness(d.w, d.reply, d.lower, own.game.target.support(d.w)) for d in directions)
    impossible = tuple(unshifted(own.given_witness(witness), game.shift) for witness in witnesses)
    gap = float(tracer.gaps(outer).max(initial=0))
    return Frontier(game, pair, boxes(tracer.inner), impossible, boxes(outer), boxes(tracer.fixed), gap)


def _pair(game: Game, parties: Sequence[int | str]) -> tuple[int, int]:
    names = game.parties
    if len(names) < 2:
        raise BlackwellError(
            "A frontier needs two parties, and this game has one. `blackwell check` brackets its value."
        )
    if isinstance(parties, str) or np.ndim(parties) != 1 or len(parties) != 2:
        raise BlackwellError(f"A frontier is between two parties; got {parties!r:.60}. Give a pair, such as (0, 1).")
    first, second = (party_index(game, party) for party in parties)
    if first == second:
        raise BlackwellError(f"Both parties of the pair are {names[first]}. Give two different ones.")
    return first, second
