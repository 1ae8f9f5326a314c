"""The source keeps the shape that docs/architecture.md describes."""

import ast
import tomllib
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "blackwell_env"


def floors():
    """Every package and module at the top, and the three floors of view/."""
    parts = [*PACKAGE.iterdir(), *(PACKAGE / "view").iterdir()]
    code = (part for part in parts if part.suffix == ".py" or (part / "__init__.py").is_file())
    return [part for part in code if part.name not in ("__init__.py", "view")]


def test_every_floor_is_in_the_table_and_in_the_contract():
    contract = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"][0]
    layers = {name for layer in contract["layers"] for name in layer.split(" | ")}
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    for floor in floors():
        path = floor.relative_to(PACKAGE).as_posix()
        assert path.removesuffix(".py").replace("/", ".") in layers
        assert f"`{path}{'/' * floor.is_dir()}`" in manual


def test_no_private_module_lies_loose_in_the_root():
    assert [file.name for file in PACKAGE.glob("_*.py")] == ["__init__.py"]


def test_a_class_name_means_one_thing():
    homes = defaultdict(list)
    for folder in (PACKAGE, ROOT / "agents", ROOT / "adversaries"):
        for file in folder.rglob("*.py"):
            for node in ast.parse(file.read_text(encoding="utf-8")).body:
                if isinstance(node, ast.ClassDef):
                    homes[node.name.lstrip("_")].append(file.name)
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
