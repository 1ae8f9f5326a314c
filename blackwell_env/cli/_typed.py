"""The parsers of flags. Each raises typer's error, which names the flag."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import typer

from blackwell_env.errors import BlackwellError
from blackwell_env.options import _typed

Value = TypeVar("Value")


def for_flag(parse: Callable[[str], Value]) -> Callable[[object], Value]:
    """``parse`` as typer wants it, which also hands it a flag's default."""

    def parser(typed: object) -> Value:
        try:
            return parse(str(typed))
        except BlackwellError as error:
            raise typer.BadParameter(str(error)) from None

    return parser


count = for_flag(_typed.count)
number = for_flag(_typed.number)
