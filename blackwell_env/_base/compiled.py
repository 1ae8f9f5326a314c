"""Compiling with numba, whose cache saves seconds at each start but is never needed."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _OptionalCache(FunctionCache):
    """A cache on a full or failing disk, or with a damaged file, only costs the time to compile again."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def compiled(**options: Any) -> Callable[[_Function], _Function]:
    """``numba.njit(cache=True, **options)``, but without the cache wherever that cannot be kept."""

    def decorate(function: _Function) -> _Function:
        dispatcher = numba.njit(**options)(function)
        with suppress(RuntimeError, OSError):  # no folder can be written to
            dispatcher._cache = _OptionalCache(function)
        return cast(_Function, dispatcher)

    return decorate
