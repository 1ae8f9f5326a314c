"""The built-in strategies use nothing that a stranger's could not."""

import ast
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = sorted([*ROOT.glob("agents/**/*.py"), *ROOT.glob("adversaries/**/*.py")])


def private_uses(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("blackwell_env"):
            public = () if "._" in node.module else getattr(importlib.import_module(node.module), "__all__", ())
            yield from (f"{node.module}.{alias.name}" for alias in node.names if alias.name not in public)
        private = isinstance(node, ast.Attribute) and node.attr.startswith("_") and not node.attr.endswith("__")
        if private and node.attr != "_replace" and ast.unparse(node.value) not in ("self", "learner", "super()"):
            yield ast.unparse(node)


@pytest.mark.parametrize("file", SOURCES, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_a_strategy_uses_public_names_only(file):
    assert list(private_uses(file.read_text())) == []


def test_a_private_use_would_be_found():
    source = (
        "from blackwell_env._base.arrays import norm\nfrom blackwell_env.errors import unshifted\ngame.target._gauge(x)"
    )
    assert len(list(private_uses(source))) == 3
