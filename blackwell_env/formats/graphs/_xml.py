"""XML, parsed so that no entity is expanded and each mistake has its line."""

from __future__ import annotations

import re
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from blackwell_env.formats.text._source import Source

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*>")


def parse_xml(source: Source, handler: ContentHandler) -> bytes:
    """Pass the file to ``handler``, and return it as UTF-8, now known to be well formed and free of entities."""
    from defusedxml import DefusedXmlException, sax

    # The text is decoded already, so a declared encoding no longer applies.
    content = _DECLARATION.sub(r"\1", source.text).encode(errors="replace")
    try:
        sax.parseString(content, handler)
    except SAXParseException as error:
        line = error.getLineNumber() or 1
        cause = f"the XML is not well formed ({error.getMessage()}). Correct it{source.if_cut(line)}."
        raise source.error(line, cause) from None
    except DefusedXmlException:
        cause = "XML entities and external references are never expanded. Remove the DOCTYPE and write the text out."
        raise source.error(source.line_at(max(source.text.find("<!DOCTYPE"), 0)), cause) from None
    return content
