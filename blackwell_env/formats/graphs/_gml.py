"""GML. networkx's reader refuses repeated edges and non-ASCII text, and does not keep line numbers."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from blackwell_env.formats.graphs._networks import Element, network_graph, without_groups
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._numbers import is_number
from blackwell_env.formats.text._source import Source, quoted

START = re.compile(r"^(?:[^\S\n]*|Creator .{0,200}\s)graph\s*\[", re.MULTILINE | re.IGNORECASE)
_TOKEN = re.compile(r'\n|(?:#|%|//).*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")


class _Entry(NamedTuple):
    line: int
    key: str
    value: str | list[_Entry]


def read_gml(source: Source) -> Graph:
    start = START.search(source.text)
    if start is None:
        raise source.error(1, 'found no "graph [", with which GML starts. Check the format.')
    graph = _parse(source, start.end())
    nodes = [_element(source, entry, ("id",)) for entry in graph if entry.key.lower() == "node"]
    edges = [_element(source, entry, ("source", "target")) for entry in graph if entry.key.lower() == "edge"]
    nodes = without_groups(source, nodes, edges, "isGroup")
    return network_graph(source, nodes, edges, any(entry[1:] == ("directed", "1") for entry in graph))


def _tokens(source: Source, start: int) -> Iterator[tuple[int, str]]:
    line = source.line_at(start)
    for match in _TOKEN.finditer(source.text, start):
        token = match[0]
        if token == '"':
            raise source.error(line, f"a quotation mark is never closed. Close it{source.if_cut(line)}.")
        if not token.startswith(("\n", "#", "%", "//")):
            yield line, token
        line += token.count("\n")


def _parse(source: Source, start: int) -> list[_Entry]:
    """The entries of the list that opens just before ``start``. No recursion, so that any depth is safe."""
    stack: list[list[_Entry]] = [[]]
    tokens = _tokens(source, start)
    for line, key in tokens:
        if key == "]":
            closed = stack.pop()
            if not stack:
                _check_end(source, tokens)
                return closed
            continue
        _, value = next(tokens, (line, None))
        if value is None:
            break
        if value == "]" or not (key[0].isalpha() or key[0] == "_"):
            raise source.error(line, f"expected a key and its value at {quoted(key)}. Quote any text that has spaces.")
        inner: list[_Entry] = []
        stack[-1].append(_Entry(line, key, inner if value == "[" else value))
        if value == "[":
            stack.append(inner)
    raise source.error(source.last_line, 'a "[" is never closed, so the file looks truncated. Get a complete copy.')


def _check_end(source: Source, tokens: Iterator[tuple[int, str]]) -> None:
    for line, token in tokens:
        if token in ("[", "]"):
            raise source.error(line, 'the graph is already closed. Remove any extra "]", and keep one graph a file.')


def _element(source: Source, entry: _Entry, id_keys: tuple[str, ...]) -> Element:
    element = Element(entry.line, ())
    for _, key, value in entry.value if isinstance(entry.value, list) else ():
        if isinstance(value, str):
            name = key.lower() if key.lower() in id_keys else key
            # Only whole entities: html.unescape would also turn the "&copy" of "cut&copy" into a sign.
            element.texts[name] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), value.strip('"'))
            if is_number(value):
                element.numeric.add(name)
    for key in id_keys:
        if key not in element.texts:
            raise source.error(entry.line, f"the {entry.key} has no {key}. Add it.")
    element.ids = tuple(element.texts.pop(key) for key in id_keys)
    return element
