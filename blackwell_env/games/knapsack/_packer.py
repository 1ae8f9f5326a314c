"""Ibarra and Kim's FPTAS for the knapsack, which at ratio 1 is Nemhauser and Ullmann's exact algorithm."""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Items
from blackwell_env.sets import Answer
from blackwell_env.solver._effort import Found

# A state is a packing of the first few items that no other beats in both weight and gain.
_MOST_STATES, _STATES_A_SECOND, _STATES_A_NODE = 30_000_000, 30_000_000, 10_000
_MANY_ITEMS, _NEARLY_ALL = 100, 0.98

_Origins: TypeAlias = NDArray[np.int32]


class Packer:
    """Packs at least ``ratio`` of the best gain. Only gains are rounded, so weights may be any real numbers."""

    def __init__(self, items: Items, ratio: float) -> None:
        # With a hair to spare, so that 0.1 and 0.2 fit in 0.3.
        self._weights, self._capacity, self._ratio = items.weights, items.capacity * (1 + 1e-12), float(ratio)
        self._fits = self._weights <= self._capacity
        self._most_items = max(1, int((np.sort(self._weights).cumsum() <= self._capacity).sum()))
        self._work = 80 + len(self._weights) / (1.05 - self._ratio) / 20

    def __call__(self, gains: Array) -> Array:
        packing, _ = self._pack(gains, _MOST_STATES)
        if packing is None:
            raise BlackwellError(
                f"This knapsack is too large to pack at ratio {self._ratio:g}. "
                "Use `--oracle approx` with a lower `--ratio`, or fewer items."
            )
        return packing

    def dantzig_bound(self, gains: Array) -> float:
        """What could be packed if one item might be cut: the optimum of the linear relaxation."""
        useful = np.flatnonzero((gains > 0) & self._fits)
        with np.errstate(all="ignore"):  # an item that weighs nothing comes first
            worth = gains[useful] / self._weights[useful]
        order = np.argsort(-worth)
        whole = self._weights[useful[order]].cumsum().searchsorted(self._capacity, side="right")
        price = worth[order[whole]] if whole < order.size else 0.0
        # This bounds the optimum at any price of room, so rounding in the price does no harm.
        bound = price * self._capacity + np.maximum(gains - price * self._weights, 0)[useful].sum()
        return float(bound) if np.isfinite(price) else math.inf

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        """The packing and the bound that it proves, or nothing if that takes more than the limits allow."""
        most = min(_MOST_STATES, seconds * _STATES_A_SECOND, math.inf if nodes is None else nodes * _STATES_A_NODE)
        packing, states = self._pack(costs, int(most))
        bound = math.inf if packing is None else float(costs @ packing) / self._ratio
        return Found(packing, bound, 100 + states * 1e6 / _STATES_A_SECOND)

    def violation(self, point: Array) -> str | None:
        """Why ``point`` is no packing, nor a mixture of packings as far as weights can tell."""
        tolerance = MOVE_TOLERANCE if (point % 1).any() else 0.0
        if (load := float(self._weights @ point)) > self._capacity * (1 + tolerance):
            return f"the items weigh {load:.10g}, and the knapsack holds {self._capacity:.10g}; take some out"
        if point[~self._fits].any():
            return f"it has part of an item that alone outweighs the capacity {self._capacity:.10g}; take that out"
        return None

    def _pack(self, gains: Array, most_states: int) -> tuple[Array | None, int]:
        """Half of the allowed error pays for rounding the large gains, and half for adding the small ones greedily."""
        weights, capacity, packing = self._weights, self._capacity, np.zeros(gains.size)
        useful = np.flatnonzero((gains > 0) & self._fits)
        if not useful.size:
            return packing, 0
        gains = gains / gains[useful].max()
        with np.errstate(all="ignore"):  # a gain too tiny to divide by may come last
            order = useful[(weights[useful] / gains[useful]).argsort(kind="stable")]
        # The optimum is at least the greedy packing and the best item, whose gain is 1, and at most their sum.
        greedy = float(gains[order] @ (weights[order].cumsum() <= capacity))
        error = (1 - self._ratio) / 2 * max(greedy, 1.0)
        large, small = order[gains[order] > error], order[gains[order] <= error]
        if large.size > _MANY_ITEMS and error:  # among so many, a greedy packing usually leaves next to no room
            _top_up(packing, order, weights, capacity)
            if gains @ packing >= max(self._ratio, _NEARLY_ALL) * self.dantzig_bound(gains):
                return packing, 0
            packing[:] = 0
        # Each large item of a packing loses up to a unit, and no packing has more of them than this.
        unit = error / min(self._most_items, (greedy + 1) / error) if error else 1.0
        values = gains[large] // unit if error else gains[large]

        loads, worths, origins, starts = _frontier(values, weights[large], capacity, most_states)
        if len(origins) > most_states:
            return None, len(origins)
        fillers = weights[small].cumsum().searchsorted(capacity - loads, side="right")
        state = (worths * unit + np.append(0.0, gains[small].cumsum())[fillers]).argmax()
        packing[large], packing[small[: fillers[state]]] = _traced(state, origins, starts), 1
        _top_up(packing, order, weights, capacity - float(weights @ packing))
        return packing, len(origins)


