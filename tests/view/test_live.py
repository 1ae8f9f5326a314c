"""The page of ``blackwell live``, in Chromium."""

import re
from urllib.parse import urlsplit

import networkx as nx
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from blackwell_env import available
from view import visit

pytestmark = [pytest.mark.browser, pytest.mark.slow]

SIZES = [(800, 600), (1920, 1080), (1366, 768)]


@pytest.fixture(scope="module")
def served(pages, tmp_path_factory):
    folder = tmp_path_factory.mktemp("live")
    with pages.live(folder, "--adversary", "press") as (server, address), pages.window() as page:
        answered, failed = [], []
        page.on("response", lambda response: answered.append(response.url))
        page.on("requestfailed", lambda request: failed.append(request))
        page.goto(address)
        yield pages.User(page), answered, failed, psutil.Process(server.pid)


@pytest.fixture
def user(served):
    return served[0]


def test_it_opens_on_the_picture_and_needs_no_internet(served):
    user, answered, failed, _ = served
    assert user.field("Adversary").input_value() == "press"
    expect(user.field("Seed")).to_be_hidden()
    assert {urlsplit(url).hostname for url in answered if url.startswith("http")} == {"127.0.0.1"}
    assert all(request.failure == "csp" for request in failed if "127.0.0.1" not in request.url)


def test_step_play_pause_and_scrub(user):
    visit.step_play_pause_and_scrub(user)


def test_play_both_seats_by_hand(user):
    visit.play_both_seats_by_hand(user)


def test_drag_the_target_and_play_its_failure(user):
    visit.drag_the_target_and_play_its_failure(user)


def test_upload_and_save(user, tmp_path):
    visit.upload_and_save(user, tmp_path)


def test_a_naive_agents_region_sticks_out(user):
    user.choose("Player", "constant")
    user.step(10)
    expect(user.plane.get_by_text("sticks out", exact=True)).to_be_visible()
    user.choose("Player", "paper")


def test_every_game_fits_every_window(user):
    for game in available("game"):
        user.start(game)
        user.step(20)
        for width, height in SIZES:
            user.page.set_viewport_size({"width": width, "height": height})
            assert visit.faults_of_layout(user) == [], (game, width)
            assert width < 1000 or 0.95 * height < user.root.bounding_box()["height"] <= height, (game, width)


def test_the_board_and_its_menus_fit_a_phone(user, pages):
    user.page.set_viewport_size(pages.PHONE)
    user.start("regret")
    user.step(10)
    assert visit.faults_of_layout(user) == []
    user.start("vertex-cover")
    visit.step_with_the_picture_and_the_captions_in_view(user)
    user.press("Take the player's seat")
    for drawer in ("Settings", "Save and load", "Help"):
        user.press(drawer)
        assert visit.faults_of_layout(user) == [], drawer
    user.press("Close Help", "Hand back to paper")
    user.page.set_viewport_size(pages.WINDOW)


def test_cities_and_cells_are_clicked(user):
    user.start("tour")
    user.press("Take the player's seat")
    user.pick(*(f"{letter} {side}" for letter in "ABCDE" for side in ("inner", "outer")))
    user.sees("10 of 10 cities")
    user.press("Play this move")
    user.reaches(1)
    user.start("regret")
    for row in (0, 1):
        user.root.locator("table:visible").first.locator("tbody tr").nth(row).locator("td").first.click()
    user.keys("Enter")
    user.reaches(1)
    user.sees("50%")
    user.press("Hand back to paper")
    user.choose("Up", "scissors")
    expect(user.plane.get_by_text("scissors: regret")).to_be_visible()


def test_a_move_and_a_target_by_keyboard(user):
    user.start("vertex-cover")
    user.picture.focus()
    user.keys("ArrowDown", "Enter")
    user.sees("1 of 4 chosen")
    user.button("Play this move").press("Enter")
    user.sees("Laura Mandeville.")
    user.press("Hand back to press")
    user.root.locator(".bw-handle").focus()
    user.keys("Shift+ArrowUp", "Enter")
    user.reaches(0)
    expect(user.root.locator(".bw-parties")).not_to_contain_text("1.69")


def test_the_theme_follows_the_system_and_axe_finds_nothing_in_either(user, pages):
    for game, drawer in (("regret", "Help"), ("vertex-cover", "Settings")):
        user.start(game)
        user.step(10)
        user.press("Take the adversary's seat", drawer)
        user.waits_for_stillness()
        assert pages.barriers(user.page) == [], game
        user.press(f"Close {drawer}", "Hand back to press")


def test_an_upload_ends_in_a_contest(user, tmp_path):
    user.start("vertex-cover")  # the test before this one is skipped without npm's packages
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "club.txt", data=False)
    user.upload("Upload data", tmp_path / "club.txt")
    user.press("Cancel", "Find a contest", "Play this contest")
    expect(user.button("Play this contest")).to_be_hidden()
    expect(user.root.locator(".bw-badge")).to_have_text("✓ Target approachable")
    user.press("Back to the built-in game")


def test_a_workbooks_sheet_is_chosen_with_a_click(user, tmp_path):
    with pd.ExcelWriter(tmp_path / "town.xlsx") as workbook:
        for name, ends in {"<b>Paths": "abc", "Roads, old": "wxyz"}.items():
            pd.DataFrame({"from": list(ends[:-1]), "to": list(ends[1:])}).to_excel(workbook, sheet_name=name)
    user.upload("Upload data", tmp_path / "town.xlsx")
    expect(user.button("<b>Paths")).to_be_visible()
    user.press("Roads, old")
    expect(user.thing("w")).to_be_visible()
    user.press("Back to the built-in game")


def test_a_large_graph_is_panned_and_zoomed(user, tmp_path):
    nx.write_edgelist(nx.barabasi_albert_graph(1500, 2, seed=0), tmp_path / "large.txt", data=False)
    user.upload("Upload data", tmp_path / "large.txt")
    user.sees("on large.txt")
    user.press("Cancel")
    names, mouse = user.picture.locator("text"), user.page.mouse
    user.picture.hover()
    for _ in range(4):
        mouse.wheel(0, -200)
    expect(user.picture).to_have_attribute("data-zoom", "14.39")
    before, box = names.all_text_contents(), user.picture.bounding_box()
    mouse.down()
    mouse.move(box["x"], box["y"], steps=3)
    mouse.up()
    expect(names).not_to_have_text(before)
    user.press("Show all", "Back to the built-in game")


def test_a_reload_keeps_the_settings_and_ends_the_old_kernel(served, pages):
    user, *_, server = served
    user.start("tour")
    user.press("Settings")
    user.type("inner harbours", "1,400")
    user.type("Seed", "7")
    expect(user.page).to_have_url(re.compile("seed=7"))
    (kernel,) = server.children()
    user.page.reload()
    user.sees("– / 1,400")
    user.press("Settings")
    expect(user.field("Seed")).to_have_value("7")
    assert pages.wait_until(lambda: not kernel.is_running())


def test_a_python_that_does_not_answer_is_shown_until_it_does(served):
    user, *_, server = served
    notice, (kernel,) = user.page.get_by_role("alert").filter(has_text="Python is not answering"), server.children()
    kernel.suspend()
    try:
        expect(notice).to_be_in_viewport(ratio=1, timeout=10_000)
        expect(notice).to_contain_text("If blackwell live has stopped, start it again")
    finally:
        kernel.resume()
    expect(notice).to_be_hidden()
