"""Tables of places: latitude and longitude, or x and y."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env.formats.cities._rules import MOST_CITIES, distance_matrix, great_circle, straight_line
from blackwell_env.formats.problems import Cities
from blackwell_env.formats.text._grid import is_generic
from blackwell_env.formats.text._numbers import is_number, is_running, reals
from blackwell_env.formats.text._records import Records, below_header, split_records
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, chosen_column, column_name, find_column, listed

LABELS = ("name", "city", "cityname", "label", "place", "town", "stopname", "station", "location", "site", "id")
_AXES = {
    "lat": r"lat|latitude|latitud|latitudine|breite|breitengrad",
    "lon": r"lon|lng|long|longitude|longitud|longitudine|länge|laenge|längengrad",
    "x": r"x|easting|east|xcoord|xcoordinate|xpos|coordx|posx",
    "y": r"y|northing|north|ycoord|ycoordinate|ypos|coordy|posy",
}
_ANGLE = re.compile(
    r"([NSEW]?)\s*([-+]?)(\d+(?:[.,]\d+)?)\s*[°º]?\s*(?:(\d+(?:[.,]\d+)?)\s*['′’]\s*)?"
    r"""(?:(\d+(?:[.,]\d+)?)\s*(?:["″”]|'')\s*)?([NSEW]?)""",
    re.ASCII,
)


def coordinate_columns(header: Sequence[str]) -> dict[str, int]:
    """The columns that a header names as "lat" and "lon", or else as "x" and "y"; none if it names neither pair."""
    for pair in (("lat", "lon"), ("x", "y")):
        found = {axis: columns[0] for axis in pair if len(columns := _columns_of(axis, header)) == 1}
        if len(set(found.values())) == 2:
            return found
    return {}


def _columns_of(axis: str, header: Sequence[str]) -> list[int]:
    """The columns with the axis's name, or else with it as one word, as in stop_lat and decimalLatitude."""
    whole = [at for at, name in enumerate(header[:200]) if re.fullmatch(_AXES[axis], column_name(name))]
    words = (re.findall(r"[^\W\d_][^\W\d_A-Z]*", name.lower() if name.isupper() else name) for name in header[:200])
    return whole or [at for at, parts in enumerate(words) if any(re.fullmatch(_AXES[axis], w.lower()) for w in parts)]


def read_coordinates(source: Source, table: Table) -> Cities:
    source.require_room(len(table) - 1, MOST_CITIES + 1, "cities")
    records = _records(source, table if table.separator else _with_whole_names(table))
    records.require_width("city", " Or give --format separator=tab, say, if another sign parts the cells.")
    axes = _chosen_axes(records) or coordinate_columns(records.header) or _guessed_axes(records)
    body, geographic = records.body, "lat" in axes
    if geographic:
        points = np.column_stack((_angles(records, axes, "lon", 360), _angles(records, axes, "lat", 90)))
    else:
        if "x" not in source.settings and (height := find_column(records.header, ("z",))) is not None:
            axes["z"] = height
        points = np.column_stack([reals(source, body.column(at), body.lines, "coordinate") for at in axes.values()])
        if records.header and "x" not in source.settings and _may_be_degrees(points) and _has_names(records):
            x, y = records.name(axes["x"]), records.name(axes["y"])
            source.notes.append(
                f"The places lie on a plane; if {x} and {y} are degrees, give --format lon={x},lat={y}."
            )
    label = records.label_column(LABELS, axes.values())
    if label is None and 0 not in axes.values() and is_running(body.column(0)):
        label = 0
    used = (label, *axes.values())
    if not records.header and (left := [str(at + 1) for at in range(records.width) if at not in used]):
        source.notes.append(f"Ignored these columns: {', '.join(left[:10])}.")
    distances = distance_matrix(source, great_circle if geographic else straight_line, points, body.lines[0])
    return Cities(records.labels(label), distances, points[:, :2].copy(), geographic, records.attributes(used))


def _with_whole_names(table: Table) -> Table:
    """The table with the words of a name such as New York, which blanks have parted, joined again."""
    rows = []
    for row in table:
        runs = [(numeric, list(cells)) for numeric, cells in itertools.groupby(row, is_number)]
        joined = [cell for numeric, cells in runs for cell in (cells if numeric else [" ".join(cells)])]
        rows.append(joined if len(runs) > 1 else row)
    whole = replace(Table.of(rows, table.lines), caption=table.caption)
    return whole if len(set(whole.widths[1:].tolist())) == 1 and len(set(table.widths[1:].tolist())) > 1 else table


def _records(source: Source, table: Table) -> Records:
    top = table.row(0)
    if top == [str(len(table) - 1)]:
        source.note_skipped(table.lines[:1], "the number of cities")
        return split_records(source, table[1:], coordinate_columns)
    # pandas heads columns that have no names with 0 and 1.
    if source.switch("header") is None and table.separator and top in (["0", "1"], ["", "0", "1"], ["0", "1", "2"]):
        if not top[0] or not all(map(str.isdecimal, table.column(1))):
            source.notes.append(f"Line {table.lines[0]} was taken for a header; if not, give --format header=no.")
            return below_header(source, table)
        readings = {"the header that pandas writes": "header=yes", "a city": "header=no"}
        raise source.doubt(table.lines[0], f"the row {quoted(source.line(table.lines[0]))}", readings)
    return split_records(source, table, coordinate_columns)


def _chosen_axes(records: Records) -> dict[str, int]:
    source = records.source
    found = {axis: chosen_column(source, axis, records.header, records.width) for axis in _AXES}
    axes = {axis: at for axis, at in found.items() if at is not None}
    if axes and (list(axes) not in (["lat", "lon"], ["x", "y"]) or len(set(axes.values())) < 2):
        raise source.error(None, "a place has two coordinates. Give two columns, as lat and lon or as x and y.")
    return axes


def _guessed_axes(records: Records) -> dict[str, int]:
    """x and y, if just two columns can hold them and they are not as likely to be degrees."""
    source, body = records.source, records.body
    numeric = [at for at in range(min(records.width, 100)) if records.is_numeric(at) and not records.is_index(at)]
    if len(numeric) == 3 and is_running(body.column(numeric[0])):
        numeric = numeric[1:]
    if len(numeric) != 2:
        columns = f"the columns {listed(records.header)}" if records.header else f"the {records.width} columns"
        raise source.error(
            body.lines[0],
            f"cannot tell which of {columns} hold coordinates. Name them, as in --format lat=2,lon=3 or x=2,y=3, or "
            "give --format distances for rows of two cities and their distance. A graph is for vertex-cover.",
        )
    one, other = map(records.name, numeric)
    points = np.column_stack([reals(source, body.column(at), body.lines, "coordinate") for at in numeric])
    degrees, titles = _may_be_degrees(points), [records.header[at] for at in numeric if records.header]
    if degrees and (_has_names(records) or (titles and not is_generic(titles))):
        readings = {"latitude and longitude": f"lat={one},lon={other}", "x and y": f"x={one},y={other}"}
        raise source.doubt(body.lines[0], f"the columns {one} and {other}", readings)
    hint = f"; if they are degrees, give --format lat={one},lon={other}" if degrees else ""
    source.notes.append(f"The columns {one} and {other} were read as x and y{hint}.")
    return {"x": numeric[0], "y": numeric[1]}


def _may_be_degrees(points: Array) -> bool:
    sizes = np.abs(points).max(axis=0)
    return bool((points % 1).any() and 1 < sizes.max() <= 180 and sizes.min() <= 90)


def _has_names(records: Records) -> bool:
    return any(len(cell) > 2 and cell[0].isalpha() for cell in records.body[:5].cells()[0])


def _angles(records: Records, axes: dict[str, int], axis: str, most: int) -> Array:
    source, body = records.source, records.body
    cells, what = body.column(axes[axis]), "latitude" if axis == "lat" else "longitude"
    # A comma cannot mark thousands in an angle.
    angles = reals(source, list(map(_in_degrees, cells)), body.lines, what, mark=".")
    if (at := first(np.abs(angles) > most)) is not None:
        lat, lon = records.name(axes["lat"]), records.name(axes["lon"])
        raise source.error(
            body.lines[at],
            f"the {what} {cells[at]} is beyond {most} degrees. Correct it, or give --format lat={lon},lon={lat} if "
            f"the columns are swapped, or x={lon},y={lat} if they are not degrees.",
        )
    return angles - 360 * (angles > 180)


def _in_degrees(cell: str) -> str:
    """A plain number for "59,9", "59.9 N" or "59°54′36″N"."""
    angle = _ANGLE.fullmatch(cell.replace("−", "-"))
    if angle is None:
        return cell
    before, sign, *parts, after = angle.groups("0")
    size = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
    return repr(-size if sign == "-" or {before, after} & {"S", "W"} else size)
