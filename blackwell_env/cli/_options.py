"""The options that commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from blackwell_env._base.progress import watching
from blackwell_env.cli import _typed
from blackwell_env.cli._output import say, working
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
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
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        help="How to read the data, where it leaves doubt: a format, settings or both, such as adjlist, "
        "source=person,target=friend or csv,header=no.",
    ),
]


@dataclass(frozen=True)
class GameOptions:
    """The game options, as typed."""

    data: Annotated[str | None, typer.Option(metavar="FILE", help="Your own instance.")] = None
    format: Format = None
    parties: Annotated[
        str | None,
        typer.Option(help="A number, colours, an attribute, FILE or FILE:COLUMN, or a list such as a,a,b,b."),
    ] = None
    budget: Annotated[
        float | None,
        typer.Option(parser=_typed.number, metavar="K", help="How many things the easy side may choose in a round."),
    ] = None
    target: Annotated[str | None, typer.Option(help="A ceiling for each party, such as 0.5,1.7, or auto.")] = None
    priorities: Annotated[str | None, typer.Option(help="The proportions of an automatic target, such as 1,3.")] = None
    oracle: Annotated[str | None, typer.Option(help="approx, exact or worst; for cuts also gw.")] = None
    ratio: Annotated[
        float | None,
        typer.Option(
            parser=_typed.number, metavar="R", help="The ratio of --oracle worst, or of an adjustable oracle."
        ),
    ] = None

    def parsed(self) -> dict[str, Any]:
        """Those that were given, as ``make_game`` takes them."""
        options = {name: value for name, value in vars(self).items() if value is not None}
        if self.target is not None:
            options["target"] = "auto" if self.target.strip().lower() == "auto" else _numbers("target", self.target)
        if self.priorities is not None:
            options["priorities"] = _numbers("priorities", self.priorities)
        if self.oracle is not None and self.oracle.lower() in ("approx", "exact", "worst", "gw"):
            options["oracle"] = self.oracle.lower()
        parts = (self.parties or "").strip("[]").replace(",", " ").split()
        if parts and all(map(str.isdecimal, parts)):
            options["parties"] = list(map(int, parts)) if len(parts) > 1 else int(parts[0])
        return options

    def build(self, name: str) -> Game:
        """The game, after saying what the user should know about it."""
        with working("Building the game") as update, watching(lambda step: update(0, step)):
            game = make_game(name, **self.parsed())
        for note in game.about.notes:
            say(note)
        return game


def takes_game_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the game options as flags, gathered in its keyword argument ``options``."""
    shared = inspect.signature(GameOptions, eval_str=True).parameters
    own = [p for p in inspect.signature(command, eval_str=True).parameters.values() if p.name != "options"]
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*own, *shared.values())]

    @functools.wraps(command)
    def with_flags(**given: Any) -> None:
        options = GameOptions(**{name: given.pop(name) for name in shared})
        command(**given, options=options)

    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def _numbers(name: str, text: str) -> list[float]:
    found = _typed.numbers(text)
    if found is None:
        raise BlackwellError(f"Cannot read --{name} {text!r}. Give numbers with commas between, such as 0.5,1.7.")
    return found
