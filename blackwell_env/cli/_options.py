"""The options that commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from blackwell_env._base.progress import watching
from blackwell_env.cli import _typed
from blackwell_env.cli._output import say, working
from blackwell_env.game import Game
from blackwell_env.options import OPTIONS
from blackwell_env.options._option import Form, Option
from blackwell_env.registry import make_game

GameName = Annotated[
    str, typer.Argument(metavar="GAME", help="A name from `blackwell list`, or package.module:function.")
]
AgentName = Annotated[
    str, typer.Option("--agent", help="A name, name(option=value), package.module:Class or a policy file.")
]
AdversaryName = Annotated[
    str,
    typer.Option(
        "--adversary", help="In any of the forms of --agent, or a CSV file with a row of replies for each round."
    ),
]
Rounds = Annotated[
    int, typer.Option("--rounds", parser=_typed.count, metavar="T", help="The length of a match, such as 500 or 1e4.")
]
Seed = Annotated[int, typer.Option("--seed", min=0, metavar="N", help="The same seed gives the same result.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Plot = Annotated[str | None, typer.Option("--plot", metavar="FILE", help="Write a figure: .png, .pdf or .svg.")]
Format = Annotated[str | None, typer.Option("--format", metavar="TEXT", help=OPTIONS["format"].help)]


class GameOptions(dict[str, Any]):
    """The game options that were given, as ``make_game`` takes them."""

    def build(self, name: str) -> Game:
        """The game, after saying what the user should know about it."""
        with working("Building the game", logged=True) as update, watching(lambda step: update(0, step)):
            game = make_game(name, **self)
        for note in game.about.notes:
            say(note)
        return game


def takes_game_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the game options as flags, gathered in its keyword argument ``options``."""
    flags = [_flag(option, option.form) for option in OPTIONS.values() if option.form is not None]
    own = [p for p in inspect.signature(command, eval_str=True).parameters.values() if p.name != "options"]
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*own, *flags)]

    @functools.wraps(command)
    def with_flags(**given: Any) -> None:
        values = {flag.name: given.pop(flag.name) for flag in flags}
        command(**given, options=GameOptions({name: value for name, value in values.items() if value is not None}))

    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def _flag(option: Option, form: Form) -> inspect.Parameter:
    annotation: Any
    if form.control == "tick":
        annotation = Annotated[bool | None, typer.Option(option.flag, help=option.help)]
    else:
        parser = _typed.for_flag(form.parse)
        annotation = Annotated[Any, typer.Option(option.flag, parser=parser, metavar=form.metavar, help=option.help)]
    return inspect.Parameter(option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
