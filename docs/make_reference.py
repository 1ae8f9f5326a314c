"""Make docs/reference.md from the docstrings. In the project's folder, run: python -m docs.make_reference"""

import ast
import math
import re
import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import griffe

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "reference.md"
PARTS = "games sets analysis planning arena envs view display formats solver toolkit typing"
MODULES = (
    "blackwell_env",
    *(f"blackwell_env.{part}" for part in PARTS.split()),
    "blackwell_agents",
    "blackwell_adversaries",
)
EXPORTED = {name for path in MODULES for name in import_module(path).__all__}
WIDTH = 100

INTRODUCTION = """\
# Reference

This page lists the public names of each package, with their signatures and docstrings. The other pages show how to use
them. Numbers of lemmas and theorems are arXiv's, and [Paper to code](paper.md) gives the published ones beside them.

It is made from the source by `python -m docs.make_reference`, so change a docstring and not this page.
"""


def reference() -> str:
    """The whole page."""
    loader = griffe.GriffeLoader(search_paths=[ROOT, ROOT / "agents", ROOT / "adversaries"], allow_inspection=False)
    for package in MODULES[0], *MODULES[-2:]:
        loader.load(package)
    index, sections = ["| package | names |", "| --- | --- |"], []
    for path in MODULES:
        module, names = loader.modules_collection[path], import_module(path).__all__
        index.append(f"| [`{path}`](#{path.replace('.', '')}) | {', '.join(f'`{name}`' for name in names)} |")
        sections += [f"## `{path}`", prose(module)]
        for name in names:
            sections += entry(name, module[name].final_target if module[name].is_alias else module[name])
    return "\n\n".join(filter(None, [INTRODUCTION.strip(), "\n".join(index), *sections])) + "\n"


def entry(name: str, thing: griffe.Object) -> Iterator[str]:
    yield f"### `{name}`"
    yield f"```text\n{declaration(name, thing)}\n```"
    yield prose(thing)
    if isinstance(thing, griffe.Class):
        listed = list(members(thing))
        yield "\n".join(bullet(name, member) for member in listed)
        if bare := sorted(stored(thing) - inherited(thing) - {member.name for member in listed}):
            yield f"It keeps the attribute{'s' * (len(bare) > 1)} " + ", ".join(f"`{one}`" for one in bare) + "."


def declaration(name: str, thing: griffe.Object) -> str:
    if isinstance(thing, griffe.Attribute):
        value = repr(getattr(import_module(thing.module.path), name)) if name.isupper() else thing.value
        return textwrap.fill(f"{name} = {value}", WIDTH, subsequent_indent="    ")
    if isinstance(thing, griffe.Function):
        return call(name, thing, thing.returns)
    bases = [base.name for base in thing.mro() if base.name in EXPORTED]
    heading = f"class {name}({bases[0]})" if bases else f"class {name}"
    builder = thing.all_members.get("__init__")
    # A dataclass's fields are listed as its members, and nobody builds "What a function returns".
    needless = builder is None or "dataclass" in thing.labels or prose(thing).startswith("What `")
    return heading if needless else f"{heading}\n{call(name, builder, None)}"


def call(name: str, function: griffe.Function, returns: object, width: float = WIDTH) -> str:
    """A signature, on one line if it fits."""
    parts, result = list(parameters(function)), f" -> {returns}" if returns else ""
    line = f"{name}({', '.join(parts)}){result}"
    return line if len(line) <= width else "\n".join([f"{name}(", *(f"    {part}," for part in parts), f"){result}"])


def parameters(function: griffe.Function) -> Iterator[str]:
    starred = False
    for parameter in function.parameters:
        if parameter.name in ("self", "cls") or not public(parameter.name):
            continue
        stars = {"variadic positional": "*", "variadic keyword": "**"}.get(parameter.kind.value, "")
        if parameter.kind is griffe.ParameterKind.keyword_only and not starred:
            yield "*"
        starred = starred or stars == "*" or parameter.kind is griffe.ParameterKind.keyword_only
        annotation = f": {parameter.annotation}" if parameter.annotation else ""
        default = "" if stars or parameter.default is None else f" = {value_of(parameter.default)}"
        yield stars + parameter.name + annotation + default


def value_of(default: object) -> str:
    """A default as the user would type it, and not as the name of a constant that only the source knows."""
    if isinstance(default, griffe.ExprName) and default.name.isupper():
        module, _, name = default.canonical_path.rpartition(".")
        return repr(getattr(import_module(module), name))
    return str(default)


def members(owner: griffe.Class) -> Iterator[griffe.Object]:
    """A class's public members that have something to show, with those from bases that have no entry of their own."""
    found = {}
    for source in *(base for base in reversed(owner.mro()) if base.name not in EXPORTED), owner:
        found |= source.members
    for name, member in found.items():
        typed = isinstance(member, griffe.Function) or getattr(member, "annotation", None)
        if (public(name) or name == "__call__") and (member.docstring or (typed and name not in inherited(owner))):
            yield member


def inherited(owner: griffe.Class) -> set[str]:
    return {name for base in owner.mro() if base.name in EXPORTED for name in base.members}


def stored(owner: griffe.Class) -> set[str]:
    """The public attributes that the constructor sets. Griffe misses those that are set several at a time."""
    builder = owner.members.get("__init__")
    nodes = ast.walk(ast.parse(builder.source if builder and builder.lineno else ""))
    set_here = (node for node in nodes if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
    return {node.attr for node in set_here if ast.unparse(node.value) == "self" and public(node.attr)}


def bullet(owner: str, member: griffe.Object) -> str:
    name = f"{owner}.{member.name}" if member.labels & {"classmethod", "staticmethod"} else member.name
    if isinstance(member, griffe.Function):
        heading = call(name, member, member.returns, math.inf)
    else:
        heading = f"{name}: {member.annotation}" if member.annotation else name
    words = re.sub(r"\n(?=.)", "\n  ", prose(member))
    return f"- `{heading}` — {words}" if words else f"- `{heading}`"


def prose(thing: griffe.Object) -> str:
    """A docstring as Markdown."""
    text = thing.docstring.value if thing.docstring else ""
    text = re.sub(r":(?:class|func|meth|attr|mod|data|exc):`~?", "`", text).replace("``", "`")
    text = re.sub(r"^=+ =.*\n(?:.+\n)*=+ =.*", lambda table: f"```text\n{table[0]}\n```", text, flags=re.MULTILINE)
    return re.sub(r"^([A-Z][a-z ]+):\n((?: {4}.*\n?)+)", section_of, text, flags=re.MULTILINE).strip()


def section_of(section: re.Match[str]) -> str:
    """An indented part of a docstring: the arguments as a table, and any other as a paragraph."""
    if section[1] != "Args":
        return f"**{section[1]}.** {textwrap.dedent(section[2]).strip()}\n\n"
    rows = ["| argument | meaning |", "| --- | --- |"]
    for names, meaning in re.findall(r"^ {4}(\S[^:]*):(.*(?:\n {8}.*)*)", section[2], re.MULTILINE):
        quoted = ", ".join(f"`{name}`" for name in names.split(", "))
        rows.append(f"| {quoted} | " + " ".join(meaning.split()).replace("|", r"\|") + " |")
    return "\n".join(rows) + "\n"


def public(name: str) -> bool:
    return not name.startswith("_")


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
