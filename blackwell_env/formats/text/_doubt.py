"""The error for a file that can be read in several ways."""

from __future__ import annotations

from collections.abc import Mapping

from blackwell_env.errors import BlackwellError


class Doubt(BlackwellError):
    """``readings`` has the ``format`` that settles it for each reading, which is given in words."""

    def __init__(self, message: str, readings: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.readings = dict(readings or {})
