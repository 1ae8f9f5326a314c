"""Lines of text to rows of cells: separators, quotes and comments."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from blackwell_env.formats._numbers import all_numbers, is_number
from blackwell_env.formats._source import Source

MARKERS = ("#", "%", "//", "!", "--", "*", ";", "```")
_SEPARATORS = "\t;,|"
_SAMPLE = 200
# "#python" may be a label; "# python" is a comment.
_TAG = re.compile(r"[-#%!*/]+\w")
_DIMACS_COMMENT = re.compile(r"\s*c(?:\s*$|\s+(?![-\d.\s]+$))")
_REMARK = re.compile(r"(?<=\s)(?:#|%|//)(?:\s|$)")
_REMARK_AFTER_NUMBERS = re.compile(r"([-+\d.,;|eE\s]*\d[\s;]+)(?:#|%|//)(?!\d+$).*")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.*|\S+)')

Line = tuple[int, str]


@dataclass(frozen=True)
class Table:
    """The rows that hold data, each with its line number. Empty cells at the end of a row are dropped."""

    lines: list[int]
    rows: list[list[str]]
    separator: str | None
    """None for blanks."""
    caption: list[str]
    """The cells of the comment just above the first row, where some programs put the column names."""

    def after(self, count: int) -> Table:
        return Table(self.lines[count:], self.rows[count:], self.separator, [])

    def without(self, lines: set[int]) -> Table:
        kept = [at for at, line in enumerate(self.lines) if line not in lines]
        return Table([self.lines[at] for at in kept], [self.rows[at] for at in kept], self.separator, self.caption)

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def cells(self) -> tuple[list[str], list[int]]:
        """Every cell in reading order, and the line of each."""
        lines = [line for line, row in zip(self.lines, self.rows, strict=True) for _ in row]
        return [cell for row in self.rows for cell in row], lines

    def usual_width(self) -> int:
        """The commonest number of cells in a row. Ties go to later rows, since titles come first."""
        return Counter(map(len, reversed(self.rows))).most_common(1)[0][0]

    def title_rows(self) -> int:
        """How many rows stand above the first that is all numbers."""
        return next((at for at, row in enumerate(self.rows) if all_numbers(row)), len(self.rows))


def numbers_in(row: list[str]) -> list[str]:
    """``row`` without a remark after its values. A cell such as "2x" is a damaged value, and stays."""
    end = next((at for at, cell in enumerate(row) if cell[:1].isalpha() or cell.startswith(("(", *MARKERS))), None)
    return row if end is None or row[end].lower() in ("nan", "inf", "na") or end == 0 else row[:end]


def column_name(cell: str) -> str:
    """A header cell without its case, punctuation or unit."""
    return re.sub(r"[(\[][^(\[]*[)\]]$|[\W_]", "", cell.lower())


def find_column(header: Sequence[str], names: Iterable[str]) -> int | None:
    """The column with the earliest of ``names``."""
    found = [column_name(cell) for cell in header]
    return next((found.index(name) for name in names if name in found), None)


def read_table(source: Source) -> Table:
    """Split a file into rows, whatever its separator."""
    plain: list[Line] = []
    marked: list[Line] = []
    for number, line in enumerate(source.lines, 1):
        if text := line.strip():
            (marked if text.startswith(MARKERS) and not _is_row(text) else plain).append((number, line))
    if 2 * sum(line.lstrip()[0].isdigit() for _, line in _sample(plain)) > len(_sample(plain)):
        plain = [(number, line) for number, line in plain if not _DIMACS_COMMENT.match(line)]
    tagged = [(number, line) for number, line in marked if _TAG.match(line.lstrip())]
    separator = _find_separator([line for _, line in _sample(plain or tagged)])
    numbers, rows = _split(source, plain, separator)
    if labelled := _rows_among(tagged, rows, separator):
        source.notes.append(
            f"Line {labelled[0][0]} starts with a comment marker but was read as data, as were any like it; "
            "put a space after the marker to make it a comment."
        )
        numbers, rows = _split(source, sorted(plain + labelled), separator)
    if not rows:
        raise source.error(source.last_line, "the file has no data, only comments. Give a file with an instance.")
    above = [line for number, line in marked if number < numbers[0]]
    caption = _cells(above[-1].lstrip("".join(MARKERS) + " "), separator) if above else []
    return Table(numbers, rows, separator, caption)


def numeric_table(source: Source, table: Table) -> Table:
    """``table`` without the title above its numbers."""
    titles = table.title_rows()
    if titles == len(table.rows):
        raise source.error(table.lines[0], "expected a line of numbers, and the file has none. Check the format.")
    source.note_skipped(table.lines[:titles], "a title")
    return table.after(titles)


def _is_row(text: str) -> bool:
    """Whether a leading semicolon closes an empty first cell, rather than opening a comment."""
    return text[0] == ";" and ";" in text.lstrip(";") and not text.lstrip(";").startswith(" ")


def _sample(lines: list[Line]) -> list[Line]:
    return lines[:: len(lines) // _SAMPLE + 1] if len(lines) > _SAMPLE else lines


def _find_separator(lines: list[str]) -> str | None:
    lines = [line for line in lines if line.strip(_SEPARATORS + " ")]
    # Checked first, so that "1 2 0,5" is three numbers and not two cells.
    if 2 * _numeric_rows(lines, None) > len(lines):
        return None
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    most = scores[best][0] and 2 * scores[best][0] >= len(lines)
    # A few rows of numbers can be outnumbered by the text above them.
    return best if most or _numeric_rows(lines, best) > max(_numeric_rows(lines, None), 1) else None


def _numeric_rows(lines: list[str], separator: str | None) -> int:
    return sum(len(row := _cells(line, separator)) > 1 and all_numbers(row) for line in lines)


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """How many lines the separator splits, and how many of them into the same number of cells."""
    widths = Counter(width for line in lines if (width := len(_cells(line, separator))) > 1)
    return widths.total(), max(widths.values(), default=0)


def _cells(line: str, separator: str | None) -> list[str]:
    """One line's cells, judged without its neighbours."""
    line = _without_remark(line, separator)
    if separator is None:
        return [inner or word for inner, word in _WORD.findall(line)] if '"' in line or "{" in line else line.split()
    if line.rstrip().endswith("}") and separator not in line.partition("{")[0]:
        return [line]
    try:
        return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
    except csv.Error:
        return [line]


