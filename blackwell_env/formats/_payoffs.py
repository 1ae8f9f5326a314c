"""The losses of a finite game, from NumPy files, JSON or a CSV matrix."""

from __future__ import annotations

import io
import json
import math
import re
import zipfile
from collections.abc import Mapping
from typing import IO, Any

import numpy as np

from blackwell_env._arrays import Array, as_array, as_vector
from blackwell_env.errors import BlackwellError
from blackwell_env.formats._numbers import is_number, reals
from blackwell_env.formats._source import MAX_BYTES, Source
from blackwell_env.formats._table import Table
from blackwell_env.formats.problems import Payoffs

JSON_START = re.compile(
    r'\s*(?:(?://|#|```).*\n\s*)*(?:\[\s*(?:[\[\]{"]|[-\d.]+\s*(?:,|\]\s*\Z)|\Z)|\{\s*(?:["\'}/]|\Z))'
)
_KEYS = ("loss", "target", "parties")


def read_npy(source: Source) -> Payoffs:
    return _payoffs(source, {"loss": _array(source, io.BytesIO(source.data))})


def read_npz(source: Source) -> Payoffs:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        members = {info.filename[:-4]: info for info in archive.infolist() if info.filename.endswith(".npy")}
        if not members:
            raise source.error(None, "this zip file holds no NumPy arrays. Unpack it, or save a spreadsheet as CSV.")
        keys = _keys(source, list(members))
        if sum(members[name].file_size for name in keys.values()) > MAX_BYTES:
            raise source.too_large()
        arrays = {key: _array(source, archive.open(members[name])) for key, name in keys.items()}
    except BlackwellError:
        raise
    except Exception as error:  # Each of zipfile's decompressors has errors of its own.
        raise source.error(None, f"cannot unpack the file ({error}). Save it again with numpy.savez.") from None
    return _payoffs(source, arrays)


def read_json(source: Source) -> Payoffs:
    try:
        content = json.loads(source.text, object_pairs_hook=lambda pairs: _object(source, pairs))
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"not valid JSON ({error.msg}). Correct it; it may be truncated.") from None
    except (RecursionError, ValueError):
        raise source.error(None, "the JSON is nested too deeply, or a number is too long. Give a plain list.") from None
    if not isinstance(content, dict):
        return _payoffs(source, {"loss": content})
    return _payoffs(source, {key: content[name] for key, name in _keys(source, list(content)).items()})


def read_matrix(source: Source, table: Table) -> Payoffs:
    """One action a row and one reply a column, with or without their names."""
    top = next((at for at, row in enumerate(table.rows) if any(map(is_number, row)) and not _is_index(row)), None)
    if top is None:
        raise source.error(table.lines[0], "found no row of numbers. Give a matrix of losses, one action a row.")
    body = table.after(top)
    source.note_skipped(table.lines[:top], "a title or header")
    width = len(body.rows[0])
    for line, row in zip(body.lines, body.rows, strict=True):
        if len(row) != width:
            raise source.error(line, f"this row has {len(row)} cells and the first has {width}. Make them equal.")
    cornered = top > 0 and not table.rows[top - 1][0] and len(table.rows[top - 1]) == width
    if cornered or not any(map(is_number, body.column(0))):
        source.notes.append("Skipped the first column (the names of the rows).")
        body = Table(body.lines, [row[1:] for row in body.rows], body.separator, [])
    return _payoffs(source, {"loss": reals(source, *body.cells(), "loss").reshape(len(body.rows), -1)})


def _is_index(row: list[str]) -> bool:
    """Whether ``row`` is a data frame's header: an empty corner, then the columns' numbers."""
    return row in (["", *map(str, range(base, base + len(row) - 1))] for base in (0, 1))


def _object(source: Source, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        raise source.error(None, "a key appears twice in one JSON object. Keep one of the two.")
    return content


def _keys(source: Source, names: list[str]) -> dict[str, str]:
    """The name under which the file has each of loss, target and parties."""
    keys = {key: name for name in names if (key := name.strip().lower()) in _KEYS}
    others = [name for name in names if name not in keys.values()]
    if "loss" not in keys:
        if len(others) != 1:
            found = ", ".join(names)[:100] or "nothing"
            raise source.error(None, f'cannot tell which entry holds the losses (found: {found}). Name it "loss".')
        keys["loss"] = others.pop()
    if others:
        source.notes.append(f"Ignored these entries: {', '.join(others)[:100]}.")
    return keys


def _array(source: Source, file: IO[bytes]) -> np.ndarray:
    """An array in .npy form. Its header is checked first, since NumPy allocates whatever that claims."""
    npy = np.lib.format
    try:
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            raise source.error(None, "the array holds Python objects, which are never unpickled. Save plain numbers.")
        if math.prod(shape) * max(dtype.itemsize, 8) > MAX_BYTES:
            raise source.too_large()
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)
    except BlackwellError:
        raise
    except Exception as error:  # The header is Python source, and parsing it fails in many ways.
        cause = f"cannot read the array ({str(error)[:100]}). It may be truncated; save it again with numpy.save."
        raise source.error(None, cause) from None


def _payoffs(source: Source, entries: Mapping[str, Any]) -> Payoffs:
    tensor = _numbers(source, entries["loss"], "the loss")
    if tensor.ndim not in (2, 3) or tensor.size == 0:
        raise source.error(
            None, f"the loss has shape {tensor.shape}. Give (parties, actions, replies), or (actions, replies)."
        )
    target, parties = entries.get("target"), entries.get("parties")
    if target is not None:
        target = as_vector(_numbers(source, target, "the target"), f"{source.name}: the target")
    if parties is not None:
        parties = _names(source, parties)
    # A matrix may become a regret game, whose parties are its actions.
    counts = (len(tensor),) if tensor.ndim == 3 else (1, len(tensor))
    for name, values in (("target", target), ("parties", parties)):
        if values is not None and len(values) not in counts:
            raise source.error(None, f'"{name}" has {len(values)} entries. Give one for each party: {counts[0]}.')
    return Payoffs(tensor, target, parties)


def _numbers(source: Source, value: Any, what: str) -> Array:
    with np.errstate(all="ignore"):
        return as_array(value, f"{source.name}: {what}")


def _names(source: Source, value: Any) -> tuple[str, ...]:
    names = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(names, list) or not all(isinstance(name, str | int | bytes) for name in names):
        raise source.error(None, '"parties" must be a list of names. Correct or remove it.')
    return tuple(name.decode(errors="replace") if isinstance(name, bytes) else str(name) for name in names)
