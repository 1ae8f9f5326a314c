"""What edges and pairs of cities have in common: their names, and a loss that falls on both ends."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env._arrays import Array, Indices
from blackwell_env.games._parties import Parties
from blackwell_env.loss import Loss


class PairLabels(Sequence[str]):
    """A name for each row of ``pairs``, made when it is asked for."""

    def __init__(self, labels: Sequence[str], pairs: Indices) -> None:
        self._labels, self._pairs = labels, pairs

    def __len__(self) -> int:
        return len(self._pairs)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return PairLabels(self._labels, self._pairs[index])
        u, v = self._pairs[index]
        return f"{self._labels[u]}–{self._labels[v]}"


def loss_at_ends(split: Parties, pairs: Indices, weights: Array, *, player_picks_pairs: bool) -> Loss:
    """One seat picks pairs and the other ends. A picked pair costs its weight to the owner of each picked end."""
    ends, picks = pairs.ravel(), np.repeat(np.arange(len(pairs)), 2)
    d, count, owners = len(split.names), len(split.owners), split.owners[ends]
    if player_picks_pairs:
        return Loss.from_entries((d, len(pairs), count), owners, picks, ends, weights[picks])
    return Loss.from_entries((d, count, len(pairs)), owners, ends, picks, weights[picks])
