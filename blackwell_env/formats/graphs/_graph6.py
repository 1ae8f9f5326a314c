"""nauty's graph6 and sparse6, through networkx."""

from __future__ import annotations

import re

from blackwell_env.formats.graphs._networks import networkx_graph
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._numbers import header_count
from blackwell_env.formats.text._source import Source

_GRAPH = re.compile(r"(>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
# networkx takes about a kilobyte for each vertex and each edge.
_MOST_CHARACTERS = 300_000
_MOST_VERTICES = 500_000


def is_graph6(source: Source) -> bool:
    """Whether the file has the banner, or each line is as long as its first character says that it must be."""
    if source.text.lstrip().startswith((">>graph6<<", ">>sparse6<<")):
        return True
    codes = [_GRAPH.fullmatch(line.strip()) for line in source.text[: 2 * _MOST_CHARACTERS].strip().split("\n", 5)[:5]]
    return all(code and (code[2] or len(code[4]) == _length(_vertices(code[3])) > 0) for code in codes)


def read_graph6(source: Source) -> Graph:
    import networkx as nx

    source.require_room(len(source.text), _MOST_CHARACTERS, "characters")
    words = source.text.split()
    code = _GRAPH.fullmatch(words[0])
    if code is None:
        raise source.error(1, "this is not graph6 or sparse6, which have only the characters ? to ~. Check the format.")
    if len(words) > 1:
        raise source.error(None, f"this graph6 file holds {len(words):,} graphs, one a line. Keep one in each file.")
    vertices = header_count(source, str(_vertices(code[3])), 1, "vertices", most=_MOST_VERTICES)
    if not code[2] and len(code[4]) != _length(vertices):
        if len(code[4]) < _length(vertices):
            raise source.truncated(len(code[4]), _length(vertices), "characters")
        raise source.error(1, f"the line is too long for graph6 with {vertices:,} vertices. Get a sound copy.")
    decode = nx.from_sparse6_bytes if code[2] else nx.from_graph6_bytes
    return networkx_graph(source, decode("".join(code.groups()[1:]).encode()))


def _vertices(code: str) -> int:
    digits = code[2:] if len(code) == 8 else code[-3:]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _length(vertices: int) -> int:
    return -(-vertices * (vertices - 1) // 12)
