"""Lines of text to rows of cells: separators, quotes and comments."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from blackwell_env._base.progress import report
from blackwell_env.formats.text._numbers import all_numbers, is_number
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import MARKERS, Table
from blackwell_env.formats.text._workbook import UNSTORED

# A cell takes up to 140 bytes on its way into a problem.
MOST_CELLS = 24_000_000
_PIECE = 2**17
_SEPARATORS = "\t;,|"
_SAMPLE = 200
# "#python" may be a label; "# python" is a comment.
_TAG = re.compile(r"[-#%!*/]+\w")
_DIMACS_COMMENT = re.compile(r"\s*c(?:\s*$|\s+(?![-\d.\s]+$))")
_REMARK = re.compile(r"(?<=\s)(?:#|%|//)(?:\s|$)")
_REMARK_AFTER_NUMBERS = re.compile(r"([-+\d.,;|eE\s]*\d[\s;]+)(?:#|%|//)(?!\d+$).*")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.*|\S+)')

_UNCLEAN = re.compile(r"\n[ \t]*(?:[#%!*;`\n]|//|--|c\s)")
_SEPARATOR_LINE = re.compile(r'\A"?sep=[,;|\t]"?(?=\n)')
_IN_WORDS = bytes(byte > 32 and chr(byte) not in "\"'<>[]{},:;=/" for byte in range(256))

Line = tuple[int, str]


def read_table(source: Source, separator: str | None = None) -> Table:
    """Split a file into rows, at the ``separator`` that is given (" " for blanks), or set by the user, or found.

    A large file is split piece by piece. NumPy's parser takes each piece that is clean, with the same result.
    """
    pieces = list(_pieces(_SEPARATOR_LINE.sub("", source.text)))
    ends = [line for piece in dict.fromkeys((pieces[0], pieces[-1])) for line in _numbered(*piece)]
    plain, marked = _sort_lines(ends, dimacs=False)
    dimacs = 2 * sum(line.lstrip()[0].isdigit() for _, line in _sample(plain)) > len(_sample(plain))
    plain = [(number, line) for number, line in plain if not (dimacs and _DIMACS_COMMENT.match(line))]
    separator = separator or source.settings.get("separator")
    separator = separator or _find_separator([line for _, line in _sample(plain or _tagged(marked))])
    separator = None if separator == " " else separator
    if len(source.text) > MOST_CELLS:
        source.require_room(_count_cells(source.text, separator), MOST_CELLS, "cells")
    parts = []
    for at, piece in enumerate(pieces):
        clean = _split_clean(*piece, separator) if at else None
        parts.append(_split_any(source, _numbered(*piece), separator, dimacs) if clean is None else clean)
        report("reading", at + 1, len(pieces))
    if not any(parts):
        raise source.error(source.last_line, "the file has no data, only comments. Give a file with an instance.")
    start = next(part.lines[0] for part in parts if part)
    above = [line for number, line in marked if number < start]
    caption = _cells(above[-1].lstrip("".join(MARKERS) + " "), separator) if above else []
    return Table.joined(parts, separator, caption)


def split_words(line: str) -> list[str]:
    """A line's words. Quoted text is one word, and so is a dict at the end."""
    return [inner or word for inner, word in _WORD.findall(line)] if '"' in line or "{" in line else line.split()


def count_words(text: str) -> int:
    """How many runs of letters and digits the text has."""
    inside = np.frombuffer(text.encode(errors="replace").translate(_IN_WORDS), np.bool_)
    return int(np.count_nonzero(inside[1:] > inside[:-1])) + 1


def _count_cells(text: str, separator: str | None) -> int:
    return count_words(text) if separator is None else text.count(separator) + text.count("\n")


def _pieces(text: str) -> Iterator[Line]:
    """Runs of whole lines, each with the number of its first. None ends inside a quoted cell of a few lines."""
    start, number = 0, 1
    while start <= len(text):
        end = _line_end(text, start + _PIECE)
        for _ in range(100):
            if text.count('"', start, end) % 2 == 0:
                break
            end = _line_end(text, end + 1)
        yield number, text[start:end]
        start, number = end + 1, number + text.count("\n", start, end) + 1


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end


def _numbered(first: int, piece: str) -> list[Line]:
    return list(enumerate(piece.split("\n"), first))


