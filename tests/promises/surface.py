"""The public surface of whichever blackwell-env is installed, as plain values.

`python tests/promises/surface.py FILE` writes it. Do that once for each release, and never again for the same one.
"""

import ast
import contextlib
import importlib
import inspect
import io
import json
import pkgutil
import sys
import tempfile
import textwrap
from pathlib import Path

PACKAGES = ("blackwell_env", "blackwell_agents", "blackwell_adversaries")
REQUIRED = "required"

# They run in this order in an empty folder, with --json.
COMMANDS = (
    "list",
    "play --rounds 3 --save a.run",
    "replay a.run",
    "check matrix",
    "check matrix --target=-1,-1",
    "inspect graph.txt",
    "inspect graph.txt --solve",
    "tournament --games matrix --agents leader --adversaries greedy --seeds 1 --rounds 3 --workers 1 --out t",
    "stress matrix --agent leader --rounds 5 --steps 64 --seeds 1",
    "play --rounds 3 --draw",
    "play matrix --target=-1,-1 --rounds 9 --play-on",
    "frontier matrix --seconds 1",
    "suggest --rounds 20 --effort 0.1",
    "sweep matrix --rounds 4,8 --adversaries press --seeds 1 --workers 1",
    "train matrix --against leader --steps 64 --rounds 5 --episode 5 --effort 0.1 --save a.policy",
)


def public_modules():
    for package in PACKAGES:
        root = Path(importlib.import_module(package).__file__).parent
        folders = [root, *(file.parent for file in root.glob("*/**/__init__.py"))]
        inside = (
            ".".join((package, *folder.relative_to(root).parts, module.name))
            for folder in folders
            for module in pkgutil.iter_modules([str(folder)])
        )
        yield from (name for name in (package, *inside) if "._" not in name)


def exports():
    """The names in each public module's `__all__`."""
    modules = {name: importlib.import_module(name) for name in sorted(public_modules())}
    return {name: list(module.__all__) for name, module in modules.items() if hasattr(module, "__all__")}


def parameters(function):
    """Each parameter as `name=default`, with the marks of a signature for those that go by keyword alone."""
    listed = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(entry.startswith("*") for entry in listed):
            listed.append("*")
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
        default = "" if parameter.default is parameter.empty else f"={shown(parameter.default)}"
        listed.append(stars + parameter.name + default)
    return listed


def shown(default):
    return default.__name__ if hasattr(default, "__name__") else repr(default)


def members(cls):
    """The public members that our own classes give `cls`, with the parameters of those that are methods."""
    names = set()
    for base in cls.__mro__:
        if base.__module__.startswith(PACKAGES):
            names |= {*vars(base), *vars(base).get("__annotations__", ()), *assigned_to_self(base)}
    protocols = {"__call__", "__iter__", "__len__", "__array__"}
    found = {name: getattr(cls, name, None) for name in sorted(names) if name[0] != "_" or name in protocols}
    return {
        name: parameters(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
        for name, member in found.items()
    }


def assigned_to_self(cls):
    tree = ast.parse(textwrap.dedent(inspect.getsource(cls)))
    stores = (node for node in ast.walk(tree) if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
    return {node.attr for node in stores if getattr(node.value, "id", None) == "self"}


def describe(thing):
    if not (inspect.isclass(thing) or inspect.isfunction(thing)):
        return {}
    try:
        described = {"parameters": parameters(thing)}
    except ValueError:  # a plain exception has no signature
        described = {}
    return described | ({"members": members(thing)} if inspect.isclass(thing) else {})


def definitions(exported):
    """Each exported thing once, under the first name that it has."""
    first = {}
    for module, names in exported.items():
        for name in names:
            thing = getattr(importlib.import_module(module), name)
            first.setdefault(id(thing), (f"{module}:{name}", describe(thing)))
    return dict(first.values())


def installed():
    import gymnasium

    from blackwell_env import available

    names = {kind: available(kind) for kind in ("game", "agent", "adversary")}
    return names | {"environment": sorted(name for name in gymnasium.registry if name.startswith("blackwell_env/"))}


def flags():
    """For each command, the default of each flag, and of each argument by its position."""
    import typer

    from blackwell_env.cli import app

    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        spelled = [(f"argument {at}", each) for at, each in enumerate(arguments, 1)]
        options = (each for each in command.params if each not in arguments)
        spelled += [(flag, each) for each in options for flag in (*each.opts, *each.secondary_opts)]
        found[name] = {flag: REQUIRED if each.required else each.default for flag, each in spelled}
    return found


def json_keys(commands):
    """The path to every key in each command's JSON. Run it in an empty folder."""
    from blackwell_env.cli import main

    Path("graph.txt").write_text("a b\nb c\n")
    found = {}
    for command in commands:
        with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
            main([*command.split(), "--json"])
        found[command] = sorted(set(paths(json.loads(printed.getvalue()))))
    return found


def paths(value, above=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield above + key
            yield from paths(inner, f"{above}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from paths(inner, above)


def write(file):
    exported = exports()
    surface = {"exports": exported, "definitions": definitions(exported), "installed": installed(), "flags": flags()}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        surface["json"] = json_keys(COMMANDS)
    # A line for each entry, so that the file can be read and searched.
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        for part, entries in surface.items()
    )
    Path(file).write_text("{\n" + "\n},\n".join(parts) + "\n}\n}\n")


if __name__ == "__main__":
    write(sys.argv[1])
