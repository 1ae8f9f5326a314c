"""What GML and GraphML share: nodes with ids and attributes, and edges that refer to them."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from blackwell_env.formats._edges import Value, by_attribute, file_graph
from blackwell_env.formats._numbers import reals
from blackwell_env.formats._source import Source, counted, quoted
from blackwell_env.formats.problems import Graph


@dataclass
class Element:
    """A node or an edge, as the file has it."""

    line: int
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


def _labels(source: Source, nodes: list[Element]) -> tuple[str, ...]:
    """The nodes' labels or names, where these tell all of them apart; their ids otherwise."""
    for name in ("label", "Label", "name"):
        labels = [node.texts.get(name) or node.ids[0] for node in nodes]
        if any(name in node.texts for node in nodes):
            if len(set(labels)) == len(labels):
                return tuple(labels)
            source.notes.append(f"Some nodes share a {name}, so their ids are used as labels.")
            break
    return tuple(node.ids[0] for node in nodes)


def _weights(source: Source, edges: list[Element]) -> list[str]:
    for name in ("weight", "Weight", "value"):
        # Only "weight" must be a number; "value" is a weight by convention, when it is one.
        if any(name in (edge.numeric if name == "value" else edge.texts) for edge in edges):
            if missing := sum(name not in edge.texts for edge in edges):
                source.notes.append(f"Gave the weight 1 to {counted(missing, 'edge')} without one.")
            return [edge.texts.get(name, "1") for edge in edges]
    return ["1"] * len(edges)


def _value(node: Element, name: str) -> Value:
    text = node.texts[name]
    if name in node.numeric:
        for number in (int, float):
            try:
                return number(text)
            except ValueError:
                continue
    return text
