"""Users' functions: held so that they pickle, and called so that their failures say whose they are."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any

from blackwell_env.errors import BlackwellError


class UserFunction:
    """A callable in some ``role``. It pickles even if it is a lambda or was typed in a notebook."""

    def __init__(self, function: Callable[..., Any], role: str) -> None:
        if not callable(function):
            raise BlackwellError(f"{role} must be a function; got {function!r:.60}.")
        self.function = function
        self.role = role

    def __call__(self, *arguments: Any) -> Any:
        try:
            return self.function(*arguments)
        except BlackwellError:
            raise
        except Exception as error:
            raise failure(self.role, error) from error

    def __deepcopy__(self, memo: dict[int, Any]) -> UserFunction:
        return UserFunction(copy.deepcopy(self.function, memo), self.role)

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return _restore, (cloudpickle.dumps(self.function), self.role)


def _restore(pickled: bytes, role: str) -> UserFunction:
    import cloudpickle

    return UserFunction(cloudpickle.loads(pickled), role)


def failure(role: str, error: Exception) -> BlackwellError:
    """The error for user's code that raised."""
    return BlackwellError(f"{role} raised {type(error).__name__}: {error}. Mend it and try again; no round was lost.")
