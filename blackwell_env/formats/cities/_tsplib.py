"""TSPLIB instances of the symmetric travelling salesman problem."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env.formats.cities._rules import MOST_CITIES, RULES, degrees, distance_matrix
from blackwell_env.formats.problems import Cities
from blackwell_env.formats.text._numbers import header_count, numbered, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import MARKERS, Table, numbers_in

START = re.compile(
    r"^[^\S\n]*(?:DIMENSION[^\S\n]*:[^\S\n]*\d|EDGE_WEIGHT_(?:TYPE|SECTION)\b|NODE_COORD_SECTION\b|TYPE *: *A?TSP\b)",
    re.MULTILINE | re.IGNORECASE,
)
_ENTRY = re.compile(r"([A-Za-z_]+)\s*[:=]?\s*(.*)")
# In a symmetric matrix, the columns of one triangle are the rows of the other.
_TRIANGLES = {
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (np.triu_indices, 1)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (np.tril_indices, -1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (np.triu_indices, 0)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (np.tril_indices, 0)),
}
_USED_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")


@dataclass
class _Parts:
    source: Source
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The line and the first word of each "KEY : value"; the rest is a remark."""
    sections: dict[str, Table] = field(default_factory=dict)

    def entry(self, key: str, choices: tuple[str, ...] = ()) -> tuple[int, str]:
        if key not in self.entries:
            raise self._missing(f'line "{key} : ..."')
        line, value = self.entries[key]
        if choices and value not in choices:
            raise self.source.error(line, f"{key} {quoted(value)} is not supported. Use {', '.join(choices)}.")
        return line, value

    def section(self, key: str) -> Table:
        if key not in self.sections:
            raise self._missing(key)
        return self.sections[key]

    def _missing(self, what: str) -> Exception:
        whole = (what.startswith("line") and self.sections) or self.source.text.rstrip().upper().endswith("EOF")
        remedy = "Add it." if whole else "Add it; it may be truncated."
        return self.source.error(self.source.last_line, f"the file ends with no {what}. {remedy}")


def read_tsplib(source: Source) -> Cities:
    parts = _split(source)
    if "TYPE" in parts.entries:
        parts.entry("TYPE", ("TSP",))
    line, dimension = parts.entry("DIMENSION")
    count = header_count(source, dimension, line, "cities", most=MOST_CITIES)
    line, rule = parts.entry("EDGE_WEIGHT_TYPE", ("EXPLICIT", *RULES))
    source.notes.extend(f"Ignored the {name}." for name in parts.sections if name not in _USED_SECTIONS)
    if rule == "EXPLICIT":
        distances = _explicit(parts, count)
        drawn = parts.sections.get("DISPLAY_DATA_SECTION", parts.sections.get("NODE_COORD_SECTION"))
        labels, points = _points(source, drawn, count, 2) if drawn is not None else (numbered(count), None)
        # The matrix follows the cities' numbers, in whatever order their positions are listed.
        if points is not None and set(labels) == set(numbered(count)):
            labels, points = numbered(count), points[np.argsort([int(label) for label in labels])]
        return Cities(labels, distances, points)
    labels, points = _points(source, parts.section("NODE_COORD_SECTION"), count, 3 if rule.endswith("3D") else 2)
    distances = _distances(source, rule, points, line)
    # GEO lists latitude first, and a map has it upwards.
    places = degrees(points)[:, ::-1] if rule == "GEO" else points[:, :2]
    return Cities(labels, distances, np.ascontiguousarray(places), geographic=rule == "GEO")


def _distances(source: Source, rule: str, points: Array, line: int) -> Array:
    """The distances as TSPLIB rounds them, with a warning if that spoils the short ones, of which tours are made."""
    measure, rounded = RULES[rule]
    exact = distance_matrix(source, measure, points, line)
    if source.switch("rounding") is False:
        return exact
    nearest = exact.min(axis=1, where=exact > 0, initial=np.inf)
    nearest = nearest[np.isfinite(nearest)]
    change = np.abs(rounded(nearest) - nearest).sum() / (nearest.sum() or 1)
    vanished = np.count_nonzero(rounded(nearest) == 0) / len(points)
    if (change > 0.25 or vanished > 0.05) and source.switch("rounding") is None:
        source.notes.append(
            f"TSPLIB rounds distances to whole numbers, which changes those between neighbours here by {change:.0%}. "
            "To keep them exact, give --format rounding=no."
        )
    distances = rounded(exact)
    np.fill_diagonal(distances, 0)
    return distances


def _split(source: Source) -> _Parts:
    parts = _Parts(source)
    sections: dict[str, dict[int, list[str]]] = {}
    section: dict[int, list[str]] | None = None
    skipped = []
    for number, line in enumerate(source.lines, 1):
        text = line.strip()
        if not text or text.startswith(MARKERS):
            continue
        entry = _ENTRY.fullmatch(text)
        key, rest = (entry[1].upper(), entry[2]) if entry else ("", text)
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            if key in sections:
                raise source.error(number, f"a second {key}. Keep one instance in each file.")
            section = sections[key] = {}
        elif key and (section is None or ":" in text):
            parts.entries[key] = number, re.split(r"[\s(#%;]", rest.upper(), maxsplit=1)[0]
            continue
        elif key or section is None:
            skipped.append(number)
            continue
        if row := rest.replace(";", " ").replace(", ", " ").split():
            section[number] = row
    parts.sections = {key: Table.of(list(rows.values()), list(rows)) for key, rows in sections.items()}
    source.note_skipped(skipped, "neither a keyword nor data")
    return parts


def _points(source: Source, section: Table, count: int, dimension: int) -> tuple[tuple[str, ...], Array]:
    seen: dict[str, int] = {}
    for line, row in zip(section.lines, section, strict=True):
        if len(numbers_in(row)) != 1 + dimension:
            text = quoted(" ".join(row))
            raise source.error(
                line, f"expected a city and {dimension} coordinates, not {text}. Correct it{source.if_cut(line)}."
            )
        if seen.setdefault(row[0].lstrip("0") or "0", line) != line:
            raise source.error(line, f"city {row[0]} is listed twice. Give each city its own number.")
    source.expect(section.lines, count, "cities")
    axes = [reals(source, section.column(1 + axis), section.lines, "coordinate") for axis in range(dimension)]
    return tuple(seen), np.column_stack(axes)


def _explicit(parts: _Parts, count: int) -> Array:
    source = parts.source
    _, layout = parts.entry("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))
    section = parts.section("EDGE_WEIGHT_SECTION")
    rows = [numbers_in(row) for row in section]
    cells, lines = Table.of(rows, section.lines).cells()
    if layout == "FULL_MATRIX":
        source.expect(lines, count**2, "distances")
        u, v = np.divmod(np.arange(count**2), count)
    else:
        triangle, offset = _TRIANGLES[layout]
        source.expect(lines, count * (count + 1) // 2 - count * abs(offset), "distances")
        u, v = triangle(count, offset)
    # The diagonal often holds a filler such as 9999 or -1.
    values = np.where(u == v, 0.0, reals(source, cells, lines, "distance"))
    if (at := first(values < 0)) is not None:
        raise source.error(lines[at], f"the distance is negative ({cells[at]}). It must be 0 or more.")
    distances = np.zeros((count, count))
    distances[u, v] = values
    distances[v, u] = values
    if (at := first(distances[u, v] != values)) is not None:
        raise source.error(
            lines[at],
            f"the distance from city {u[at] + 1} to {v[at] + 1} differs from the way back. Give a symmetric matrix.",
        )
    return distances