class BoundedPacker(Packer):
    """The same packings, each with a bound on the optimum that is usually far closer than the ratio."""

    def __call__(self, gains: Array) -> Answer:  # type: ignore[override]
        return Answer(super().__call__(gains), self.dantzig_bound(gains))


@compiled()
def _frontier(
    values: Array, weights: Array, capacity: float, most_states: int
) -> tuple[Array, Array, _Origins, Indices]:
    """The loads and worths of the unbeaten packings, both rising, and how they came about.

    ``origins[starts[item] + state]`` is twice the state before that item, plus 1 if the item was added to it. The work
    stops once there are more than ``most_states``.
    """
    loads, worths = np.zeros(1), np.zeros(1)
    origins, starts, states = np.empty(1024, np.int32), np.zeros(len(values), np.int64), 0
    for item in range(len(values)):
        while len(origins) < states + 2 * len(loads):
            origins = np.concatenate((origins, origins))
        loads, worths = _merged(loads, worths, weights[item], values[item], capacity, origins[states:])
        starts[item], states = states, states + len(loads)
        if states > most_states:
            break
    return loads, worths, origins[:states], starts


@compiled()
def _merged(
    loads: Array, worths: Array, weight: float, value: float, capacity: float, origins: _Origins
) -> tuple[Array, Array]:
    """The frontier of the packings without an item and those with it. Fills in their ``origins``."""
    size = len(loads)
    new_loads, new_worths = np.empty(2 * size), np.empty(2 * size)
    without = added = count = 0
    while without < size or added < size:
        take = without == size or (added < size and loads[added] + weight < loads[without])
        state = added if take else without
        load, worth = loads[state] + take * weight, worths[state] + take * value
        if load > capacity:
            break
        added, without = added + take, without + (not take)
        if count == 0 or worth > new_worths[count - 1]:
            count += count == 0 or load > new_loads[count - 1]
            new_loads[count - 1], new_worths[count - 1], origins[count - 1] = load, worth, 2 * state + take
    return new_loads[:count], new_worths[:count]


@compiled()
def _traced(state: int, origins: _Origins, starts: Indices) -> Array:
    taken = np.zeros(len(starts))
    for item in range(len(starts) - 1, -1, -1):
        origin = origins[starts[item] + state]
        state, taken[item] = origin // 2, origin % 2
    return taken


@compiled()
def _top_up(packing: Array, order: Indices, weights: Array, room: float) -> None:
    for item in order:
        if not packing[item] and weights[item] <= room:
            packing[item], room = 1, room - weights[item]
