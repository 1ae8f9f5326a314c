"""Writing files so that nothing is lost: not an older file, not an input, and not the work that was to be written."""

from __future__ import annotations

import os
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeAlias

from blackwell_env.errors import BlackwellError

FilePath: TypeAlias = str | os.PathLike[str]


class Unwritable(BlackwellError):
    """A place refuses a file, which another place might take."""


class Rescued(BlackwellError):
    """What could not be written where it was meant to be is at ``path``."""

    path: Path


class UnwrittenWarning(UserWarning):
    """A file or folder stopped taking results, and the work went on."""


def require_writable(path: FilePath) -> None:
    """Raise now, before any long work, if ``path`` cannot be written."""
    file = Path(os.path.realpath(path)) if os.path.islink(path) else Path(path)
    try:
        if file.is_dir():
            raise Unwritable(f"{path} is a folder. Give a file's name.")
        if file.exists() and not file.is_file():
            raise Unwritable(f"{path} is not an ordinary file. Give a file's name.")
        if not file.parent.is_dir():
            raise Unwritable(f"Cannot write {path}: the folder {file.parent} does not exist. Create it first.")
    except OSError as error:
        raise _unwritable(path, error) from error
    if not os.access(file.parent, os.W_OK):
        raise Unwritable(f"Cannot write {path}: the folder {file.parent} is read-only. Choose another.")
    if file.exists() and not os.access(file, os.W_OK):
        raise Unwritable(f"Cannot write {path}: the file is read-only. Choose another name.")


def require_distinct(reads: Iterable[FilePath], writes: Iterable[FilePath]) -> None:
    """Raise if one of ``writes`` is one of ``reads`` or another of ``writes``, under any name or through a link."""
    inputs = [file for file in map(os.path.expanduser, reads) if os.path.isfile(file)]
    outputs: list[FilePath] = []
    for path in writes:
        for other in inputs:
            if _same_file(path, other):
                raise BlackwellError(f"Writing {path} would replace {other}, which is an input. Give another name.")
        for earlier in outputs:
            if _same_file(path, earlier):
                raise BlackwellError(f"Writing {path} would replace the output {earlier}. Give each its own name.")
        outputs.append(path)


@contextmanager
def atomic_write(path: FilePath, *, replace: bool = True, secret: bool = False) -> Iterator[BinaryIO]:
    """A binary file that takes the place of ``path``, with its permissions, only when the block ends well.

    Without ``replace``, a file that is there by then stays, so that of several writers exactly one wins.
    A new file that is ``secret`` can be read by its owner alone.
    """
    require_writable(path)
    file = Path(os.path.realpath(path))
    draft = file.with_name(f".{file.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "wb", opener=partial(os.open, mode=0o600 if secret else 0o666)) as stream:
            _copy_permissions(file, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if replace:
            os.replace(draft, file)
        else:
            _create(draft, file)
        _sync_folder(file.parent)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_or_rescue(path: FilePath, write: Callable[[Path], object]) -> None:
    """Call ``write(path)``. If the place refuses it, write to a new folder elsewhere, and raise :class:`Rescued`."""
    try:
        write(Path(path))
    except Unwritable as error:
        raise rescue(error, Path(path).name, write) from error


def rescue(error: Unwritable, name: str, write: Callable[[Path], object]) -> BlackwellError:
    """Write ``name`` in the first place that takes it, and return the error that says so; ``error`` if none does."""
    # None is the folder for temporary files. The others are often on other disks.
    for place in (None, os.path.expanduser("~"), "."):
        try:
            folder = Path(tempfile.mkdtemp(prefix="blackwell-rescued-", dir=place)).absolute()
        except OSError:
            continue
        try:
            write(folder / name)
        except Unwritable:
            shutil.rmtree(folder, ignore_errors=True)
            continue
        rescued = Rescued(f"{str(error).removesuffix(_TRY_ELSEWHERE)} It was rescued as {folder / name}.")
        rescued.path = folder / name
        return rescued
    return error


_TRY_ELSEWHERE = " Nothing was changed; try another place."


def _unwritable(path: FilePath, error: OSError) -> Unwritable:
    return Unwritable(f"Cannot write {path}: {error.strerror or error}.{_TRY_ELSEWHERE}")


def _same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:  # one is yet to be written
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as the file system and the user's rights allow, and if there is an old file."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            status = old.stat()
            os.chown(new, status.st_uid if os.geteuid() == 0 else -1, status.st_gid)
    with suppress(OSError):
        shutil.copymode(old, new)


def _sync_folder(folder: Path) -> None:
    """So that the new name outlives a power cut. Windows cannot open a folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _create(draft: Path, file: Path) -> None:
    with suppress(FileExistsError):
        try:
            os.link(draft, file)
        except OSError:  # also on a file system without links
            with open(file, "xb") as stream:
                stream.write(draft.read_bytes())
