"""The one place where a file is opened, unpacked and decoded."""

from __future__ import annotations

import codecs
import copy
import gzip
import io
import os
import re
import unicodedata
import zlib
from functools import cached_property

from blackwell_env.errors import BlackwellError

MAX_BYTES = 128 * 2**20
MAX_COUNT = 5_000_000

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,40})""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Byte-order marks left by joining files, zero-width spaces, and a terminal's colour codes.
_INVISIBLE = re.compile(r"[\ufeff\u200b]|\x1b\[[\d;]*m")
# Bytes that are not UTF-8, as "surrogateescape" leaves them. The five that Windows-1252 lacks stay distinct.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def normalized(text: str) -> str:
    """``text`` with one spelling for what looks the same: accents composed, no-break spaces plain."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``count`` with its noun: "1 edge", "2 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


class Source:
    """A file's content, and what a reader has to tell about it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise BlackwellError(f"Expected the path of a file; got {path!r:.60}.")
        self.name = os.fspath(path)
        self.notes: list[str] = []
        self.self_loops = 0
        self.negative_weight: str | None = None
        self.data = self._load()

    def where(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def error(self, line: int | None, message: str) -> BlackwellError:
        return BlackwellError(f"{self.where(line)}: {message}")

    def truncated(self, found: int, expected: int, things: str) -> BlackwellError:
        """The error for data that stops short of the header's count."""
        return self.error(
            self.last_line,
            f"the data ends after {found:,} of the {expected:,} {things} that the header announces, so the file "
            "looks truncated. Get a complete copy, or correct the header.",
        )

    def too_large(self) -> BlackwellError:
        return self.error(None, f"the content is over the limit of {MAX_BYTES >> 20} MiB. Use a smaller instance.")

    def expect(self, lines: list[int], count: int, things: str) -> None:
        """Check that there are as many ``things`` as the header says, given the line of each."""
        if len(lines) < count:
            raise self.truncated(len(lines), count, things)
        if len(lines) > count:
            raise self.error(lines[count], f"the data goes on after the header's {count:,} {things}. Correct either.")

    def scratch(self) -> Source:
        """A copy on which to try a reader without keeping its notes."""
        trial = copy.copy(self)
        trial.notes = []
        return trial

    def note_skipped(self, lines: list[int], what: str) -> None:
        if len(lines) == 1:
            self.notes.append(f"Skipped line {lines[0]} ({what}).")
        elif lines:
            self.notes.append(f"Skipped {len(lines):,} lines, the first at line {lines[0]} ({what}).")

    @cached_property
    def text(self) -> str:
        """The decoded content, with every line ending in a plain newline."""
        text = normalized(_INVISIBLE.sub("", self._decode())).rstrip("\x1a\x00")
        for ending in ("\r\r\n", "\r\n", "\r"):
            text = text.replace(ending, "\n")
        if control := _CONTROL.search(text):
            raise self.error(
                text.count("\n", 0, control.start()) + 1,
                f"found the control character {control[0]!r}, so the file is binary or damaged. "
                "Save the instance as plain text (CSV, for a spreadsheet).",
            )
        if not text.strip():
            raise self.error(None, "the file is empty. Give a file that holds an instance.")
        return text

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.text.rstrip()))

    def _load(self) -> bytes:
        try:
            with open(os.path.expanduser(self.name), "rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise self.error(None, f"cannot open the file ({cause}). Check the path.") from None
        if data.startswith(b"\x1f\x8b") and len(data) <= MAX_BYTES:
            try:
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
            except (OSError, EOFError, zlib.error):
                raise self.error(None, "the gzip data is truncated or damaged. Get a complete copy.") from None
        if len(data) > MAX_BYTES:
            raise self.too_large()
        return data

    def _decode(self) -> str:
        declared = self._declared_encoding()
        try:
            return self.data.decode(declared or "utf-8")
        except (ValueError, LookupError) as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if declared:
            raise self.error(line, f"the file is marked as {declared} but cannot be read so. Save it again as UTF-8.")
        self.notes.append(
            f"Line {line} is not UTF-8; such bytes were read as Windows-1252. Save it as UTF-8 if labels look wrong."
        )
        return self.data.decode(errors="surrogateescape").translate(_WINDOWS_1252)

    def _declared_encoding(self) -> str | None:
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
        head = self.data[:400]
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if abs(even - odd) > len(head) / 4:
            return "utf-16-be" if even > odd else "utf-16-le"
        xml = _XML_ENCODING.match(head)
        name = xml[1].decode().lower() if xml else None
        # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        return None if name is None or name.startswith("utf") else name
