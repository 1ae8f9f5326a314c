"""From a path to a problem: choose the reader, and report what it read."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats._detect import marked_format, table_format
from blackwell_env.formats._readers import CONTAINER_SETTINGS, CONTAINERS, READERS, TABLE_READERS, TABLE_SETTINGS
from blackwell_env.formats.problems import Cities, Graph, Items, LinearModel, Problem, SetSystem
from blackwell_env.formats.text._settings import parse_format
from blackwell_env.formats.text._sheets import chosen_sheet, minding_formulas
from blackwell_env.formats.text._source import Doubt, Findings, Source
from blackwell_env.formats.text._split import count_words, read_table
from blackwell_env.formats.text._workbook import UNSTORED

FORMATS: tuple[str, ...] = tuple(sorted(["csv", *TABLE_READERS, *READERS, *CONTAINERS]))

# Each kind in words, and the games that take it.
_KINDS = {
    "graph": ("a graph", "vertex-cover, max-cut or cover-vs-cut"),
    "cities": ("cities", "tour"),
    "set-system": ("a set system", "set-cover"),
    "items": ("knapsack items", "knapsack"),
    "payoffs": ("an array of losses", "matrix or regret"),
    "model": ("an optimisation model", "the game model"),
}


@dataclass(frozen=True)
class Reading:
    """What `read` found in a file."""

    problem: Problem
    kind: str
    """One of "graph", "cities", "set-system", "items", "payoffs" and "model"."""
    format: str
    """A name in `FORMATS`."""
    sizes: dict[str, int]
    notes: tuple[str, ...] = ()
    """A sentence for each thing that was dropped, merged, skipped or assumed."""
    negative_weight: str | None = None
    """Where a graph's first negative edge weight stands, as "FILE, line N"."""


class Look(NamedTuple):
    """What `look_into` was asked, and what it gave."""

    path: str
    format: str | None
    kind: str | None
    outcome: Reading | BlackwellError
    findings: Findings


_LOOKS: ContextVar[list[Look]] = ContextVar("looks")


def read(path: str | os.PathLike[str], format: str | None = None, *, kind: str | None = None) -> Reading:
    """Read a problem from a file, which may be compressed, or an Excel workbook.

    Args:
        format: one of `FORMATS`, settings, or both, with commas between: "adjlist", "source=person,target=friend",
            "csv,header=no". What it leaves open is found from the content.
        kind: the kind of problem that the caller needs. It settles what the content leaves open, and a file of
            another kind is an error.
    """
    return of_kind(read_any(path, format, kind), kind, os.fspath(path))


def read_text(text: str, name: str, format: str | None, kind: str) -> Reading:
    """As `read`, for the content of a file."""
    return of_kind(read_any(name, format, kind, text.encode(errors="replace")), kind, name)


def of_kind(reading: Reading, kind: str | None, name: str) -> Reading:
    if kind is not None and kind != reading.kind:
        holds, games = _KINDS[reading.kind]
        raise BlackwellError(
            f"{name}: the file holds {holds}, in the format {reading.format}, and this game needs "
            f"{_KINDS[kind][0]}. Play the file with {games}, or give another."
        )
    return reading


def read_any(path: str | os.PathLike[str], format: str | None, kind: str | None, data: bytes | None = None) -> Reading:
    """As `read`, but a file that is plainly of another kind is read as what it is."""
    outcome, _ = look_into(path, format, kind, data)
    if isinstance(outcome, BlackwellError):
        raise outcome
    return outcome


def look_into(
    path: str | os.PathLike[str], format: str | None, kind: str | None, data: bytes | None = None
) -> tuple[Reading | BlackwellError, Findings]:
    """What `read_any` gives or raises, and what was found on the way, for a preview."""
    name, settings = parse_format(format, FORMATS)
    if kind is not None and kind not in tuple(_KINDS):
        raise unknown_name("kind", kind, _KINDS)
    file = Source(path, settings, data)
    try:
        outcome: Reading | BlackwellError = _read(chosen_sheet(file), name, kind)
    except BlackwellError as error:
        outcome = error
    _LOOKS.get([]).append(Look(file.path, format, kind, outcome, file.report))
    return outcome, file.report


