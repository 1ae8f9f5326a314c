"""From the days of a table to a game's replies."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.packing import pack
from blackwell_env.display import Terms
from blackwell_env.formats.days._rounds import read_diary
from blackwell_env.formats.days._wanted import Wanted, loosely, plain
from blackwell_env.formats.text._source import Source

# Probabilities that were rounded, such as three times 0.33, miss 1 by no more.
_ROUNDING = 0.02
_PLAY_IT = (
    ", or give --no-strict (strict=False) to play it as it is. For counts and other raw figures, "
    "--past FILE makes the adversary days like these"
)


class ReplyNames(Wanted):
    """The coordinates of a reply. A cut or a tour is chosen by things, whose names follow those of its links."""

    missing = ()

    def __init__(self, terms: Terms) -> None:
        links = terms.links if terms.links is not None and terms.picks == "things" else ()
        super().__init__([*terms.labels, *terms.things] if len(links) else terms.labels)
        backwards = {loosely(f"{terms.things[v]}-{terms.things[u]}"): at for at, (u, v) in enumerate(links)}
        self.places = backwards | self.places
        self.terms, self.in_order, self.highest = terms, list(terms.labels), terms.moves.ceilings.max()
        # A finite game calls a reply a column, which would be taken for one of the file's.
        self.noun = "reply" if terms.rule == "mix" else terms.words.noun

    def allows(self, row: Sequence[str]) -> bool:
        try:
            point = np.array([float(plain(cell)) for cell in row])
        except ValueError:
            return False
        return len(point) == self.terms.moves.dim and self.terms.moves._violation(point) is None


def read_replies(source: Source, terms: Terms, strict: bool) -> tuple[list[bytes], tuple[str, ...]]:
    """Each round's reply, packed, and the rounds' dates if there are any. If ``strict``, each must be legal."""
    names = ReplyNames(terms)
    diary = read_diary(source, names)
    replies = []
    legal: dict[bytes, bytes] = {}
    for line, amounts in zip(diary.rows.lines, diary.amounts, strict=True):
        if amounts and min(amounts) < terms.moves.dim <= max(amounts):
            raise source.error(line, f"this {names.noun} names both things and links between them. Give one kind.")
        point = _reply(terms, amounts, diary.is_named)
        reply = pack(point)
        if reply not in legal and (strict or point.min() < 0) and (reason := terms.moves._violation(point)):
            remedy = _PLAY_IT if point.min() >= 0 else ""
            raise source.error(line, f"this {names.noun} is not allowed: {reason}. Correct the row{remedy}.")
        replies.append(legal.setdefault(reply, reply))
    return replies, diary.dates


def _reply(terms: Terms, amounts: dict[int, float], is_named: bool) -> Array:
    dim = terms.moves.dim
    if min(amounts, default=0) >= dim:
        return np.asarray(terms.sketch([place - dim for place, amount in amounts.items() if amount]))
    point = np.zeros(dim)
    point[list(amounts)] = list(amounts.values())
    if terms.rule == "mix" and 1e-9 < abs(point.sum() - 1) <= _ROUNDING:
        return point / point.sum()
    # A name stands for what is protected, and a coordinate for what is not.
    return 1 - point if terms.rule == "protection" and is_named else point
