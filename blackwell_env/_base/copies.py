"""Copies of users' strategies and games, for matches and threads that must not disturb each other."""

from __future__ import annotations

import copy
from typing import Any, TypeVar

from blackwell_env._base.functions import FOR_A_THREAD

Thing = TypeVar("Thing")


def own_strategy(strategy: Thing) -> Thing:
    """A strategy for one match alone.

    One that cannot be copied serves the newest match itself, and the engine says so if an older one goes on.
    """
    try:
        return copy.deepcopy(strategy)
    except Exception:
        return strategy


def copy_for_a_thread(thing: Thing, *shared: object) -> Thing:
    """A deep copy but for the ``shared`` parts. No other thread may be using ``thing`` meanwhile.

    A user's function that cannot be copied is shared too, and from now on the threads take turns in calling it.
    """
    memo: dict[Any, Any] = {id(part): part for part in shared}
    memo[FOR_A_THREAD] = True
    return copy.deepcopy(thing, memo)
