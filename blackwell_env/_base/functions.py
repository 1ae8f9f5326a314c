"""Users' functions: held so that they pickle, and called so that their failures say whose they are."""

from __future__ import annotations

import copy
import functools
import os
import threading
from collections.abc import Callable
from typing import Any

from blackwell_env.errors import BlackwellError

FOR_A_THREAD = "for a thread"
"""The key in a deep copy's memo which says that another thread will use the copy."""

# One lock for all, since an oracle and its exact solver may hold the same model.
_turn = threading.RLock()


class UserFunction:
    """A callable in some ``role``. It pickles even if it is a lambda or was typed in a notebook."""

    def __init__(self, function: Callable[..., Any], role: str) -> None:
        if not callable(function):
            raise BlackwellError(f"{role} must be a function; got {function!r:.60}.")
        self.function = function
        self.role = role
        self._shared = False

    def __call__(self, *arguments: Any) -> Any:
        try:
            return _in_turn(self.function, *arguments) if self._shared else self.function(*arguments)
        except BlackwellError:
            raise
        except Exception as error:
            raise failure(self.role, error) from error

    def __deepcopy__(self, memo: dict[int, Any]) -> UserFunction:
        if FOR_A_THREAD not in memo:
            return UserFunction(copy.deepcopy(self.function, memo), self.role)
        known = set(memo)
        try:
            # A plain function is its own copy, and may keep anything in its closure.
            if (function := copy.deepcopy(self.function, memo)) is not self.function:
                return UserFunction(function, self.role)
        except Exception:
            for half_made in memo.keys() - known:
                del memo[half_made]
        self._shared, shared = True, self.function
        return UserFunction(functools.wraps(shared)(lambda *arguments: _in_turn(shared, *arguments)), self.role)

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return _restore, (cloudpickle.dumps(self.function), self.role)


def _in_turn(function: Callable[..., Any], *arguments: Any) -> Any:
    with _turn:
        return function(*arguments)


def _forget_turn() -> None:
    """A fork copies the lock without the thread that holds it."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_turn)


def _restore(pickled: bytes, role: str) -> UserFunction:
    import cloudpickle

    return UserFunction(cloudpickle.loads(pickled), role)


def failure(role: str, error: Exception) -> BlackwellError:
    """The error for user's code that raised."""
    return BlackwellError(f"{role} raised {type(error).__name__}: {error}. Mend it and try again; no round was lost.")
