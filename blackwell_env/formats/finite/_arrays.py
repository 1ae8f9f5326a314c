"""The losses of a finite game, from arrays: NumPy's, or those in JSON."""

from __future__ import annotations

import io
import math
import zipfile
from collections.abc import Callable, Mapping, Sequence
from typing import IO, Any

import numpy as np

from blackwell_env._base.arrays import Array, as_array, as_vector
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.finite._signs import as_losses, says_payoffs
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._unpack import MAX_BYTES, too_large

_KEYS = ("loss", "target", "parties", "actions", "replies")


def read_npz(source: Source) -> Payoffs:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        members = {info.filename[:-4]: info for info in archive.infolist() if info.filename.endswith(".npy")}
        if {"format", "shape", "data"} <= members.keys():
            raise source.error(None, "this is a SciPy sparse matrix, which is not read. Save it with scipy.io.mmwrite.")

        def load(names: Sequence[str]) -> list[np.ndarray]:
            if sum(members[name].file_size for name in names) > MAX_BYTES:
                raise source.error(None, too_large())
            return [load_array(source, archive.open(members[name])) for name in names]

        return named_payoffs(source, list(members), load)
    except BlackwellError:
        raise
    except Exception as error:  # Each of zipfile's decompressors has errors of its own.
        raise source.error(None, f"cannot unpack the file ({error}). Save it again with numpy.savez.") from None


def named_payoffs(source: Source, names: list[str], load: Callable[[Sequence[str]], list[Any]]) -> Payoffs:
    """The game in an archive or object, whose entries have ``names`` and are got by ``load``."""
    keys = {key: name for name in names if (key := name.strip().lower()) in _KEYS}
    others = [name for name in names if name not in keys.values()]
    tables = [keys.pop("loss")] if "loss" in keys else _tables_among(source, others)
    if ignored := [name for name in others if name not in tables]:
        source.notes.append(f"Ignored these entries: {', '.join(ignored)[:100]}.")
    entries = dict(zip(keys, load(list(keys.values())), strict=True))
    if len(tables) > 1:
        return array_payoffs(source, load(tables), {"parties": tables, **entries}, " ".join(tables))
    return array_payoffs(source, load(tables)[0], entries, tables[0])


def _tables_among(source: Source, names: list[str]) -> list[str]:
    plain = [name for name in names if name.lower() in ("losses", "payoff", "payoffs")]
    if len(plain) == 1:
        return plain
    if len(names) == 1 or (names and source.switch("stacked")):
        return names
    raise source.error(
        None,
        f'cannot tell which entry holds the losses (found: {", ".join(names)[:100] or "nothing"}). Name it "loss", '
        "or give --format stacked if each is one party's table.",
    )


def load_array(source: Source, file: IO[bytes]) -> np.ndarray:
    """An array in .npy form. Its header is checked first, since NumPy allocates whatever that claims."""
    npy = np.lib.format
    try:
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            raise source.error(None, "the array holds Python objects, which are never unpickled. Save plain numbers.")
        if math.prod(shape) * max(dtype.itemsize, 8) > MAX_BYTES:
            raise source.error(None, too_large())
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)
    except BlackwellError:
        raise
    except Exception as error:  # The header is Python source, and parsing it fails in many ways.
        cause = f"cannot read the array ({str(error)[:100]}). It may be truncated; save it again with numpy.save."
        raise source.error(None, cause) from None


def array_payoffs(source: Source, array: Any, entries: Mapping[str, Any], title: str = "") -> Payoffs:
    """The game of ``array``, with what the other ``entries`` say of it. Its ``title`` may call it payoffs."""
    tensor = _numbers(source, array, "the loss")
    if tensor.ndim not in (2, 3) or tensor.size == 0:
        raise source.error(
            None, f"the loss has shape {tensor.shape}. Give (parties, actions, replies), or (actions, replies)."
        )
    target, parties = entries.get("target"), entries.get("parties")
    if target is not None:
        target = as_vector(_numbers(source, target, "the target"), f"{source.name}: the target")
    if parties is not None:
        parties = _names(source, parties, "parties")
    # A matrix may become a regret game, whose parties are its actions.
    counts = (len(tensor),) if tensor.ndim == 3 else (1, len(tensor))
    for name, values in (("target", target), ("parties", parties)):
        if values is not None and len(values) not in counts:
            raise source.error(None, f'"{name}" has {len(values)} entries. Give one for each party: {counts[0]}.')
    actions, replies = (
        _moves(source, entries.get(key), key, count)
        for key, count in zip(("actions", "replies"), tensor.shape[-2:], strict=True)
    )
    return as_losses(source, Payoffs(tensor, target, parties, actions, replies), says_payoffs(title))


def _moves(source: Source, value: Any, key: str, count: int) -> tuple[str, ...] | None:
    """The names of one seat's moves, if the entry is a list of that many."""
    if isinstance(value, list | np.ndarray) and np.ndim(np.asarray(value, object)) == 1 and len(value) == count:
        return tuple(map(str, value))
    if value is not None:
        source.notes.append(f'Ignored "{key}", which is not a list of {count:,} names.')
    return None


def _numbers(source: Source, value: Any, what: str) -> Array:
    with np.errstate(all="ignore"):
        return as_array(value, f"{source.name}: {what}")


def _names(source: Source, value: Any, key: str) -> tuple[str, ...]:
    names = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(names, list) or not all(isinstance(name, str | int | bytes) for name in names):
        raise source.error(None, f'"{key}" must be a list of names. Correct or remove it.')
    return tuple(name.decode(errors="replace") if isinstance(name, bytes) else str(name) for name in names)
