"""GraphML. networkx's reader expands entities and does not keep line numbers, so this one uses defusedxml."""

from __future__ import annotations

import re
from dataclasses import dataclass
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from blackwell_env.formats.graphs._networks import Element, network_graph, without_groups
from blackwell_env.formats.graphs._xml import parse_xml
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._source import Source

START = re.compile(r"\s*<[?!]|.{0,2000}?<(?:\w+:)?graphml[\s>]", re.DOTALL)
_GROUP = "yfiles.foldertype"
_YED_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")


@dataclass
class _Key:
    name: str
    domain: str
    numeric: bool
    default: str | None = None


def read_graphml(source: Source) -> Graph:
    handler = _Handler(source)
    parse_xml(source, handler)
    nodes = without_groups(source, handler.nodes, handler.edges, _GROUP)
    return network_graph(source, nodes, handler.edges, handler.directed)


class _Handler(ContentHandler):
    """Collects the nodes and edges, those of nested graphs included."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.nodes: list[Element] = []
        self.edges: list[Element] = []
        self.directed = False
        self._keys: dict[str, _Key] = {}
        self._open: list[tuple[str, Element | _Key | None]] = []
        self._text: list[str] = []
        self._in_label = False
        self._graphs = 0
        self._position = Locator()

    @property
    def line(self) -> int:
        return max(self._position.getLineNumber() or 1, 1)

    def setDocumentLocator(self, locator: Locator) -> None:
        self._position = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        self._take_label(attrs.get("Text") if tag == "Label" else None)
        self._in_label = tag in _YED_LABELS
        self._text = []
        if not self._open and tag != "graphml":
            raise self.source.error(self.line, f"this XML is <{tag}>, not <graphml>. Export the graph as GraphML.")
        # Whatever stands inside <data> belongs to some program's extension.
        foreign = bool(self._open) and self._open[-1][0] in ("data", "")
        self._open.append(("", None) if foreign else (tag, self._start(tag, attrs)))

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:
        self._take_label(None)
        tag, subject = self._open.pop()
        parent = self._open[-1][1] if self._open else None
        text, self._text = "".join(self._text).strip(), []
        if tag == "default" and isinstance(parent, _Key):
            parent.default = text
        elif tag == "data" and isinstance(subject, _Key) and isinstance(parent, Element):
            _assign(parent, subject, text)

    def _take_label(self, given: str | None) -> None:
        """yEd keeps a label within the drawing of its node or edge, before any tags that style it."""
        if given or self._in_label:
            text = " ".join((given or "".join(self._text)).split())
            owner = next((subject for _, subject in reversed(self._open) if isinstance(subject, Element)), None)
            if text and owner and not {"label", "Label", "name"} & owner.texts.keys():
                owner.texts["label"] = text
        self._in_label = False

    def _start(self, tag: str, attrs: AttributesImpl) -> Element | _Key | None:
        if tag == "node":
            self.nodes.append(self._element(tag, attrs, ("id",)))
            return self.nodes[-1]
        if tag == "edge":
            self.edges.append(self._element(tag, attrs, ("source", "target")))
            return self.edges[-1]
        if tag == "key":
            key, numeric = attrs.get("id", ""), attrs.get("attr.type") in ("int", "long", "float", "double")
            return self._keys.setdefault(key, _Key(attrs.get("attr.name", key), attrs.get("for", "all"), numeric))
        if tag == "data":
            key = attrs.get("key", "")
            return self._keys.get(key) or _Key(key, "all", False)
        if tag == "hyperedge":
            raise self.source.error(self.line, "a hyperedge is not an edge of a graph. Replace it with plain edges.")
        if tag == "graph":
            self.directed |= attrs.get("edgedefault") == "directed"
            self._graphs += len(self._open) == 1
            if self._graphs > 1:
                raise self.source.error(self.line, "a second graph starts here. Keep one graph in each file.")
        return None

    def _element(self, tag: str, attrs: AttributesImpl, id_keys: tuple[str, ...]) -> Element:
        for name in id_keys:
            if name not in attrs:
                raise self.source.error(self.line, f"the {tag} has no {name}. Add it.")
        element = Element(self.line, tuple(attrs[name].strip() for name in id_keys))
        if _GROUP in attrs:
            element.texts[_GROUP] = attrs[_GROUP]
        for key in self._keys.values():
            if key.default and key.domain in (tag, "all"):
                _assign(element, key, key.default)
        return element


def _assign(element: Element, key: _Key, text: str) -> None:
    if text:
        element.texts[key.name] = text
        if key.numeric:
            element.numeric.add(key.name)