@contextmanager
def keeping_looks(looks: list[Look]) -> Iterator[None]:
    """Add to ``looks`` each file that this thread reads meanwhile, so that its preview need not read it again."""
    token = _LOOKS.set(looks)
    try:
        yield
    finally:
        _LOOKS.reset(token)


def _read(source: Source, format: str | None, kind: str | None) -> Reading:
    settings = source.settings.keys()
    wanted = kind or ("payoffs" if settings & {"payoffs", "pairs", "stacked"} else None)
    try:
        with minding_formulas(source):
            format, problem = _parse(source, format or marked_format(source), wanted, settings)
            if UNSTORED in getattr(problem, "labels", ()):
                raise source.error(None, "a name is missing.")
    except MemoryError:
        raise source.error(None, "the memory ran out in reading it. Free some, or use a smaller instance.") from None
    found, sizes = _measure(problem, source)
    notes = tuple(dict.fromkeys(source.notes))
    return Reading(problem, found, format, sizes, notes, source.report.negative_weight)


def _parse(source: Source, format: str | None, kind: str | None, settings: Collection[str]) -> tuple[str, Problem]:
    if format is None and kind == "model":
        raise source.error(1, "this is no model in the format LP or MPS, or only its start. Give a whole one.")
    if format in READERS:
        reader = READERS[format]
        _require_known(source, settings, format, reader.settings)
        if reader.most_words and len(source.data) > reader.most_words:
            source.require_room(count_words(source.text), reader.most_words, "words and numbers")
        return format, reader.read(source)
    if format in CONTAINERS:
        content = CONTAINERS[format](source, kind)
        if isinstance(content, Source):
            return format, _parse_table(content, "csv", kind, settings)[1]
        _require_known(source, settings, format, CONTAINER_SETTINGS)
        return format, content
    return _parse_table(source, format, kind, settings)


def _parse_table(
    source: Source, format: str | None, kind: str | None, settings: Collection[str]
) -> tuple[str, Problem]:
    if skip := int(source.settings.get("skip", 0)):
        source = source.rewritten("\n" * min(skip, source.last_line) + "\n".join(source.lines[skip:]))
    table = read_table(source)
    source.report.rows = table.without_margin().first_rows()
    chosen = format if format in TABLE_READERS else table_format(source, table, kind, counted=format is None)
    source.report.format = chosen
    reader = TABLE_READERS[chosen]
    _require_known(source, settings, chosen, (*reader.settings, *TABLE_SETTINGS))
    source.require_room(len(table.store), reader.most_cells, "cells")
    try:
        problem = reader.read(source, table)
    except BlackwellError as error:
        if kind is None and format is None and chosen == "edgelist" and not isinstance(error, Doubt):
            raise BlackwellError(
                f"{error} (It was taken for a graph; if it is not, name its game with --game.)"
            ) from None
        if format or "--format" in str(error) or chosen in ("edgelist", "matrix"):
            raise
        raise BlackwellError(f"{error} (The format was taken to be {chosen}; if not, name it with --format.)") from None
    plain = chosen == "matrix" or (chosen == "edgelist" and table.separator in (",", ";"))
    return format or ("csv" if plain else chosen), problem


def _require_known(source: Source, settings: Collection[str], format: str, known: Collection[str]) -> None:
    for setting in settings:
        if setting not in known:
            offer = f"It takes {', '.join(known)}" if known else "It takes none"
            raise source.error(None, f"the setting {setting} means nothing in the format {format}. {offer}.")


def _measure(problem: Problem, source: Source) -> tuple[str, dict[str, int]]:
    """A problem's kind and sizes."""
    if isinstance(problem, Graph):
        return "graph", {
            "vertices": len(problem.labels),
            "edges": len(problem.edges),
            "self_loops": source.report.self_loops,
        }
    if isinstance(problem, Cities):
        return "cities", {"cities": len(problem.labels)}
    if isinstance(problem, SetSystem):
        return "set-system", {"rows": problem.rows, "columns": len(problem.labels)}
    if isinstance(problem, Items):
        return "items", {"items": len(problem.labels)}
    if isinstance(problem, LinearModel):
        whole = int((problem.kinds % 2).sum())
        return "model", {"variables": len(problem.labels), "integers": whole, "constraints": len(problem.constraints)}
    shape = (1, *problem.tensor.shape)[-3:]
    return "payoffs", dict(zip(("parties", "actions", "replies"), shape, strict=True))
