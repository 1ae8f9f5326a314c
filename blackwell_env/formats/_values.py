"""JSON and NumPy files, which may hold any kind of problem. What is a table at heart is passed on as CSV."""

from __future__ import annotations

import ast
import csv
import io
import itertools
import json
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from blackwell_env.formats.cities._coordinates import coordinate_columns
from blackwell_env.formats.finite._arrays import array_payoffs, load_array, named_payoffs
from blackwell_env.formats.graphs._edge_columns import edge_columns
from blackwell_env.formats.graphs._node_link import node_link_part, read_neighbours, read_node_link
from blackwell_env.formats.knapsacks._columns import CAPACITIES, named_columns
from blackwell_env.formats.problems import Problem
from blackwell_env.formats.sets._tables import names_sets, set_system
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import count_words
from blackwell_env.formats.text._table import column_name, find_column

JSON_START = re.compile(
    r'\s*(?:(?://|#|```).*\n\s*)*(?:\[\s*(?:[\[\]{"(]|[-\d.]+\s*(?:,|\]\s*\Z)|\Z)|\{\s*(?:["\'}/]|\d+:|\Z))'
    r"|(?:\s*\([^(),\n]*,[^()\n]*\),? *(?=\n|\Z))+\s*(?:\([^\n]*)?\Z"
)
_MOST_PYTHON = 2**20
_MOST_WORDS = 7_000_000


def read_npy(source: Source, kind: str | None) -> Problem | Source:
    array = load_array(source, io.BytesIO(source.data))
    if kind in (None, "payoffs") or array.ndim != 2:
        return array_payoffs(source, array, {})
    return _as_csv(source, None, (row.tolist() for row in array), header="no")


def read_json(source: Source, kind: str | None) -> Problem | Source:
    """The problem, or a source whose text is the same table as CSV."""
    content = _parse(source)
    if graph := node_link_part(content):
        return read_node_link(source, graph)
    if (found := _from_value(source, content, kind)) is not None:
        return found
    if not isinstance(content, dict):
        return array_payoffs(source, content, {})
    if kind not in (None, "payoffs") and "loss" not in map(column_name, content):
        raise source.error(
            None,
            f"found no instance for this game among the entries {', '.join(content)[:100]}. Give a list of rows, "
            "a list of objects with named columns, or an object with nodes and edges.",
        )
    return named_payoffs(source, list(content), lambda names: [content[name] for name in names])


def _parse(source: Source) -> Any:
    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        content = dict(pairs)
        if len(content) < len(pairs):
            raise source.error(None, "a key appears twice in one JSON object. Keep one of the two.")
        return content

    text = source.text.rstrip()
    if len(text) > _MOST_WORDS:
        # Bare numbers take much less memory than objects.
        most = _MOST_WORDS if text.count('"') > 10_000 else 2**24
        source.require_room(count_words(text), most, "words and numbers")
    # JSON Lines has one object a line.
    if re.match(r"\s*\{.*\} *\n\s*\{", text):
        text = "[" + re.sub(r"\}(?= *\n\s*\{)", "},", text) + "]"
    try:
        return json.loads(text, object_pairs_hook=distinct)
    except json.JSONDecodeError as error:
        if (printed := _printed_by_python(text)) is not None:
            return printed
        remedy = "It may be truncated." if error.pos >= len(text) or "Unterminated" in error.msg else "Correct it."
        raise source.error(error.lineno, f"not valid JSON ({error.msg}). {remedy}") from None
    except (RecursionError, ValueError):
        raise source.error(None, "the JSON is nested too deeply, or a number is too long. Give a plain list.") from None


def _printed_by_python(text: str) -> Any:
    """The value of text such as "[(1, 2), (2, 3)]", or of a tuple on each line; None if it is no such text."""
    if text.lstrip().startswith("("):
        text = "[" + re.sub(r"\) *\n", "),\n", text) + "]"
    try:
        with warnings.catch_warnings(action="ignore"):
            content = ast.literal_eval(text.lstrip()) if len(text) < _MOST_PYTHON else None
        return None if isinstance(content, tuple) else json.loads(json.dumps(content, default=sorted))
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return None


def _from_value(source: Source, content: Any, kind: str | None) -> Problem | Source | None:
    """The problem or table in a value; None if it is, at best, an array of losses."""
    return _from_object(source, content, kind) if isinstance(content, dict) else _from_list(source, content, kind)


def _from_list(source: Source, content: Any, kind: str | None) -> Problem | Source | None:
    if _all(dict, content):
        header = list(dict.fromkeys(name for record in content for name in record))
        return _as_csv(source, header, ([record.get(name) for name in header] for record in content))
    if not _all(list, content) or any(isinstance(cell, list) for cell in content[0]):
        return None
    if kind == "set-system" and not all(cell in (0, 1) for row in content for cell in row):
        return set_system(source, {str(at): map(str, row) for at, row in enumerate(content)})
    if kind in (None, "payoffs") and not any(isinstance(cell, str) for row in content for cell in row):
        return None
    return _as_csv(source, None, content, **({} if isinstance(next(iter(content[0]), 0), str) else {"header": "no"}))


