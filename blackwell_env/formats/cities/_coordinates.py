"""Tables of places: latitude and longitude, or x and y."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env.formats.cities._rules import MOST_CITIES, distance_matrix, great_circle, straight_line
from blackwell_env.formats.problems import Cities
from blackwell_env.formats.tables._records import Column, Records, below_header, split_records
from blackwell_env.formats.tables._roles import LIKELY, MISFIT, Role, as_format, cast, named_by, of_numbers, settle
from blackwell_env.formats.text._numbers import is_number, is_running, reals
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import Table, find_column

LABELS = ("name", "city", "cityname", "label", "place", "town", "stopname", "station", "location", "site", "id")
_DEGREES = (
    Role("lat", ("lat", "latitude", "latitud", "latitudine", "breite", "breitengrad")),
    Role("lon", ("lon", "lng", "long", "longitude", "longitud", "longitudine", "länge", "laenge", "längengrad")),
)
_PLANE = (
    Role("x", ("x", "easting", "east", "xcoord", "xcoordinate", "xpos", "coordx", "posx"), of_numbers),
    Role("y", ("y", "northing", "north", "ycoord", "ycoordinate", "ypos", "coordy", "posy"), of_numbers),
)
_ANGLE = re.compile(
    r"([NSEW]?)\s*([-+]?)(\d+(?:[.,]\d+)?)\s*[°º]?\s*(?:(\d+(?:[.,]\d+)?)\s*['′’]\s*)?"
    r"""(?:(\d+(?:[.,]\d+)?)\s*(?:["″”]|'')\s*)?([NSEW]?)""",
    re.ASCII,
)


def coordinate_columns(header: Sequence[str]) -> dict[str, int]:
    """The columns that a header names as "lat" and "lon", or else as "x" and "y"; none if it names neither pair."""
    for roles in (_DEGREES, _PLANE):
        if found := named_by(header, roles):
            return {role.setting: at for role, at in zip(roles, found, strict=True)}
    return {}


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
        points = _points(records, axes.values())
        if "x" not in source.settings and coordinate_columns(records.header) and _may_be_degrees(points):
            x, y = records.column(axes["x"]).setting, records.column(axes["y"]).setting
            source.notes.append(
                f"The places lie on a plane; if {x} and {y} are degrees, give --format lon={x},lat={y}."
            )
    label = records.label_column(LABELS, axes.values())
    if label is None and 0 not in axes.values() and is_running(body.column(0)):
        label = 0
    attributes = records.attributes(records.use({**axes, "label": label}))
    distances = distance_matrix(source, great_circle if geographic else straight_line, points, body.lines[0])
    return Cities(records.labels(label), distances, points[:, :2].copy(), geographic, attributes)


def _points(records: Records, columns: Iterable[int]) -> Array:
    body = records.body
    return np.column_stack([reals(records.source, body.column(at), body.lines, "coordinate") for at in columns])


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
        table = table[1:]
    # pandas heads columns that have no names with 0 and 1.
    elif source.switch("header") is None and table.separator and top in (["0", "1"], ["", "0", "1"], ["0", "1", "2"]):
        lead = 0 if top[0] and all(map(str.isdecimal, table.column(1))) else LIKELY
        settle(source, "header", lead, f"line {table.lines[0]}", "a header", "a city")
        return below_header(source, table, 0)
    return split_records(source, table, lambda table, at: coordinate_columns(table.row(at)))


def _chosen_axes(records: Records) -> dict[str, int]:
    found = {role.setting: records.find(role.setting) for role in (*_DEGREES, *_PLANE)}
    axes = {axis: at for axis, at in found.items() if at is not None}
    if axes and (list(axes) not in (["lat", "lon"], ["x", "y"]) or len(set(axes.values())) < 2):
        raise records.source.error(None, "a place has two coordinates. Give two columns, as lat and lon or as x and y.")
    return axes


def _guessed_axes(records: Records) -> dict[str, int]:
    """x and y, if just two columns can hold them and they are not as likely to be degrees."""
    source = records.source
    what = "the coordinates (a graph is for vertex-cover)"
    x, y = cast(records, _PLANE, what, _unless_counting, alike=True, enough=MISFIT)
    degrees = _may_be_degrees(_points(records, (x.at, y.at)))
    has_names = any(len(cell) > 2 and cell[0].isalpha() for cell in records.body[:5].cells()[0])
    readings = {"latitude and longitude": as_format(_DEGREES, (x, y)), "x and y": as_format(_PLANE, (x, y))}
    if degrees and (has_names or records.is_named):
        raise source.doubt(records.body.lines[0], f"the columns {x.setting} and {y.setting}", readings)
    hint = f"; if they are degrees, give --format {as_format(_DEGREES, (x, y))}" if degrees else ""
    source.notes.append(f"The columns {x.setting} and {y.setting} were read as x and y{hint}.")
    return {"x": x.at, "y": y.at}


def _unless_counting(x: Column, y: Column) -> float:
    """The cities' own numbers may stand before their coordinates."""
    return MISFIT * is_running((x if x.at < y.at else y).cells)


def _may_be_degrees(points: Array) -> bool:
    sizes = np.abs(points).max(axis=0)
    return bool((points % 1).any() and 1 < sizes.max() <= 180 and sizes.min() <= 90)


def _angles(records: Records, axes: dict[str, int], axis: str, most: int) -> Array:
    source, body = records.source, records.body
    cells, what = body.column(axes[axis]), "latitude" if axis == "lat" else "longitude"
    # A comma cannot mark thousands in an angle.
    angles = reals(source, list(map(_in_degrees, cells)), body.lines, what, mark=".")
    if (at := first(np.abs(angles) > most)) is not None:
        lat, lon = records.column(axes["lat"]).setting, records.column(axes["lon"]).setting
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
