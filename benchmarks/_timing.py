"""What the benchmarks share."""

import math
import time
from collections.abc import Callable
from typing import Any

Row = tuple[str, str, str, bool]
"""The work, what was measured, the goal, and whether it is met."""


def best_times(*tasks: Callable[[], Any], repeats: int = 5) -> list[float]:
    """Each task's least seconds. They take turns, so that a slow spell of the machine falls on all alike."""
    best = [math.inf] * len(tasks)
    for _ in range(repeats):
        for index, task in enumerate(tasks):
            started = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - started)
    return best
