"""The modules and styles under web/, as the single texts that a widget and an HTML file take. Nothing is built."""

from __future__ import annotations

import json
import posixpath
import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent
_IMPORT = re.compile(r'\bfrom "(\.[^"]+)";')
# A module that is given as text has no address from which to import others, so each is first given a blob's.
_LOADER = """const addresses = {};
for (const [name, source] of %s) {
  const linked = source.replace(/from "module:([^"]+)"/g, (_, other) => `from "${addresses[other]}"`);
  addresses[name] = addresses.entry = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
}
const entry = await import(addresses.entry);
Object.values(addresses).forEach((address) => URL.revokeObjectURL(address));
export default entry.default;
"""


@cache
def script(entry: str) -> str:
    """One module with the default export of ``entry``, a path from this folder, and all that it imports."""
    sources: dict[str, str] = {}

    def gather(name: str) -> None:
        def link(found: re.Match[str]) -> str:
            other = posixpath.normpath(posixpath.join(posixpath.dirname(name), found[1]))
            gather(other)
            return f'from "module:{other}";'

        if name not in sources:
            sources[name] = _IMPORT.sub(link, (_ROOT / name).read_text(encoding="utf-8"))

    gather(entry)
    return _LOADER % in_script(list(sources.items()))


@cache
def styles(folder: str = "web/styles") -> str:
    """All the style sheets in a folder."""
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted((_ROOT / folder).glob("*.css")))


def in_script(value: object) -> str:
    """JSON that can stand inside a script element, whatever text it holds."""
    return json.dumps(value, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
