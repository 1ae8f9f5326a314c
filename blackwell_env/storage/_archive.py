"""The container of saved runs and policies: a zip file with one JSON header and numpy arrays. Nothing is pickled."""

from __future__ import annotations

import hashlib
import io
import json
import math
import os
import platform
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.lib import format as npy

import blackwell_env
from blackwell_env._base.files import FilePath, atomic_write
from blackwell_env.errors import BlackwellError

_HEADER, _ARRAY = "header.json", "$array"
# A file may unpack to this many bytes, plus so many times its own size. The writer keeps within the limit.
_FREE_BYTES, _MOST_GROWTH = 64 << 20, 50


class Format(NamedTuple):
    """A kind of file, and the version of it that this release writes."""

    kind: str
    version: int

    def stamp(self) -> dict[str, Any]:
        """The keys with which each header starts."""
        software = {"blackwell-env": blackwell_env.__version__, "numpy": np.__version__}
        return {
            "format": f"blackwell-env {self.kind}",
            "version": self.version,
            "written_by": software | {"python": platform.python_version()},
        }

    def check(self, header: Mapping[str, Any], name: FilePath) -> None:
        """Raise unless this release can read the file with ``header``."""
        project, _, kind = header["format"].partition(" ")
        if project != "blackwell-env" or header["version"] < 1:
            raise ValueError("its header is another program's")
        if kind != self.kind:
            raise _Refused(f"{name} is a saved {kind:.20}, not a saved {self.kind}. Give a {self.kind} instead.")
        if header["version"] > self.version:
            raise _Refused(
                f"{name} has format version {header['version']}, and this release reads up to {self.version}. "
                "Upgrade blackwell-env to open it."
            )

    def is_in(self, path: FilePath) -> bool:
        """Whether the file says that it is of this kind. The stamp comes first in a header."""
        with suppress(Exception), zipfile.ZipFile(path) as archive, archive.open(_HEADER) as header:
            return f'"blackwell-env {self.kind}"'.encode() in header.read(60)
        return False

    @contextmanager
    def reading(self, name: FilePath) -> Iterator[None]:
        """Turn whatever goes wrong in the block into one clear message."""
        try:
            yield
        except _Refused as refusal:
            raise BlackwellError(str(refusal)) from None
        except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
            raise BlackwellError(f"Cannot read {name}: {error.strerror}. Check the path.") from None
        except Exception as error:  # damage can surface as any error, in zipfile, zlib, json or numpy
            raise BlackwellError(
                f"{name} is damaged, or is not a saved {self.kind} ({type(error).__name__}: {error!s:.100}). "
                "Use another copy, or make it again."
            ) from error


@dataclass(frozen=True)
class Deferred:
    """An array that is made only while it is written, so that a large table is not copied whole."""

    make: Callable[[], np.ndarray]


class _Refused(Exception):
    """A whole file that is not for this reader."""


def write_archive(path: FilePath, format: Format, content: Mapping[str, Any], *, secret: bool = False) -> None:
    """Write ``content``, which is JSON with arrays anywhere in it. A failure leaves an older file whole."""
    header, arrays = _flatten({**format.stamp(), **content})
    with atomic_write(path, secret=secret) as stream:
        unpacked = _write_zip(stream, header, arrays, zipfile.ZIP_DEFLATED)
        if unpacked > _most_unpacked(stream.tell()):
            stream.seek(0)
            stream.truncate()
            _write_zip(stream, header, arrays, zipfile.ZIP_STORED)


def read_archive(path: FilePath, format: Format) -> dict[str, Any]:
    """What :func:`write_archive` wrote, with read-only arrays. Call it inside ``format.reading``."""
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > _most_unpacked(os.path.getsize(path)):
            raise ValueError("it unpacks to far more than its size")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise ValueError("its compression is unknown")
        # Each member is handed out once, or a short header could ask for a large array a million times.
        unread = {member.filename: member for member in members}

        def take(name: str) -> bytes:
            with archive.open(member := unread.pop(name)) as stream:
                return stream.read(member.file_size + 1)  # without a size, zipfile inflates before it truncates

        header = json.loads(take(_HEADER))
        # One kind of file may carry another under that kind's name, as a stress test's run carries its attacker.
        header = header.get(format.kind, header)
        format.check(header, path)
        return json.loads(
            json.dumps(header), object_hook=lambda node: _array(take(node[_ARRAY])) if _ARRAY in node else node
        )


def digest(content: Any) -> str:
    """A short fingerprint of anything that an archive can hold."""
    header, arrays = _flatten(content)
    hashed = hashlib.sha256(header)
    for array in map(_made, arrays.values()):
        hashed.update(repr(array.shape).encode() + array.tobytes())
    return hashed.hexdigest()[:20]


def _flatten(content: Any) -> tuple[bytes, dict[str, np.ndarray | Deferred]]:
    arrays: dict[str, np.ndarray | Deferred] = {}

    def set_aside(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray | Deferred):
            return str(value)  # a vertex's attribute may be anything
        arrays[name := f"{len(arrays)}.npy"] = value
        return {_ARRAY: name}

    return json.dumps(content, default=set_aside).encode(), arrays


def _write_zip(stream: BinaryIO, header: bytes, arrays: Mapping[str, np.ndarray | Deferred], compression: int) -> int:
    with zipfile.ZipFile(stream, "w", compression, compresslevel=1) as archive:
        with archive.open(_HEADER, "w") as member:
            member.write(header)
        for name, array in zip(arrays, map(_made, arrays.values()), strict=True):
            with archive.open(name, "w", force_zip64=array.nbytes > 1 << 30) as member:
                npy.write_array(member, np.asarray(array, order="C"), version=(1, 0), allow_pickle=False)
        return sum(member.file_size for member in archive.infolist())


def _made(array: np.ndarray | Deferred) -> np.ndarray:
    return array.make() if isinstance(array, Deferred) else array


def _array(data: bytes) -> np.ndarray:
    """Unlike ``np.load``, this allocates nothing on the word of the array's own header."""
    stream = io.BytesIO(data)
    npy.read_magic(stream)
    shape, fortran, dtype = npy.read_array_header_1_0(stream)
    if fortran or dtype.kind not in "biuf" or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise ValueError("an array does not match its header")
    return np.frombuffer(data, dtype, offset=stream.tell()).reshape(shape)


def _most_unpacked(size: int) -> int:
    return _FREE_BYTES + _MOST_GROWTH * size
