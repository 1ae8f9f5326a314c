"""Games and strategies by name, found through entry points so that a user's package plugs in like ours."""

from __future__ import annotations

import ast
import inspect
import os
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Protocol, TypeAlias

from blackwell_env._base.functions import failure
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.strategy import Adversary, Agent, FunctionAdversary, MoveLike

__all__ = ["available", "make_adversary", "make_agent", "make_game"]

DEFAULT_GAME = "vertex-cover"
GROUPS = {"game": "games", "agent": "agents", "adversary": "adversaries"}

_TABLE = re.compile(r"\.(csv|tsv|tab|txt|dat|xlsx)(\.gz|\.bz2)?$", re.IGNORECASE)


class _Predictor(Protocol):
    """A trained model, such as one of Stable-Baselines3."""

    @property
    def predict(self) -> Callable[..., object]: ...


GameLike: TypeAlias = Game | str
"""A game, or its name: ``"tour"``, ``"tour(budget=3)"`` or ``"package.module:function"``."""

AgentLike: TypeAlias = Agent | type[Agent] | str | os.PathLike[str] | _Predictor
"""An agent, its class, its name, a policy file or a trained model."""

AdversaryLike: TypeAlias = Adversary | type[Adversary] | str | os.PathLike[str] | _Predictor | Callable[..., MoveLike]
"""The same for an adversary, a function of the action, or a CSV file of replies."""


def available(kind: str) -> list[str]:
    """The installed names of a kind: "game", "agent" or "adversary"."""
    if kind not in GROUPS:
        raise unknown_name("kind", kind, GROUPS)
    return sorted(_entry_points(GROUPS[kind]))


def make_game(name: GameLike = DEFAULT_GAME, **options: object) -> Game:
    """Build a game by name or ``package.module:function``. An option that is None takes its default."""
    options = {key: value for key, value in options.items() if value is not None}
    if isinstance(name, Game):
        if options:
            raise BlackwellError(f"A finished Game takes no options; drop {', '.join(options)}, or give a game's name.")
        return name
    if not isinstance(name, str):
        raise BlackwellError(f"A game is a name or a Game; got {name!r:.60}. Pass your data as data=...")
    found, written = find("game", name)
    game = _build(found, name, written | options) if callable(found) else found
    if not isinstance(game, Game):
        raise BlackwellError(f"{name!r} gave {game!r:.60}. Name a Game, or a function that returns one.")
    return game


def make_agent(agent: AgentLike, **options: object) -> Agent:
    """An agent from a name, ``name(option=value)``, ``package.module:Class``, a policy file, a class or an object."""
    made = _strategy("agent", agent, options)
    if not isinstance(made, Agent):
        raise BlackwellError(f"An agent is a name or a subclass of blackwell_env.Agent; got {made!r:.60}.")
    return made


def make_adversary(adversary: AdversaryLike, **options: object) -> Adversary:
    """An adversary from any of the forms of :func:`make_agent`, a function of the action, or a CSV file of replies."""
    made = _strategy("adversary", adversary, options)
    if isinstance(made, Adversary):
        return made
    if not callable(made):
        raise BlackwellError(f"An adversary is a name, a function or a subclass of Adversary; got {made!r:.60}.")
    return FunctionAdversary(made)


def name_of(kind: str, given: Any) -> str:
    """What to call a strategy on screens and in saved runs."""
    if given is None:
        return "by hand"
    if isinstance(given, str | os.PathLike):
        return os.path.basename(given) if os.path.isfile(given) else str(given)
    owner = given if hasattr(given, "__name__") else type(given)
    for name, entry in _entry_points(GROUPS[kind]).items():
        if entry.attr == owner.__name__ and entry.load() is owner:
            return name
    return str(owner.__name__)


def find(kind: str, text: str) -> tuple[Any, dict[str, Any]]:
    """The object that ``text`` names, and the options written after it in brackets."""
    from importlib.metadata import EntryPoint

    name, bracket, rest = text.strip().partition("(")
    options = _written_options(text, rest) if bracket else {}
    entries = _entry_points(GROUPS[kind])
    if name not in entries and ":" not in name:
        if kind != "game" and any(mark in name for mark in "./\\"):
            raise BlackwellError(
                f"There is no policy file {name!r}. Check the path, or name one of: {', '.join(entries)}."
            )
        raise unknown_name(kind, name, entries)
    try:
        return (entries.get(name) or EntryPoint(name, name, "")).load(), options
    except BlackwellError:
        raise
    except Exception as error:
        raise BlackwellError(
            f"Cannot load the {kind} {name!r}: {type(error).__name__}: {error}. "
            "Write package.module:Name, for a module that Python can import."
        ) from error


def _strategy(kind: str, given: Any, options: dict[str, Any]) -> Any:
    is_file = isinstance(given, str) and given not in _entry_points(GROUPS[kind]) and os.path.isfile(given)
    is_model = hasattr(given, "predict") and not isinstance(given, Agent | Adversary | type)
    if kind == "adversary" and _names_a_record(given):
        from blackwell_env.recorded import RecordedAdversary  # loads the readers of files

        return _build(RecordedAdversary, "a file of replies", {"record": given, **options})
    if is_file or is_model or isinstance(given, os.PathLike):
        return _entry_points("policies")[kind].load()(given, **options)
    if isinstance(given, str):
        given, written = find(kind, given)
        options = written | options
    if isinstance(given, type):
        return _build(given, given.__name__, options)
    if options:
        raise BlackwellError(f"Only a class takes options; drop {', '.join(options)}.")
    return given


def _names_a_record(given: object) -> bool:
    """Whether ``given`` is the path of a table. A policy is a zip file, whatever it is called."""
    if not isinstance(given, str | os.PathLike) or not _TABLE.search(path := os.fspath(given)):
        return False
    import zipfile

    return path.lower().endswith(".xlsx") or not zipfile.is_zipfile(path)


def _build(factory: Callable[..., Any], name: str, options: Mapping[str, Any]) -> Any:
    parameters = inspect.signature(factory).parameters
    unknown = [key for key in options if key not in parameters]
    if unknown and not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        raise unknown_name(f"option of {name}:", unknown[0], parameters)
    try:
        return factory(**options)
    except BlackwellError:
        raise
    except Exception as error:
        raise failure(f"Building {name}", error) from error


def _written_options(text: str, rest: str) -> dict[str, Any]:
    try:
        call = ast.parse("f(" + rest, mode="eval").body
        if isinstance(call, ast.Call) and not call.args:
            return {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in call.keywords}
    except (SyntaxError, ValueError):
        pass
    raise BlackwellError(f"Cannot read the options in {text!r}. Write them with literal values, as in focus(party=1).")


@cache
def _entry_points(group: str) -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=f"blackwell_env.{group}")}
