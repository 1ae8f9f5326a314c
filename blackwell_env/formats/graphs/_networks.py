"""What GML, GraphML and their like share: nodes with ids and attributes, and edges that refer to them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from blackwell_env._base.text import counted
from blackwell_env.formats.graphs._edges import WEIGHTS, by_attribute, file_graph
from blackwell_env.formats.problems import Graph, Value
from blackwell_env.formats.text._numbers import is_number, reals
from blackwell_env.formats.text._source import Source, listed, quoted
from blackwell_env.formats.text._table import column_name, find_column


@dataclass(slots=True)
class Element:
    """A node or an edge, as the file has it."""

    line: int
    """0 where a library has read the file."""
    ids: tuple[str, ...]
    """A node's own id, or those of an edge's two ends."""
    texts: dict[str, str] = field(default_factory=dict)
    numeric: set[str] = field(default_factory=set)
    """The attributes that the file marks as numbers."""


def network_graph(source: Source, nodes: list[Element], edges: list[Element], directed: bool) -> Graph:
    if not nodes:
        raise source.error(source.last_line, "the graph has no nodes. Give a file with at least one.")
    position: dict[str, int] = {}
    for at, node in enumerate(nodes):
        if position.setdefault(node.ids[0], at) != at:
            raise source.error(node.line, f"a second node has the id {quoted(node.ids[0])}. Give each its own.")
    for edge in edges:
        if unknown := [end for end in edge.ids if end not in position]:
            raise source.error(
                edge.line, f"the edge ends at {quoted(unknown[0])}, which is no node's id. Add the node."
            )
    if directed:
        source.notes.append("The graph is directed; the directions were dropped.")
    pairs = np.array([position[end] for edge in edges for end in edge.ids], np.int64).reshape(-1, 2)
    lines = [edge.line for edge in edges]
    weights = reals(source, _weights(source, edges), lines, "edge's weight")
    attributes = by_attribute([{name: _value(node, name) for name in node.texts} for node in nodes])
    return file_graph(source, _labels(source, nodes), pairs, weights, lines, attributes)


def without_groups(source: Source, nodes: list[Element], edges: list[Element], mark: str) -> list[Element]:
    """Without the frames that yEd draws round nodes and saves as nodes with a ``mark``, unless an edge ends at one."""
    groups = {node.ids[0] for node in nodes if node.texts.pop(mark, "0") != "0"}
    if groups and (groups := groups.difference(end for edge in edges for end in edge.ids)):
        source.notes.append(f"Dropped {counted(len(groups), 'frame')} that only group other nodes.")
    return [node for node in nodes if node.ids[0] not in groups]


def require_declared(source: Source, nodes: Iterable[object], ids: Sequence[object]) -> None:
    """Refuse what networkx lets pass: it merges nodes of one id, and makes up those that only an edge names."""
    if len(set(ids)) < len(ids):
        raise source.error(None, "two nodes have the same id. Give each its own.")
    if unknown := set(nodes).difference(ids):
        raise source.error(
            None, f"an edge ends at {quoted(min(map(str, unknown)))}, which is no node's id. Add the node."
        )


def networkx_graph(source: Source, network: Any) -> Graph:
    """The graph of what one of networkx's readers has made of a file."""
    nodes = [_element((node,), facts) for node, facts in network.nodes(data=True)]
    edges = [_element((u, v), facts) for u, v, facts in network.edges(data=True)]
    source.texts = {text for edge in edges for name, text in edge.texts.items() if name not in edge.numeric}
    return network_graph(source, nodes, edges, network.is_directed())


def _element(ids: tuple[object, ...], facts: Mapping[object, object]) -> Element:
    plain = {str(name): value for name, value in facts.items() if isinstance(value, str | int | float) and value != ""}
    numeric = {name for name, value in plain.items() if not isinstance(value, str | bool)}
    return Element(0, tuple(map(str, ids)), {name: str(value) for name, value in plain.items()}, numeric)


def _labels(source: Source, nodes: list[Element]) -> tuple[str, ...]:
    """The nodes' labels or names, where these tell all of them apart; their ids otherwise."""
    chosen = source.settings.get("label")
    if chosen is not None and chosen != "id":
        chosen = _attribute(source, nodes, chosen, "nodes")
    for name in ("label", "Label", "name") if chosen is None else (chosen,):
        labels = [node.texts.get(name) or node.ids[0] for node in nodes]
        if any(name in node.texts for node in nodes):
            if len(set(labels)) == len(labels):
                return tuple(labels)
            source.notes.append(f"Some nodes share a {name}, so their ids are used as labels.")
            break
    return tuple(node.ids[0] for node in nodes)


def _weights(source: Source, edges: list[Element]) -> list[str]:
    name = _weight_name(source, edges)
    if name is None:
        return ["1"] * len(edges)
    if missing := sum(name not in edge.texts for edge in edges):
        source.notes.append(f"Gave the weight 1 to {counted(missing, 'edge')} without one.")
    return [edge.texts.get(name, "1") for edge in edges]


def _weight_name(source: Source, edges: list[Element]) -> str | None:
    if (chosen := source.settings.get("weight")) is not None:
        return None if chosen.lower() in ("none", "no") else _attribute(source, edges, chosen, "edges")
    names = _names(edges)
    # Only "weight" must be a number. The other names mark a weight by convention, where they hold numbers.
    for name in ("weight", "Weight"):
        if name in names:
            return name
    if any("value" in edge.numeric for edge in edges):
        return "value"
    numeric = [name for name in names if all(is_number(edge.texts.get(name, "1")) for edge in edges)]
    numeric = [name for name in numeric if column_name(name) not in ("id", "key", "edgeid", "networkxkey", "index")]
    if (at := find_column(numeric, WEIGHTS)) is not None:
        source.notes.append(f"The edges' attribute {quoted(numeric[at])} was read as their weight.")
        return numeric[at]
    if numeric:
        source.notes.append(
            f"Ignored the edges' {listed(numeric)}. To use one as the weight, give --format weight=NAME."
        )
    return None


def _names(elements: list[Element]) -> list[str]:
    return list(dict.fromkeys(name for element in elements for name in element.texts))


def _attribute(source: Source, elements: list[Element], name: str, things: str) -> str:
    names = _names(elements)
    at = names.index(name) if name in names else find_column(names, [column_name(name)])
    if at is None:
        raise source.error(
            None, f"the {things} have no attribute {quoted(name)}. They have: {listed(names) or 'none'}."
        )
    return names[at]


def _value(node: Element, name: str) -> Value:
    text = node.texts[name]
    if name in node.numeric:
        for number in (int, float):
            try:
                return number(text)
            except ValueError:
                continue
    return text
