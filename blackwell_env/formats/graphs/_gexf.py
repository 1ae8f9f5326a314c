"""Gephi's GEXF, through networkx."""

from __future__ import annotations

import io
import re
from xml.etree import ElementTree
from xml.sax.handler import ContentHandler

from blackwell_env.formats.graphs._networks import networkx_graph, require_declared
from blackwell_env.formats.graphs._xml import parse_xml
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._source import Source

START = re.compile(r"\s*<.{0,2000}?(?<=<)(?:\w+:)?gexf[\s>/]", re.DOTALL)
_NAMESPACE = "http://www.gexf.net/1.2draft"
_NUMERIC = ("integer", "long", "short", "byte", "float", "double")
# The tags that hold a graph and its attributes, each with the facts that it may have. Times and styles are left out.
_KEPT = {
    "graph": ("defaultedgetype",),
    "attributes": ("class",),
    "attribute": ("id", "title", "type"),
    "node": ("id", "label"),
    "edge": ("source", "target", "weight", "label"),
    "attvalue": ("for", "value"),
    **dict.fromkeys(("gexf", "default", "nodes", "edges", "attvalues"), ()),
}


def read_gexf(source: Source) -> Graph:
    import networkx as nx

    root = ElementTree.fromstring(parse_xml(source, ContentHandler()))
    if any(graph.get("mode") == "dynamic" for graph in root.iterfind("{*}graph")):
        source.notes.append("The graph changes over time; all its nodes and edges were kept, with their last values.")
    try:
        ids = _plain(root)
        network = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    except (nx.NetworkXError, KeyError, TypeError, ValueError, RuntimeError) as error:
        raise source.error(None, f"cannot read this GEXF ({str(error)[:100]}). Export the graph again.") from None
    require_declared(source, network, ids)
    for _, facts in network.nodes(data=True):
        facts |= network.graph.get("node_default", {}) | facts
    return networkx_graph(source, network)


def _plain(root: ElementTree.Element) -> list[str | None]:
    """Rewrite any version of GEXF as the one that networkx reads, without what it refuses. Returns the nodes' ids."""
    ids = []
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        if tag == "attvalue":
            element.set("for", element.get("for") or element.get("id", ""))
            tag = tag if element.get("value") else "empty"
        element.tag = f"{{{_NAMESPACE}}}{tag}" if tag in _KEPT else "ignored"
        element.attrib = {name: element.attrib[name] for name in _KEPT.get(tag, ()) if name in element.attrib}
        if tag == "attribute":
            kind = element.get("type")
            element.set("title", element.get("title") or element.get("id", ""))
            element.set("type", "string" if kind not in _NUMERIC else "double" if kind in _NUMERIC[-2:] else "integer")
        if tag == "node":
            ids.append(element.get("id"))
    return ids
