"""Graphs in JSON, through networkx: node-link data and its dialects, and mappings from vertices to neighbours."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from blackwell_env.formats.graphs._networks import networkx_graph, require_declared
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._source import Source, quoted

# networkx takes about two kilobytes for each.
_MOST_ENTRIES = 1_500_000
_EDGES = ("links", "edges", "adjacency")
_IDS = ("id", "key", "name", "label")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))
# The keys under which Cytoscape, graphology and the JSON Graph Format keep the facts of a node or an edge.
_WRAPPERS = ("data", "attributes", "metadata")


def node_link_part(content: Any) -> dict[str, Any] | None:
    """The object that holds the nodes and the edges, if there is one."""
    if not isinstance(content, dict):
        return None
    if "nodes" not in content and "vertices" in content:
        content = {**content, "nodes": content["vertices"]}
    # Cytoscape may keep nodes and edges in one list.
    if isinstance(elements := content.get("elements"), list) and all(isinstance(one, dict) for one in elements):
        edges = [entry for entry in elements if "source" in _facts(entry)]
        return (
            {"nodes": [entry for entry in elements if "source" not in _facts(entry)], "edges": edges} if edges else None
        )
    for part in (content, content.get("elements"), content.get("graph")):
        if isinstance(part, dict) and isinstance(part.get("nodes"), list | dict) and part.keys() & _EDGES:
            return part
    return None


def read_node_link(source: Source, content: dict[str, Any]) -> Graph:
    import networkx as nx

    _require_room(source, content.values())
    try:
        nodes = _nodes(content["nodes"])
        ids = [node["id"] for node in nodes]
        edges = _edges(content, nodes)
        data = {"directed": bool(content.get("directed")), "multigraph": True, "nodes": nodes, "edges": edges}
        network = nx.node_link_graph(data, edges="edges")
    except (nx.NetworkXError, AttributeError, KeyError, TypeError, ValueError):
        cause = 'cannot read this node-link JSON. Give each node an "id", and each edge a "source" and a "target".'
        raise source.error(None, cause) from None
    require_declared(source, network, ids)
    return networkx_graph(source, network)


def read_neighbours(source: Source, content: dict[str, Any]) -> Graph:
    """For each vertex a list of its neighbours, or a mapping from each to a weight or to the edge's attributes."""
    import networkx as nx

    _require_room(source, content.values())
    network = nx.MultiGraph()
    network.add_nodes_from(content)
    for vertex, neighbours in content.items():
        for entry in neighbours.items() if isinstance(neighbours, dict) else neighbours:
            other, facts = entry if isinstance(entry, tuple | list) and len(entry) == 2 else (entry, {})
            if not isinstance(other, str | int):
                raise source.error(None, f"a neighbour of {quoted(vertex)} is no name. Give a list of names.")
            network.add_edges_from([(vertex, str(other), facts if isinstance(facts, dict) else {"weight": facts})])
    return networkx_graph(source, network)


def _require_room(source: Source, parts: Iterable[Any]) -> None:
    entries = sum(len(part) for part in parts if isinstance(part, list | dict))
    source.require_room(entries, _MOST_ENTRIES, "nodes and edges")


def _facts(entry: dict[str, Any]) -> dict[str, Any]:
    wrapped = (entry[key] for key in _WRAPPERS if isinstance(entry.get(key), dict))
    return {**next(wrapped, {}), **entry}


def _nodes(entries: list[Any] | dict[str, Any]) -> list[dict[str, Any]]:
    if isinstance(entries, dict):
        return [{**_facts(facts), "id": name} for name, facts in entries.items()]
    nodes = [_facts(entry) if isinstance(entry, dict) else {"id": entry} for entry in entries]
    key = next((key for key in _IDS if all(key in node for node in nodes)), None)
    ids = [str(node[key]) if key else str(at) for at, node in enumerate(nodes)]
    if key in ("name", "label") and len(set(ids)) < len(ids):
        ids = list(map(str, range(len(ids))))
    return [{**node, "id": name} for node, name in zip(nodes, ids, strict=True)]


def _edges(content: dict[str, Any], nodes: list[dict[str, Any]]) -> list[dict[str, Any]]:
    ids = [node["id"] for node in nodes]
    if "adjacency" in content:
        lists = zip(ids, content["adjacency"], strict=True)
        edges = [{**entry, "source": name, "target": entry["id"]} for name, entries in lists for entry in entries]
    else:
        edges = [_edge(entry) for entry in content["links" if "links" in content else "edges"]]
    ends = [edge[end] for edge in edges for end in _ENDS[0]]
    # D3 lets a link name a node by its place in the list.
    by_place = not set(map(str, ends)) <= set(ids) and all(type(end) is int and 0 <= end < len(ids) for end in ends)
    by_place &= not any(map(str.isdecimal, ids))
    for edge in edges:
        edge.pop("key", None)
        edge.update({end: ids[edge[end]] if by_place else str(edge[end]) for end in _ENDS[0]})
    return edges


def _edge(entry: Any) -> dict[str, Any]:
    if isinstance(entry, list):
        u, v, facts = entry if len(entry) == 3 else (*entry, {})
        return {**(facts if isinstance(facts, dict) else {"weight": facts}), "source": u, "target": v}
    facts = _facts(entry)
    u, v = next((ends for ends in _ENDS if ends[0] in facts), _ENDS[0])
    ends = {"source": facts.pop(u), "target": facts.pop(v)}
    # Once D3 has run, a link holds its nodes whole.
    return facts | {name: end["id"] if isinstance(end, dict) else end for name, end in ends.items()}
