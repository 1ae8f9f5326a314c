"""How long work reports on itself. A callback that raises cancels the work."""

from collections.abc import Callable
from typing import TypeAlias

CountDone: TypeAlias = Callable[[int, str], object]
"""Called with the number of steps or matches so far, and a few words."""
ShareDone: TypeAlias = Callable[[float, str], object]
"""Called with the share of the work that is done, from 0 to 1, and a few words."""
