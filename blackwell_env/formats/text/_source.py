"""The one place where a file is opened, unpacked and decoded."""

from __future__ import annotations

import codecs
import copy
import os
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from blackwell_env._base.arrays import Indices
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._unpack import load

MAX_COUNT = 5_000_000

Lines: TypeAlias = Sequence[int] | Indices
"""Line numbers, from 1."""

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


def quoted(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def listed(names: Iterable[str]) -> str:
    """Names for a message."""
    shown = [quoted(name) for name in names if name]
    return ", ".join(shown[:10]) + (f" and {len(shown) - 10:,} more" if len(shown) > 10 else "")


def look_alike(names: Iterable[str], things: str) -> list[str]:
    """A note, if two of ``names`` differ only in case, spacing or a final full stop."""
    seen: dict[str, str] = {}
    for name in names:
        twin = seen.setdefault(" ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split()), name)
        if twin != name:
            return [f"{things} that look alike, such as {quoted(twin)} and {quoted(name)}, were kept apart."]
    return []


class Doubt(BlackwellError):
    """A file can be read in several ways. ``readings`` has the ``format`` for each, which is given in words."""

    def __init__(self, message: str, readings: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.readings = dict(readings or {})


@dataclass
class Findings:
    """What a reader has to tell about a file."""

    notes: list[str] = field(default_factory=list)
    self_loops: int = 0
    negative_weight: str | None = None
    format: str | None = None
    sheets: dict[str, str] = field(default_factory=dict)
    """The value of the setting ``sheet`` for each sheet of a workbook."""
    sheet: str | None = None
    header: list[str] = field(default_factory=list)
    rows: dict[int, list[str]] = field(default_factory=dict)
    """The first rows of a table, by their lines."""
    roles: dict[int, str] = field(default_factory=dict)
    """What each column that was used holds, as its setting is called."""


class Source:
    """A file's content, the user's settings for it, and the reader's report."""

    def __init__(
        self, path: str | os.PathLike[str], settings: Mapping[str, str] | None = None, data: bytes | None = None
    ) -> None:
        """Load the file at ``path``, unless its ``data`` is given."""
        if not isinstance(path, str | os.PathLike):
            raise BlackwellError(f"Expected the path of a file; got {path!r:.60}.")
        self.path = self.name = os.fspath(path)
        """Messages give the ``name``, which may go on to say which part of the file is meant."""
        self.settings = settings or {}
        self.report = Findings()
        self.texts: Collection[str] | None = None
        """In a file that stores numbers as numbers, the cells that are text. Only they can have a decimal comma."""
        try:
            self.data = load(self.name, self.notes) if data is None else data
        except BlackwellError as error:
            error.args = (f"{self.name}: {error}",)
            raise

    @property
    def notes(self) -> list[str]:
        return self.report.notes

    def switch(self, setting: str) -> bool | None:
        """Whether the user has turned a setting on or off; None if neither."""
        return self.settings[setting] == "yes" if setting in self.settings else None

    def has_suffix(self, suffix: str) -> bool:
        """Whether the name ends so, before any suffix of compression. It counts only where the content leaves doubt."""
        return suffix in self.name.lower().split(".")[1:][-2:]

    def where(self, line: int | None) -> str:
        return f"{self.name}, line {line}" if line else self.name

    def error(self, line: int | None, message: str) -> BlackwellError:
        return BlackwellError(f"{self.where(line)}: {message}")

    def truncated(self, found: int, expected: int, things: str) -> BlackwellError:
        """The error for data that stops short of the header's count."""
        return self.error(
            self.last_line,
            f"the data ends after {found:,} of the {expected:,} {things} that the header announces, so the file "
            "looks truncated. Get a complete copy, or correct the header.",
        )

    def if_cut(self, line: int) -> str:
        """The end of a remedy for a line that is incomplete. Only the last line of a file can have been cut short."""
        return "; the file may be truncated" if line >= self.last_line else ""

    def doubt(self, line: int | None, subject: str, readings: Mapping[str, str]) -> Doubt:
        """The error for content with several readings, given each in words and as a ``format``."""
        choices = ", or ".join(f"{reading} (--format {format})" for reading, format in readings.items())
        return Doubt(f"{self.where(line)}: {subject} could be {choices}. Say which.", readings)

    def require_room(self, found: int, most: int, things: str) -> None:
        """Refuse content that would not fit in 4 GB of memory once it is read."""
        if found > most:
            raise self.error(
                None, f"the file has {found:,} {things}, and the limit for its format is {most:,}. Use a smaller one."
            )

    def expect(self, lines: Lines, count: int, things: str) -> None:
        """Check that there are as many ``things`` as the header says, given the line of each."""
        if len(lines) < count:
            raise self.truncated(len(lines), count, things)
        if len(lines) > count:
            raise self.error(lines[count], f"the data goes on after the header's {count:,} {things}. Correct either.")

    def scratch(self) -> Source:
        """A copy on which to try a reader without keeping its notes."""
        trial = copy.copy(self)
        trial.report = Findings()
        return trial

    def rewritten(self, text: str, **settings: str) -> Source:
        """This source with other text and more settings. What is noted of the one is noted of the other."""
        other = copy.copy(self)
        vars(other).pop("_line_ends", None)
        other.text, other.settings = text, {**settings, **self.settings}
        return other

    def holding(self, table: str, texts: Iterable[str]) -> Source:
        """This source with a ``table`` in CSV for its content, in which all cells but ``texts`` were numbers."""
        other = copy.copy(self)
        vars(other).pop("text", None)
        vars(other).pop("_line_ends", None)
        other.data, other.texts = table.encode(errors="replace"), frozenset(texts)
        return other

    def note_skipped(self, lines: Lines, what: str) -> None:
        if len(lines) == 1:
            self.notes.append(f"Skipped line {lines[0]} ({what}).")
        elif len(lines):
            self.notes.append(f"Skipped {len(lines):,} lines, the first at line {lines[0]} ({what}).")

    @cached_property
    def text(self) -> str:
        """The decoded content, with every line ending in a plain newline."""
        text = self._decode()
        if not text.isascii() or "\x1b" in text:
            text = normalized(_INVISIBLE.sub("", text))
        text = text.rstrip("\x1a\x00")
        for ending in ("\r\r\n", "\r\n", "\r"):
            text = text.replace(ending, "\n")
        if control := _CONTROL.search(text):
            raise self.error(
                text.count("\n", 0, control.start()) + 1,
                f"found the control character {control[0]!r}, so the file is binary or damaged. "
                "Save the instance as plain text (CSV, for a spreadsheet).",
            )
        if not text or text.isspace():
            raise self.error(None, "the file is empty. Give a file that holds an instance.")
        return text

    @property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def line(self, number: int) -> str:
        """The text of a line, counted from 1."""
        content, ends = self._line_ends
        return content[ends[number - 1] + 1 : ends[number]].decode(errors="replace")

    @cached_property
    def _line_ends(self) -> tuple[bytes, Indices]:
        content = f"\n{self.text}\n".encode(errors="replace")
        return content, np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.text.rstrip()))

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
