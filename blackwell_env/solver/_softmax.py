"""A smooth choice of the best few."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, Indices


def capped_softmax(scores: Array, leaders: Indices, total: float) -> Array:
    """Shares of ``total`` in proportion to ``exp(scores)``, but with none above 1.

    ``leaders`` are the ``⌈total⌉`` highest scores, the highest first. Only they can reach 1.
    """
    odds = np.exp(np.clip(scores - scores[leaders[-1]], -60, 30))
    top = odds[leaders]
    odds[leaders] = 0
    # With the first j leaders at 1, the others share the rest by this factor.
    factors = (total - np.arange(top.size)) / (odds.sum() + top[::-1].cumsum()[::-1])
    odds[leaders] = top
    return np.minimum(odds * factors[(factors * top <= 1 + 1e-12).argmax()], 1)
