"""Writing files so that a failure leaves the old one whole."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from blackwell_env.errors import BlackwellError


def require_writable(path: str | os.PathLike[str]) -> None:
    """Raise now, before any long work, if ``path`` cannot be written."""
    file = Path(path)
    if file.is_dir():
        raise BlackwellError(f"{file} is a folder. Give a file's name.")
    if not file.parent.is_dir():
        raise BlackwellError(f"Cannot write {file}: the folder {file.parent} does not exist. Create it first.")
    if not os.access(file.parent, os.W_OK):
        raise BlackwellError(f"Cannot write {file}: the folder {file.parent} is read-only. Choose another.")


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of ``path`` only when the block ends well."""
    require_writable(path)
    file = Path(os.path.realpath(path))
    if file.exists() and not file.is_file():
        raise BlackwellError(f"{path} is not an ordinary file. Give a file's name.")
    draft = file.with_name(f".{file.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, file)
    except OSError as error:
        raise BlackwellError(
            f"Cannot write {path}: {error.strerror or error}. Nothing was changed; try another place."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