def _from_object(source: Source, content: dict[str, Any], kind: str | None) -> Problem | Source | None:
    names = {column_name(name): name for name in content}
    if "loss" in names:
        return None
    if content.get("type") == "FeatureCollection":
        return _from_list(source, _places(source, content.get("features")), kind)
    if {"columns", "data"} <= content.keys() and _all(list, content["data"]) and isinstance(content["columns"], list):
        index = content.get("index")
        if isinstance(index, list) and len(index) == len(content["data"]):
            rows = ([name, *row] for name, row in zip(index, content["data"], strict=True))
            return _as_csv(source, ["", *content["columns"]], rows)
        return _as_csv(source, content["columns"], content["data"])
    parts = {name: part for name, part in content.items() if isinstance(part, list | dict) and name != "schema"}
    capacity = next((names[name] for name in CAPACITIES if name in names and names[name] not in parts), None)
    if capacity is not None:
        source, kind = source.rewritten(source.text, capacity=str(content[capacity])), "items"
    if len(parts) == 1 and (kind not in (None, "payoffs") or _all(dict, *parts.values()) or "edges" in parts):
        (inner,) = parts.values()
        found = _from_value(source, inner, kind or ("graph" if "edges" in parts else None))
    else:
        found = _from_columns(source, parts, kind)
    if found is not None and (ignored := [name for name in content if name not in (*parts, capacity, "schema")]):
        source.notes.append(f"Ignored these entries: {', '.join(ignored)[:100]}.")
    return found


def _from_columns(source: Source, parts: dict[str, Any], kind: str | None) -> Problem | Source | None:
    """From lists or objects that are each a table's column, a table's row, a vertex's neighbours or a set."""
    names, values = list(parts), list(parts.values())
    if kind == "payoffs" or not values:
        return None
    if _all(dict, values) and all(part.keys() == values[0].keys() for part in values) and _are_flat(values):
        inner = list(values[0])
        if _names_columns(inner) or (is_running(names) and (len(names) > len(inner) or not is_running(inner))):
            return _as_csv(source, ["", *inner], ([name, *map(part.get, inner)] for name, part in parts.items()))
        return _as_csv(source, ["", *names], ([row, *(part[row] for part in values)] for row in inner))
    even = _all(list, values) and len(set(map(len, values))) == 1 and _are_flat(values)
    if even and (_names_columns(names) or kind == "items"):
        return _as_csv(source, names, zip(*values, strict=True))
    if _all(list, values) and _are_flat(values) and named_columns(names):
        lengths = ", ".join(f"{len(part):,} {name}" for name, part in parts.items())
        raise source.error(None, f"the lists differ in length ({lengths[:100]}). Give one entry for each item in each.")
    if (square := _from_square(source, parts, kind)) is not None:
        return square
    if kind == "set-system" and _all(list, values) and _are_flat(values):
        return set_system(source, {name: map(str, part) for name, part in parts.items()})
    if kind == "cities":
        return _as_csv(source, None, ([name, *part] for name, part in parts.items()), header="no") if even else None
    mentioned = (entry[0] if isinstance(entry, list) and entry else entry for part in values for entry in part)
    if kind in (None, "graph") and any(isinstance(name, str | int) and str(name) in parts for name in mentioned):
        return read_neighbours(source, parts)
    return None


def _from_square(source: Source, parts: dict[str, Any], kind: str | None) -> Source | None:
    """From a square matrix beside a list of its things. A route planner's answer has both distances and durations."""
    squares = [name for name, part in parts.items() if _all(list, part) and set(map(len, part)) == {len(part)}]
    if not squares or (kind != "cities" and len(parts) != 2):
        return None
    name = squares[find_column(squares, ["distances"]) or 0]
    lists = (part for part in parts.values() if _all(str, part) and len(part) == len(parts[name]))
    if labels := next(lists, None):
        return _as_csv(source, ["", *labels], ([label, *row] for label, row in zip(labels, parts[name], strict=True)))
    if kind != "cities":
        return None
    source.notes.append(f"Read the matrix {quoted(name)}.")
    return _as_csv(source, None, parts[name], header="no")


def _names_columns(names: list[str]) -> bool:
    return bool(edge_columns(names) or coordinate_columns(names) or named_columns(names) or names_sets(names))


def _all(kind: type, values: Any) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(value, kind) for value in values)


def _are_flat(parts: list[Any]) -> bool:
    cells = (cell for part in parts for cell in (part.values() if isinstance(part, dict) else part))
    return not any(isinstance(cell, list | dict) for cell in cells)


def _places(source: Source, features: Any) -> list[dict[str, Any]]:
    """GeoJSON's points, each with its properties."""
    places = []
    try:
        for feature in features:
            lon, lat = map(float, feature["geometry"]["coordinates"][:2])
            facts = feature.get("properties") or {}
            taken = coordinate_columns(list(facts)).values()
            places.append(
                {key: facts[key] for at, key in enumerate(facts) if at not in taken} | {"lat": lat, "lon": lon}
            )
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise source.error(
            None, "this GeoJSON has a feature that is not a point. Give a point for each city."
        ) from None
    return places


def _as_csv(
    source: Source, names: Sequence[object] | None, rows: Iterable[Sequence[object]], **settings: str
) -> Source:
    if names is not None:
        rows, settings = itertools.chain([names], rows), {**settings, "header": "yes"}
    text = io.StringIO()
    texts: set[str] = set()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        writer.writerow(row)
        texts.update(cell for cell in row if type(cell) is str)
    table = source.rewritten(text.getvalue().replace("\r", " "), separator=",", **settings)
    table.texts = texts
    table.name = f"{source.name}, as a table"
    return table