def _without_remark(line: str, separator: str | None) -> str:
    if "#" not in line and "%" not in line and "//" not in line:
        return line
    if numbers := _REMARK_AFTER_NUMBERS.fullmatch(line):
        return numbers[1]
    remark = _REMARK.search(line)
    if remark is None or '"' in line:
        return line
    before = line[: remark.start()]
    # Between separators, "Room # 5" is a label; only a number is surely over where the marker starts.
    return before if separator is None or is_number(before.rpartition(separator)[2].strip()) else line


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split(source: Source, lines: list[Line], separator: str | None) -> tuple[list[int], list[list[str]]]:
    if separator is None:
        pairs = [(number, _cells(line, None)) for number, line in lines]
    else:
        pairs = _records(source, lines, separator)
    return [number for number, row in pairs if row], [row for _, row in pairs if row]


def _records(source: Source, lines: list[Line], separator: str) -> list[tuple[int, list[str]]]:
    """Rows under the CSV rules, by which a quoted cell may span lines."""
    padding = re.compile(f'" +(?={re.escape(separator)}|$)')
    texts = (_without_remark(line, separator) + "\n" for _, line in lines)
    reader = csv.reader(
        (padding.sub('"', text) if '" ' in text else text for text in texts),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    records, start = [], 0
    try:
        for cells in reader:
            records.append((lines[start][0], _trimmed(cells)))
            start = reader.line_num
    except csv.Error as error:
        raise source.error(lines[start][0], f"cannot split the line ({error}). Check its quotation marks.") from None
    return records


def _rows_among(tagged: list[Line], rows: list[list[str]], separator: str | None) -> list[Line]:
    """The lines such as "#python,#java" that are shaped like the rows around them, in a table of names."""
    if not tagged or (rows and 2 * sum(is_number(row[0]) for row in rows) >= len(rows)):
        return []
    widths = set(map(len, rows)) or {2, 3}
    return [(number, line) for number, line in tagged if len(_cells(line, separator)) in widths]
