"""Every example in the README and the docs runs, every link leads somewhere, and every notebook executes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ENVIRONMENT = os.environ | {
    "MPLBACKEND": "agg",
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}


def as_script(page):
    """The page's Python blocks, and between them its `blackwell` commands. `blackwell live` has tests of its own."""
    lines = []
    for language, block in re.findall(r"^```(python|sh)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE):
        if language == "python":
            lines.append(block)
            continue
        for command in block.replace("\\\n", " ").splitlines():
            if command.startswith("blackwell") and not command.startswith("blackwell live"):
                lines.append(f"__import__('subprocess').run({command!r}, shell=True, check=True)")
    return "\n".join(lines)


@pytest.mark.parametrize("page", [page for page in PAGES if as_script(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    (tmp_path / "examples.py").write_text(as_script(page))
    done = subprocess.run(
        [sys.executable, "examples.py"], cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_test_names_exist(page):
    text = page.read_text()
    assert [
        link for link in re.findall(r"\]\((?!http|#)([^)#]+)[^)]*\)", text) if not (page.parent / link).exists()
    ] == []
    tests = "".join(file.read_text() for file in ROOT.glob("tests/**/*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", text) if f"def {name}(" not in tests] == []


@pytest.mark.parametrize("file", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda file: file.stem)
def test_the_notebook_runs(file, tmp_path):
    notebook = nbformat.read(file, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "store notebooks without their outputs"
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert any(cell.get("outputs") for cell in notebook.cells)