def _sort_lines(lines: list[Line], dimacs: bool) -> tuple[list[Line], list[Line]]:
    """The lines of data, and those that start with a comment marker. In ``dimacs`` style, "c" starts a comment too."""
    plain: list[Line] = []
    marked: list[Line] = []
    for number, line in lines:
        if (text := line.strip()) and not (dimacs and _DIMACS_COMMENT.match(line)):
            (marked if text.startswith(MARKERS) and not _is_row(text) else plain).append((number, line))
    return plain, marked


def _tagged(marked: list[Line]) -> list[Line]:
    # networkx starts a file with the name of the script that wrote it, and then the time.
    if any(number == 2 and line.startswith("# GMT ") for number, line in marked[:2]):
        marked = marked[2:]
    return [(number, line) for number, line in marked if _TAG.match(line.lstrip())]


def _split_any(source: Source, lines: list[Line], separator: str | None, dimacs: bool) -> Table:
    plain, marked = _sort_lines(lines, dimacs)
    numbers, rows = _split(source, plain, separator)
    if labelled := _rows_among(_tagged(marked), rows, separator):
        remark = (
            "starts with a comment marker but was read as data, as were any like it; "
            "put a space after the marker to make it a comment."
        )
        if not any(note.endswith(remark) for note in source.notes):
            source.notes.append(f"Line {labelled[0][0]} {remark}")
        numbers, rows = _split(source, sorted(plain + labelled), separator)
    return Table.of(rows, numbers)


def _split_clean(first: int, piece: str, separator: str | None) -> Table | None:
    """The rows of a piece with no comment, no blank line and equally many cells in each row; None for any other."""
    piece = piece.rstrip("\n")
    if not piece.strip() or _UNCLEAN.search(f"\n{piece}") or any(mark in piece for mark in ("#", "%", "//")):
        return None
    if separator and any(odd in piece for odd in (f'{separator} "', f'" {separator}', "\n ")) and '"' in piece:
        return None
    if "{" in piece and separator is None:
        # networkx writes an edge's attributes as a dict at the end of its line. They are one cell.
        if '"' in piece or not piece.count(" {") == piece.count("{") == piece.count("}\n") + piece.endswith("}"):
            return None
        piece = f"{piece}\n".replace(" {", ' "{').replace("}\n", '}"\n')[:-1]
    lines = piece.split("\n")
    try:
        block = np.loadtxt(lines, object, comments=None, delimiter=separator, quotechar='"', ndmin=2)
    except ValueError:
        return None
    cells = block.ravel()
    if separator and any(blank in piece for blank in " \t".replace(separator, "")):
        cells[:] = list(map(str.strip, cells))
    if len(block) != len(lines) or not all(block[:, -1]):
        return None
    return Table.of_block(block, first)


def _is_row(text: str) -> bool:
    """Whether a marker starts a spreadsheet's error, or is a semicolon that closes an empty first cell."""
    if text.startswith(("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", UNSTORED)):
        return True
    return text[0] == ";" and ";" in text.lstrip(";") and not text.lstrip(";").startswith(" ")


def _sample(lines: list[Line]) -> list[Line]:
    return lines[:: len(lines) // _SAMPLE + 1] if len(lines) > _SAMPLE else lines


def _find_separator(lines: list[str]) -> str | None:
    lines = [line for line in lines if line.strip(_SEPARATORS + " ")]
    # Checked first, so that "1 2 0,5" is three numbers and not two cells.
    if 2 * _numeric_rows(lines, None) > len(lines):
        return "\t" if _is_tabbed(lines) else None
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    most = scores[best][0] and 2 * scores[best][0] >= len(lines)
    # A few rows of numbers can be outnumbered by the text above them.
    return best if most or _numeric_rows(lines, best) > max(_numeric_rows(lines, None), 1) else None


def _is_tabbed(lines: list[str]) -> bool:
    """Whether single tabs part all the cells, as programs write them. Then a cell may be empty, or hold blanks."""
    tabs = {line.count("\t") for line in lines[1:]}
    if len(tabs) != 1 or not 0 < lines[0].count("\t") >= max(tabs) - 1:
        return False
    return all(_cells(line, "\t") == line.split() for line in lines[1:]) or lines[0].count("\t") == max(tabs) > 3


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
        return split_words(line)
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
