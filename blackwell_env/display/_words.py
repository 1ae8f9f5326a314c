"""Figures and names, short enough for a picture or a sentence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import overload

from blackwell_env._base.arrays import Indices

MOST_NAMED = 6


def number(value: float) -> str:
    """A figure for people."""
    if math.isinf(value):
        return "∞"
    return (f"{value:,.0f}" if 1000 <= abs(value) < 1e7 else f"{value + 0.0:.3g}").replace("-", "−")


def shorten(text: object, most: int = 24) -> str:
    """``text``, cut to ``most`` characters."""
    whole = str(text)
    return whole if len(whole) <= most else whole[: most - 1] + "…"


def joined(names: Sequence[str], count: int) -> str:
    """The first few ``names`` of ``count``, and how many more there are."""
    return ", ".join(names) + (f" and {count - len(names):,} more" if count > len(names) else "") or "nothing"


class PairLabels(Sequence[str]):
    """A name for each row of ``pairs``, made when it is asked for."""

    def __init__(self, labels: Sequence[str], pairs: Indices) -> None:
        self._labels, self._pairs = labels, pairs

    def __len__(self) -> int:
        return len(self._pairs)

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> PairLabels: ...

    def __getitem__(self, index: int | slice) -> str | PairLabels:
        if isinstance(index, slice):
            return PairLabels(self._labels, self._pairs[index])
        u, v = self._pairs[index]
        return f"{self._labels[u]}–{self._labels[v]}"
