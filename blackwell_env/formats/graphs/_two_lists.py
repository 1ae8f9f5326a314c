"""A list of nodes and then a list of edges: GUESS's GDF, which Gephi writes, and the TGF that yEd writes."""

from __future__ import annotations

import re

from blackwell_env._base.text import counted
from blackwell_env.formats.graphs._networks import Element, network_graph
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._numbers import is_number
from blackwell_env.formats.text._source import Source

GDF_START = re.compile(r"^[^\S\n]*(?:node|edge)def[^\S\n]*>", re.MULTILINE | re.IGNORECASE)
_GDF_CELL = re.compile(r"""\s*(?:"((?:[^"]|"")*)"|'(.{0,1000}?)'|([^,]*?))\s*,""")
_GDF_NUMERIC = re.compile(r"\s(?:int|integer|tinyint|bigint|long|float|double|real)\b", re.IGNORECASE)
_TGF_DIVIDER = re.compile(r"^[^\S\n]*#[^\S\n]*$", re.MULTILINE)


def read_gdf(source: Source) -> Graph:
    nodes: list[Element] = []
    edges: list[Element] = []
    elements, columns = nodes, []
    for number, line in enumerate(source.lines, 1):
        if heading := GDF_START.match(line):
            elements = nodes if "node" in heading[0].lower() else edges
            columns = _gdf_cells(re.sub(r"\([\d,\s]*\)", "", line[heading.end() :]))
        elif line.strip() and columns and not line.lstrip().startswith("# "):
            elements.append(_gdf_element(source, number, line, columns, ids=1 if elements is nodes else 2))
    known = {node.ids[0] for node in nodes}
    unlisted = {end: Element(edge.line, (end,)) for edge in edges for end in edge.ids if end not in known}
    if unlisted and nodes:
        source.notes.append(f"Added {counted(len(unlisted), 'node')} that only the edges name.")
    directed = any(edge.texts.get("directed", "").lower() == "true" for edge in edges)
    return network_graph(source, [*nodes, *unlisted.values()], edges, directed)


def _gdf_cells(line: str) -> list[str]:
    return [double.replace('""', '"') or single or bare for double, single, bare in _GDF_CELL.findall(f"{line},")]


def _gdf_element(source: Source, number: int, line: str, columns: list[str], ids: int) -> Element:
    cells = _gdf_cells(line)
    if len(cells) < ids or not all(cells[:ids]):
        raise source.error(number, f"the line lacks the name of a node. Complete it{source.if_cut(number)}.")
    if any(cells[len(columns) :]):
        cause = f"the line has {len(cells)} cells for {len(columns)} columns. Put quotes round text that has commas."
        raise source.error(number, cause)
    element = Element(number, tuple(cells[:ids]))
    for column, cell in zip(columns[ids:], cells[ids:], strict=False):
        if cell and column:
            name = re.sub(r"\s+(?:varchar|boolean|text)\b.*", "", _GDF_NUMERIC.split(column)[0], flags=re.IGNORECASE)
            element.texts[name] = cell
            if _GDF_NUMERIC.search(column):
                element.numeric.add(name)
    return element


def is_tgf(source: Source) -> bool:
    """Whether a lone "#" parts lines that each start with a new id from lines that start with two of those."""
    divider = _TGF_DIVIDER.search(source.text, 0, 2**20) if "#" in source.text else None
    if divider is None:
        return False
    ids = [line.split()[0] for line in source.text[: divider.start()].split("\n") if line.strip()]
    below = source.text[divider.end() : divider.end() + 2**16].split("\n")
    edges = [line.split()[:2] for line in below[:100] if line.strip()]
    known = set(ids)
    if not edges or len(known) < len(ids) or not all(len(edge) == 2 and known.issuperset(edge) for edge in edges):
        return False
    # If what follows each id is an id too, the lines above are edges, and the "#" is an empty comment.
    labels = [line.split()[1:2] for line in source.text[: divider.start()].split("\n") if line.strip()]
    return not all(label and label[0] in known and label[0] != own for label, own in zip(labels, ids, strict=True))


def read_tgf(source: Source) -> Graph:
    nodes: list[Element] = []
    edges: list[Element] = []
    elements, ids = nodes, 1
    for number, line in enumerate(source.lines, 1):
        row = line.strip().split(maxsplit=ids)
        if row == ["#"]:
            elements, ids = edges, 2
        elif len(row) >= ids:
            label = row[ids] if len(row) > ids else ""
            name = "weight" if ids == 2 and is_number(label) else "label"
            elements.append(Element(number, tuple(row[:ids]), {name: label} if label else {}))
        elif row:
            raise source.error(number, f"expected the two ends of an edge. Complete the line{source.if_cut(number)}.")
    return network_graph(source, nodes, edges, directed=False)
