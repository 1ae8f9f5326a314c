"""A file's bytes, out of any compression or archive."""

from __future__ import annotations

import importlib
import io
import os
import re
import tarfile
import zipfile
from collections.abc import Iterable

from blackwell_env.errors import BlackwellError

MAX_BYTES = 128 * 2**20

_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d1AY&SY", "lzma": rb"\xfd7zXZ\x00"}
_ZIP = b"PK\x03\x04"
# What collections and operating systems pack beside an instance.
_BESIDE = re.compile(r"(?:^|/)(?:readme|licen[cs]e|meta\.|ent\.|rel\.|\.[^/])|^__MACOSX", re.IGNORECASE)


def too_large() -> str:
    return f"the content is over the limit of {MAX_BYTES >> 20} MiB. Use a smaller instance."


def load(path: str, notes: list[str]) -> bytes:
    """The content of a file. A workbook or a NumPy archive stays as it is.

    An error gives the cause and the remedy, and leaves it to the caller to name the file.
    """
    try:
        with open(os.path.expanduser(path), "rb") as file:
            data = _bounded(file.read(MAX_BYTES + 1))
    except (OSError, ValueError) as error:
        raise BlackwellError(
            f"cannot open the file ({getattr(error, 'strerror', None) or error}). Check the path."
        ) from None
    data = _decompressed(data)
    try:
        if data.startswith(_ZIP):
            return _unzipped(data, notes)
        return _untarred(data, notes) if data[257:262] == b"ustar" and b"\0" in data[:257] else data
    except (BlackwellError, MemoryError):
        raise
    except Exception as error:  # Each decompressor has errors of its own.
        raise BlackwellError(
            f"cannot unpack the file ({str(error)[:100]}). Get a complete copy, or save it again."
        ) from None


def workbook_type(data: bytes) -> str | None:
    """The usual suffix of the workbook that ``data`` is, if it is one."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if not data.startswith(_ZIP) or not zipfile.is_zipfile(io.BytesIO(data)):
        return None
    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    return "xlsx" if "xl/workbook.xml" in names else "ods" if "content.xml" in names else None


def _bounded(data: bytes) -> bytes:
    if len(data) > MAX_BYTES:
        raise BlackwellError(too_large())
    return data


def _decompressed(data: bytes) -> bytes:
    for module, signature in _COMPRESSIONS.items():
        if re.match(signature, data):
            try:
                data = importlib.import_module(module).open(io.BytesIO(data)).read(MAX_BYTES + 1)
            except Exception:  # Each decompressor has errors of its own.
                raise BlackwellError(f"the {module} data is truncated or damaged. Get a complete copy.") from None
            return _bounded(data)
    return data


def _unzipped(data: bytes, notes: list[str]) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = [member.filename for member in archive.infolist() if not member.is_dir()]
    if workbook_type(data) or any(name.endswith(".npy") for name in names):
        return data
    if "[Content_Types].xml" in names:
        raise BlackwellError("this is an Office file, but no Excel workbook (.xlsx). Save the table as CSV.")
    return _bounded(archive.open(_instance_among(names, notes)).read(MAX_BYTES + 1))


def _untarred(data: bytes, notes: list[str]) -> bytes:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        file = archive.extractfile(_instance_among((member.name for member in archive if member.isfile()), notes))
        return _bounded(file.read(MAX_BYTES + 1)) if file else b""


def _instance_among(names: Iterable[str], notes: list[str]) -> str:
    found = [name for name in names if not _BESIDE.search(name)]
    if len(found) != 1:
        listed = ", ".join(found)[:200] or "no instance"
        raise BlackwellError(f"this archive holds {listed}. Unpack it, and give one file.")
    notes.append(f"Read {found[0]!r} from the archive.")
    return found[0]
