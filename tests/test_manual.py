"""Every example in the manual runs and prints what is shown, every link leads somewhere, and nothing is stale."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from blackwell_env import make_game
from blackwell_env.arena import search_plans

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
ENVIRONMENT = os.environ | {
    "MPLBACKEND": "agg",
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}
BLOCKS = re.compile(r"^```(python|sh|text)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.DOTALL | re.MULTILINE)
FIGURE = re.compile(r"\d[\d,]*(?:\.\d+)?")
END = "<end of block>"


def examples(page):
    """The page's Python blocks and `blackwell` commands, each with the output that is shown right below it, if any."""
    if page.name == "reference.md":
        return
    for language, block, shown in BLOCKS.findall(page.read_text(encoding="utf-8")):
        if language == "sh":  # `blackwell live` has tests of its own
            commands = re.findall(r"(?m)^blackwell (?!live).*", block.replace("\\\n", " "))
            block = "\n".join(f"__import__('subprocess').run({one!r}, shell=True, check=True)" for one in commands)
        if block and language != "text":
            yield block, shown


def differences(shown, printed):
    """The manual may show the first part alone. Figures may differ a little, since machines round differently."""
    words = ["".join(FIGURE.sub("#", text).split()) for text in (shown, printed)]
    if not words[1].startswith(words[0]):
        return [(shown, printed)]
    figures = ([float(figure.replace(",", "")) for figure in FIGURE.findall(text)] for text in (shown, printed))
    return [(old, new) for old, new in zip(*figures, strict=False) if abs(old - new) > 0.03 * old + 0.005]


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, tmp_path):
    blocks, outputs = zip(*examples(page), strict=True)
    (tmp_path / "examples.py").write_text(f"\nprint({END!r})\n".join(blocks), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-u", "examples.py"], cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    for shown, printed in zip(outputs, done.stdout.split(END), strict=True):
        assert differences(shown, printed) == []


def test_a_stale_output_would_be_found():
    assert differences("scale 1.04\nof 1,000", "scale 1.05 of 1,000 rounds") == []
    assert differences("scale 1.04", "scale 1.2") == [(1.04, 1.2)] and differences("scale 1", "bound 1")


def test_the_table_of_built_in_games_is_the_codes():
    """The searches against the agents with a guarantee take too long for every run. The README's example has two."""
    rows = re.findall(
        r"(?m)^\| `([\w-]+)` \| ([\d., ]+) \| ([\d.]+) \| ([\d.]+) \|", (ROOT / "docs/games.md").read_text()
    )
    assert len(rows) >= 9
    for name, *shown in rows:
        game = make_game(name)
        figures = *game.ceilings(), game.guaranteed_scale, search_plans(game, "constant", effort=0).best.scale
        assert differences(" ".join(shown).replace(",", ""), " ".join(map(str, figures))) == [], name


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
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme.partition("## Manual")[2]] == []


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
