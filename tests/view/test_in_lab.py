"""The dashboard in a notebook, in JupyterLab and Notebook 7, in Chromium at the size of a laptop."""

import base64
import io
import re

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from view import visit

pytestmark = [pytest.mark.browser, pytest.mark.slow]

SOURCE = """import ipywidgets
from blackwell_env.view import Dashboard

boards = [*globals().get("boards", []), Dashboard(adversary="press", rounds=10**6)]
display(boards[-1])
print("Run", len(boards), "widgets", len(ipywidgets.widget._instances), "first", len(boards[0].history))"""


@pytest.fixture(scope="module")
def served(pages, tmp_path_factory):
    with pages.lab(folder := tmp_path_factory.mktemp("lab"), SOURCE) as address, pages.window() as page:
        yield pages.run_first_cell(page, address), address, folder


@pytest.fixture
def user(served):
    return served[0]


def test_step_the_pictures_and_the_captions_are_in_view_together(user):
    visit.step_with_the_picture_and_the_captions_in_view(user)
    expect(user.picture).to_be_in_viewport(ratio=0.99)


def test_so_are_the_pseudocode_and_the_pictures_of_step_into(user):
    user.press("Step into", "Solve afresh", "Into", "Into")
    user.sees("A new learner")
    user.root.locator(".bw-inside-bar").evaluate("bar => bar.scrollIntoView()")
    expect(user.root.locator(".bw-inside")).to_be_in_viewport(ratio=0.99)
    assert visit.faults_of_layout(user) == []
    user.keys("Escape")


def test_step_play_pause_and_scrub(user):
    visit.step_play_pause_and_scrub(user)
    assert visit.faults_of_layout(user) == []


def test_play_both_seats_by_hand(user):
    visit.play_both_seats_by_hand(user)


def test_drag_the_target_and_play_its_failure(user):
    visit.drag_the_target_and_play_its_failure(user)


def test_upload_and_save(user, tmp_path):
    visit.upload_and_save(user, tmp_path)


def test_a_file_over_jupyters_limit_of_10_mb_arrives_whole(user, tmp_path):
    remarks = ("# " + "-" * 997 + "\n") * 6000
    (tmp_path / "long.txt").write_text(f"first second\n{remarks}second middle\n{remarks}middle last\n")
    user.upload("Upload data", tmp_path / "long.txt")
    user.sees("on long.txt")
    expect(user.picture.locator("text")).to_have_count(4)
    for name in ("first", "middle", "last"):
        expect(user.thing(name)).to_be_visible()
    user.press("Back to the built-in game")


def test_a_file_that_is_too_large_is_refused_with_a_remedy(user, tmp_path):
    with open(tmp_path / "vast.txt", "wb") as file:
        file.truncate(600_000_000)
    user.upload("Upload data", tmp_path / "vast.txt")
    expect(user.error).to_contain_text(re.compile("vast.txt has 600 MB.*data="))
    expect(user.error).to_be_in_viewport(ratio=0.99)
    user.press("Dismiss")
    expect(user.error).to_have_count(0)


def alike(*pngs):
    """Whether two pictures agree in squares of about 12 pixels, which hide how letters are smoothed."""
    first, second = (Image.open(io.BytesIO(png)).convert("L").resize((78, 60), Image.Resampling.BOX) for png in pngs)
    return (np.abs(np.asarray(first, float) - np.asarray(second)) > 40).sum() <= 3


def test_a_saved_notebook_has_a_picture_of_the_round_and_the_page_that_were_showing(served, pages):
    user, _, folder = served
    on_screen = user.page.locator(".bw-pages").screenshot

    def saved_is_as_on_screen():
        user.page.get_by_role("button", name="Save and create checkpoint").click()
        try:
            outputs = nbformat.read(folder / "game.ipynb", 4).cells[0].outputs
        except nbformat.reader.NotJSONError:  # the server is still writing it
            return False
        stills = [output.data["image/png"] for output in outputs if "image/png" in output.get("data", ())]
        return stills and alike(on_screen(), base64.b64decode(stills[0]))

    user.page.set_viewport_size({"width": 1366, "height": 1400})
    user.waits_for_stillness()
    earlier = on_screen()
    user.step(7)
    user.waits_for_stillness()
    assert not alike(earlier, on_screen())
    assert pages.wait_until(saved_is_as_on_screen)
    expect(user.page.get_by_alt_text("The dashboard")).to_be_hidden()
    user.page.get_by_role("tab", name="Arena").click()
    expect(user.page.locator(".bw-arena")).to_be_visible()
    assert pages.wait_until(saved_is_as_on_screen)
    user.page.get_by_role("tab", name="Play", exact=True).click()
    user.page.set_viewport_size(pages.WINDOW)


def test_running_the_cell_again_stops_the_old_board_and_frees_its_widgets(user, pages):
    user.press("Play")
    pages.wait_until(lambda: user.round > 3)
    reports = []
    for run in (2, 3, 4):
        user.page.locator(".jp-Cell .cm-content").first.click()
        user.keys("Control+Enter")
        printed = user.page.locator(".jp-OutputArea pre")
        expect(printed).to_contain_text(f"Run {run}")
        user.reaches(0)
        user.step(10)
        reports.append(re.findall(r"\d+", printed.inner_text())[1:])
    assert reports[1] == reports[2]


def test_the_board_follows_jupyterlabs_theme(user):
    user.page.get_by_role("menuitem", name="Settings").click()
    user.page.get_by_text("Theme", exact=True).locator("visible=true").click()
    user.page.get_by_text("JupyterLab Dark", exact=True).click()
    expect(user.root).to_have_attribute("data-theme", "dark")
    user.waits_for_stillness()
    expect(user.plane.get_by_text("possible")).to_be_visible()


def test_notebook_7_has_them_in_view_together_too(served, pages):
    user, address, _ = served
    user = pages.run_first_cell(user.page, address.replace("lab/tree", "notebooks"))
    visit.step_with_the_picture_and_the_captions_in_view(user)
    expect(user.picture).to_be_in_viewport(ratio=0.99)
    assert visit.faults_of_layout(user) == []
