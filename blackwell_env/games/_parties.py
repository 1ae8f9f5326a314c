"""Who owns what: the ``parties`` option of a game."""

from __future__ import annotations

import functools
import itertools
import numbers
import os
import string
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Indices, as_count
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph
from blackwell_env.formats._parties import parties_and_notes
from blackwell_env.formats.text._source import look_alike
from blackwell_env.formats.text._table import column_name, find_column
from blackwell_env.games._colouring import colour
from blackwell_env.games._communities import deal_communities

MOST_PARTIES = 200
_COLOURS = ("colours", "colors")


class Parties(NamedTuple):
    """Each thing's party, and each party's name."""

    owners: Indices
    names: tuple[str, ...]
    notes: tuple[str, ...] = ()
    """A sentence for each thing that was assumed in finding them."""

    def as_options(self) -> dict[str, Any]:
        """The game options that give these parties again."""
        return {"parties": self.owners.tolist(), "names": list(self.names)}


def assign_parties(
    parties: Any,
    labels: Sequence[str],
    *,
    names: Sequence[str] | None = None,
    split: Callable[[int], Indices] | None = None,
    attributes: Mapping[str, Sequence[Any]] | None = None,
) -> Parties:
    """Resolve the option: a number of parties, an attribute's name, a file, a party for each thing, or a mapping.

    A file may be given as FILE:COLUMN, and the things' parties as one text with commas between.

    ``split`` divides the things among a number of parties; by default they are cut into equal runs. Without the
    option there are two parties.
    """
    count = None
    notes: list[str] = []
    if parties is None or isinstance(parties, numbers.Real):
        count = as_count(2 if parties is None else parties, "The number of parties", 1)
        _require_few(count)
        parties = split(count) if split else np.arange(len(labels)) * count // len(labels)
    elif isinstance(parties, str | os.PathLike):
        parties, notes = _look_up(parties, labels, attributes or {})
    elif isinstance(parties, Mapping):
        by_label = {str(label): party for label, party in parties.items()}
        parties = [by_label.get(label) for label in labels]
    values = parties.tolist() if isinstance(parties, np.ndarray) else list(parties)
    if len(values) != len(labels):
        raise BlackwellError(f"parties has {len(values)} entries; give one for each of the {len(labels)} in the data.")
    if None in values:
        raise BlackwellError(f"{labels[values.index(None)]!r} has no party. Give one to each.")
    owners, found = _number(values, count or (len(names) if names else 0))
    if names is not None and len(names) != len(found):
        raise BlackwellError(f"There are {len(found)} parties and {len(names)} names. Give one name for each.")
    return Parties(owners, found if names is None else tuple(map(str, names)), (*notes, *look_alike(found, "Parties")))


def _look_up(
    name: str | os.PathLike[str], labels: Sequence[str], attributes: Mapping[str, Sequence[Any]]
) -> tuple[Sequence[Any], list[str]]:
    """Each thing's party, and any notes on how it was found."""
    name = os.fspath(name)
    if name in attributes:
        return _groups(attributes[name]), []
    if os.path.isfile(os.path.expanduser(name)):
        return parties_and_notes(name, labels, None)
    path, _, column = name.rpartition(":")
    if os.path.isfile(os.path.expanduser(path)):
        return parties_and_notes(path, labels, column)
    if (at := find_column(list(attributes), [column_name(name)])) is not None:
        return _groups(list(attributes.values())[at]), []
    parts = [part.strip(" '\"") for part in name.strip("[]").split("," if "," in name else None)]
    if all(parts) and ("," in name or len(parts) == len(labels) > 1):
        return parts, []
    if name.lower() in _COLOURS:
        raise BlackwellError(f"parties={name!r} colours a graph, and this game has none. Give a number or a file.")
    known = f"The data's attributes are: {', '.join(attributes)}." if attributes else "The data has no attributes."
    raise BlackwellError(f"parties={name!r} is neither an attribute nor a file. {known} A number will do too.")


def _groups(values: Sequence[Any]) -> Sequence[Any]:
    """An attribute's values. Its numbers, such as zones or years, name groups, so that none of these is empty."""
    return [str(value) if type(value) is int else value for value in values]


def _number(values: list[Any], least: int) -> tuple[Indices, tuple[str, ...]]:
    """Whole numbers from 0 are the parties' own numbers, so a party may be empty. Any other values are names."""
    if all(isinstance(value, numbers.Integral) and int(value) >= 0 for value in values):
        count = max(max(values) + 1, least)
        _require_few(count)
        return np.array(values, np.int64), tuple(f"party {i}" for i in range(count))
    texts = [f"{value:g}" if isinstance(value, float) else str(value) for value in values]
    names = list(dict.fromkeys(texts))
    _require_few(len(names))
    numeric = all(name.lstrip("-").isdecimal() for name in names)
    names.sort(key=int if numeric else str)
    index = {name: i for i, name in enumerate(names)}
    return np.array([index[text] for text in texts]), tuple(f"party {name}" if numeric else name for name in names)


def _require_few(count: int) -> None:
    if count > MOST_PARTIES:
        raise BlackwellError(
            f"That makes {count:,} parties, and the limit is {MOST_PARTIES}. Number them from 0, or merge some."
        )


def in_turn(size: int) -> Callable[[int], Indices]:
    """Deal ``size`` things like cards, which is even also where a file lists them by cost."""
    return lambda count: np.arange(size) % count


def graph_parties(parties: Any, graph: Graph, names: Sequence[str] | None = None) -> Parties:
    """The parties of a graph's vertices. A number of parties gives that many groups of communities.

    "colours" gives the classes of a proper colouring, unless an attribute or a file has that name.
    """
    means_colours = isinstance(parties, str) and parties.lower() in _COLOURS
    if means_colours and parties not in graph.attributes and not os.path.isfile(parties):
        owners = colour(graph)
        return assign_parties(owners, graph.labels, names=names or _colour_names(int(owners.max()) + 1))
    split = functools.partial(deal_communities, graph)
    return assign_parties(parties, graph.labels, names=names, split=split, attributes=graph.attributes)


def _colour_names(count: int) -> list[str]:
    """Letters, not numbers, which would run into the losses that stand beside them."""
    if count > MOST_PARTIES:
        raise BlackwellError(
            f"The colouring has {count:,} colours, and the limit is {MOST_PARTIES} parties. Give a number of parties."
        )
    letters = itertools.product(("", *string.ascii_uppercase), string.ascii_uppercase)
    return [f"colour {first}{second}" for first, second in itertools.islice(letters, count)]
