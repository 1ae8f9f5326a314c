"""How work that is resumed knows that its settings and strategies are still the same.

A strategy's fingerprint reads ``whole:name=part,name=part``. The whole covers its class and the plain arguments that it
keeps under their own names, and each part covers one attribute. Two fingerprints agree if the wholes do, and the parts
that both have. So the oldest files, which hold only the whole, stay valid, and so do others when a class gains an
attribute.
"""

from __future__ import annotations

import dataclasses
import dis
import functools
import inspect
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from blackwell_env._base.functions import UserFunction
from blackwell_env.mixture import Mixture
from blackwell_env.storage._archive import digest
from blackwell_env.strategy import Adversary, Agent

_PLAIN = (str, int, float, np.generic, np.ndarray)
# Arguments that the built-in strategies gained after the first files were written. The parts cover them.
_NOT_IN_THE_WHOLE = {("PaperAgent", "play_on"), ("TightAgent", "play_on")}
_DEEPEST = 6


def strategy_fingerprint(strategy: Agent | Adversary) -> str:
    """It changes with a policy's weights, and with a strategy's arguments, under whatever names it keeps them."""
    if pilot := getattr(strategy, "_pilot", None):
        return str(pilot.fingerprint())
    kind = type(strategy)
    later = {name for owner, name in _NOT_IN_THE_WHOLE if owner in (base.__name__ for base in kind.__mro__)}
    kept = {name: getattr(strategy, name, None) for name in inspect.signature(kind).parameters if name not in later}
    whole = digest([kind.__name__, {name: value for name, value in kept.items() if isinstance(value, _PLAIN)}])
    parts = (f"{name}={digest(_described(value, _DEEPEST))[:10]}" for name, value in _configuration(strategy).items())
    return f"{whole}:{','.join(sorted(parts))}"


def differences(before: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
    """How two sets of settings differ, in words. A setting that is a mapping holds a fingerprint for each name."""
    for setting, value in now.items():
        old = before.get(setting)
        if old == value:
            continue
        if not (isinstance(old, dict) and isinstance(value, dict)):
            yield f"{setting} was {old}, not {value}"
        elif old.keys() != value.keys():
            yield f"{setting} was {', '.join(old)}, not {', '.join(value)}"
        else:
            changed = (name for name in value if not _agree(str(old[name]), value[name]))
            yield from (f"the data or options of {name} have changed" for name in changed)


def _agree(first: str, second: str) -> bool:
    mine, theirs = _by_name(first), _by_name(second)
    return all(mine[name] == theirs[name] for name in mine.keys() & theirs.keys())


def _by_name(fingerprint: str) -> dict[str, str]:
    whole, _, parts = fingerprint.partition(":")
    return dict(part.partition("=")[::2] for part in parts.split(",")) | {"": whole}


def _configuration(strategy: Agent | Adversary) -> dict[str, Any]:
    """Its attributes, less the state that an earlier match has left in it."""
    attributes = vars(strategy)
    if ("seat" if isinstance(strategy, Agent) else "rng") not in attributes:
        return attributes
    methods = [each for base in type(strategy).__mro__ for each in vars(base).items() if inspect.isfunction(each[1])]
    at_first = {stored for name, method in methods if name == "__init__" for stored in _stores(method)}
    later = {stored for name, method in methods if name != "__init__" for stored in _stores(method)}
    # Play may have added to a list that the constructor made.
    return {
        name: value
        for name, value in attributes.items()
        if name in at_first - later and not isinstance(value, list | dict | set)
    }


def _stores(method: Any) -> Iterator[str]:
    return (step.argval for step in dis.get_instructions(method) if step.opname == "STORE_ATTR")


def _described(value: Any, depth: int) -> Any:
    """``value`` as plain data that is the same in every process. Of an unknown object only the type is."""
    if value is None or (isinstance(value, _PLAIN) and getattr(value, "dtype", None) != np.dtype(object)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    name = getattr(value, "__qualname__", type(value).__qualname__)
    return [name, *(_described(part, depth - 1) for part in (_contents(value) if depth else ()))]


def _contents(value: Any) -> list[Any]:
    match value:
        case list() | tuple() | np.ndarray():
            return list(value)
        case set() | frozenset():
            return sorted((member for member in value if isinstance(member, str | int | float | tuple)), key=repr)
        case Mapping():
            return list(value.items())
        case Mixture():
            return [value.point]
        case Agent() | Adversary():
            return [strategy_fingerprint(value).partition(":")[0], *_configuration(value).values()]
        case UserFunction():
            return [value.function]
        case functools.partial():
            return [value.func, value.args, value.keywords]
    if inspect.isfunction(value):
        enclosed = [each for each in inspect.getclosurevars(value).nonlocals.values() if isinstance(each, _PLAIN)]
        return [value.__defaults__, value.__kwdefaults__, *enclosed]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [getattr(value, field.name, None) for field in dataclasses.fields(value)]
    return []
