"""Every example in the README and the docs runs, every link leads somewhere, and what is generated is up to date."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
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


def output_of(page, folder):
    (folder / "examples.py").write_text(as_script(page))
    done = subprocess.run([sys.executable, "examples.py"], cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("page", [page for page in PAGES[1:] if as_script(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    output_of(page, tmp_path)


def test_the_readmes_example_prints_what_it_shows(tmp_path):
    shown, printed = (
        {agent: float(scale) for agent, scale in re.findall(r"^(\w+) ends at scale ([\d.]+)$", text, re.MULTILINE)}
        for text in (PAGES[0].read_text(), output_of(PAGES[0], tmp_path))
    )
    assert len(shown) == 3 and printed == pytest.approx(shown, abs=0.03)


def anchors_of(page):
    """The names that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"(?ms)^```.*?^```", "", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(file):
    for path, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", file.read_text()):
        place = file.parent / path if path else file
        if not place.exists() or (anchor and anchor not in anchors_of(place)):
            yield f"{path}#{anchor}"


@pytest.mark.parametrize("file", PAGES + NOTEBOOKS, ids=lambda file: file.name)
def test_links_test_names_and_files_exist(file):
    assert list(broken_links(file)) == []
    tests = "".join(test.read_text() for test in ROOT.glob("tests/**/*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", file.read_text()) if f"def {name}(" not in tests] == []
    sources = re.findall(r"`((?:blackwell_env|tests|agents|adversaries)/[\w/]+(?:\.py|/))`", file.read_text())
    assert [source for source in sources if not (ROOT / source).exists()] == []


def test_a_broken_link_would_be_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A `good` one\n[a](#a-good-one) [b](page.md#a-bad-one) [c](lost.md)")
    assert list(broken_links(page)) == ["page.md#a-bad-one", "lost.md#"]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}) |" not in readme] == []


def test_the_reference_is_up_to_date():
    maker = runpy.run_path(ROOT / "docs" / "make_reference.py")
    stored = maker["PAGE"].read_text(encoding="utf-8")
    assert stored.splitlines() == maker["reference"]().splitlines(), "run: make reference"


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_the_notebook_runs_and_bears_out_its_prose(file):
    notebook = runpy.run_path(ROOT / "notebooks" / "remake.py")["executed"](file)
    assert notebook.cells[-1].source.startswith("assert "), "end a notebook with the claims of its prose"


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_the_stored_notebook_is_small_and_shows_its_results(file):
    cells = [cell for cell in nbformat.read(file, as_version=4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1)), "run: make notebooks"
    outputs = [output for cell in cells for output in cell.outputs]
    assert any("image/png" in output.get("data", ()) for output in outputs)
    assert not any(output.output_type == "error" or output.get("name") == "stderr" for output in outputs)
    assert not re.search(r"vnd\.jupyter\.widget|site-packages|\s/(tmp|home|root|Users)/", file.read_text())
    assert file.stat().st_size < 200_000
