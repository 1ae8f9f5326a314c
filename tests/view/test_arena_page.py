"""The arena in the page: its table and its attack, without a browser and in Chromium."""

import asyncio
import re
import sys
import threading

import pytest
from playwright.sync_api import expect

from blackwell_env import Agent, Match
from blackwell_env.view import Dashboard
from blackwell_env.view.dashboard.arena import _attack
from view.scenery import Player


class Organiser:
    """Sends the arena what a browser would. Outside an event loop each command has done its work when it returns."""

    def __init__(self, *arguments, **options):
        self.player = Player(*arguments, **options)
        self.pages = self.player.dashboard.widget
        self.pages.show("Arena")
        self.page = self.pages.children[-1]

    def __call__(self, command, **details):
        self.page._receive(None, {"do": command, **details}, [])

    def start(self, half, **chosen):
        self("start", half=half, chosen=self.page.chosen | {"rounds": 30} | chosen)
        return getattr(self.page, half)

    def watched_scale(self, half, *key):
        self.player.set("speed", "flat out")
        self("watch", half=half, key=list(key))
        assert self.pages.children[-1] is self.player.board and len(self.player.history) == 30
        return pytest.approx(self.player.history.scales[-1], rel=1e-6)


class Clumsy(Agent):
    def act(self):
        raise ValueError("dropped it")


@pytest.fixture
def little_search(monkeypatch):
    monkeypatch.setattr(_attack, "EFFORT", 0)


def test_a_cell_is_the_match_that_the_engine_plays_and_that_the_board_shows():
    organiser = Organiser(seed=3)
    table = organiser.start("table", agents=["tight", "leader"], adversaries=["press", "random"])
    for agent, row in zip(table["agents"], table["cells"], strict=True):
        for adversary, cell in zip(table["adversaries"], row, strict=True):
            assert cell["scale"] == pytest.approx(Match("vertex-cover", agent, adversary, 30, 3).run().scales[-1])
    assert [row[0]["zone"] for row in table["cells"]] == ["scaled", "beyond"]
    organiser.player.set("game", "matrix")  # the table keeps its own game
    assert table["cells"][1][1]["scale"] == organiser.watched_scale("table", "leader", "random")


def test_the_users_own_agent_takes_part_and_its_failure_stops_nobody_else(little_search):
    organiser = Organiser("matrix", agent=Clumsy())
    assert organiser.page.chosen["victim"] == "Clumsy"
    (failed,), (played,) = organiser.start("table", agents=["Clumsy", "paper"], adversaries=["greedy"])["cells"]
    assert "dropped it" in failed["error"] and played["scale"] > 0
    attack = organiser.start("attack")
    assert attack["failed"] and "dropped it" in attack["line"] and not attack["running"]


@pytest.mark.parametrize("half", ["table", "attack"])
def test_work_leaves_the_kernel_free_and_stops_within_a_match(half):
    entered, released = threading.Event(), threading.Event()

    class Slow(Agent):
        def act(self):
            entered.set()
            released.wait()
            return [1, 0, 0]

    organiser = Organiser("matrix", agent=Slow())

    async def start_and_stop():
        organiser.start(half, agents=["Slow"], rounds=10**6)
        await asyncio.to_thread(entered.wait)
        assert getattr(organiser.page, half)["running"]
        organiser("stop", half=half)
        released.set()
        await organiser.page._tasks[half]

    asyncio.run(start_and_stop())
    assert getattr(organiser.page, half)["line"] == "Stopped."


def test_without_the_rl_extra_the_search_runs_and_one_line_says_how_to_get_the_rest(monkeypatch, little_search):
    monkeypatch.setitem(sys.modules, "stable_baselines3", None)
    organiser = Organiser(agent="leader")
    assert 'pip install ".[rl]"' in organiser.page.offer["noLearning"]
    attack = organiser.start("attack")
    assert (list(attack["results"]), attack["worst"], attack["failed"]) == (["plan"], "plan", False)
    assert 2 < attack["results"]["plan"]["scale"] == organiser.watched_scale("attack", "plan")


def test_stopping_the_training_keeps_the_attacker_so_far(monkeypatch, little_search):
    pytest.importorskip("stable_baselines3")
    monkeypatch.setattr(_attack, "STEPS", 10**7)
    organiser = Organiser(agent="leader")

    def stop_once_it_has_learned(change):
        if change["new"]["curve"]["scales"] and change["new"]["running"]:
            organiser.page.unobserve(stop_once_it_has_learned, "attack")
            organiser("stop", half="attack")

    organiser.page.observe(stop_once_it_has_learned, "attack")
    attack = organiser.start("attack")
    learned = attack["results"]["learned"]
    assert attack["curve"]["steps"][0] == 0 and max(attack["curve"]["scales"]) == learned["scale"]
    assert "gave way" in attack["meaning"] and "the search" in attack["meaning"]
    assert learned["scale"] == organiser.watched_scale("attack", "learned")


def test_closing_the_dashboard_closes_the_arena():
    dashboard = Dashboard("matrix")
    dashboard.widget.show("Arena")
    page = dashboard.widget.children[-1]
    dashboard.close()
    assert page.comm is None


@pytest.fixture(scope="module")
def opened(pages, tmp_path_factory):
    with pages.live(tmp_path_factory.mktemp("arena"), "--agent", "leader") as (_, address), pages.window() as page:
        page.goto(address)
        yield page


@pytest.fixture
def arena(opened):
    opened.get_by_role("tab", name="Arena").click()
    root = opened.locator(".bw-arena")
    root.get_by_label("Rounds in a match").select_option("30")
    return root


def watches(arena, button, scale):
    """The board plays the match to its end, which is at that scale."""
    button.click()
    expect(arena).to_have_count(0)
    board = arena.page.locator(".blackwell-board")
    expect(board).to_have_attribute("data-round", "30")
    assert float(board.locator(".bw-chart output").first.inner_text()) == pytest.approx(float(scale), abs=0.006)
    board.get_by_role("button", name="Reset").click()
    expect(board).to_have_attribute("data-round", "0")


@pytest.mark.browser
@pytest.mark.slow
def test_the_opening_page_links_to_the_lesson(opened):
    link = opened.get_by_role("button", name="Take the ten-minute lesson")
    link.click()
    expect(opened.locator(".bw-lesson")).to_contain_text("Two farms, one guard")
    expect(link).to_be_hidden()


@pytest.mark.browser
@pytest.mark.slow
def test_the_table_fills_and_a_cell_leads_to_its_match(arena, pages):
    arena.get_by_role("group", name="Agents").get_by_label("fixed").uncheck()
    arena.get_by_role("group", name="Adversaries").get_by_label("minimax").check()
    arena.get_by_role("button", name="Play the matches").click()
    expect(arena.locator(".bw-standings [data-zone]")).to_have_count(3 * 5)
    cell = arena.get_by_role("button", name="Watch leader against press")
    expect(cell).to_have_attribute("data-zone", "beyond")
    assert pages.barriers(arena.page) == []
    watches(arena, cell, cell.inner_text())

    arena.page.get_by_role("tab", name="Arena").click()
    expect(arena.locator(".bw-standings [data-zone]")).to_have_count(3 * 5)
    arena.get_by_label("Rounds in a match").select_option("10000")
    arena.get_by_role("button", name="Play the matches").click()
    arena.get_by_role("button", name="Stop").click()
    expect(arena).to_contain_text("Stopped.")


@pytest.mark.browser
@pytest.mark.slow
def test_a_scale_just_above_the_target_is_not_written_as_one(pages, opened, tmp_path):
    (tmp_path / "sure.csv").write_text("party,action,only\nnorth,stay,1.001\nsouth,stay,1\n")
    arguments = "matrix", "--data", "sure.csv", "--target", "1,1"
    with pages.live(tmp_path, *arguments) as (_, address), opened.context.browser.new_page() as page:
        page.goto(address)
        page.get_by_role("tab", name="Arena").click()
        page.get_by_label("Rounds in a match").select_option("30")
        page.get_by_role("button", name="Play the matches").click()
        expect(page.get_by_role("button", name="Watch leader against press")).to_have_text("1.001")


@pytest.mark.browser
@pytest.mark.slow
def test_the_attack_searches_and_learns_and_its_worst_match_is_watched(arena):
    pytest.importorskip("stable_baselines3")
    assert arena.get_by_label("Agent to attack").input_value() == "leader"
    start = arena.locator(".bw-attack .bw-starter button")
    start.click()
    expect(arena).to_contain_text(re.compile(r"the best of \d+ plans"))
    expect(arena.locator(".bw-learning-curve")).to_have_attribute("data-evaluations", re.compile("^[1-9]"))
    start.evaluate("button => button.textContent === 'Stop' && button.click()")  # it may have ended by itself
    expect(arena).to_contain_text("It practised for")
    expect(start).to_have_text("Attack")
    expect(arena.locator(".bw-meaning")).to_contain_text("gave way")
    worst = max(map(float, arena.locator(".bw-stage button").all_inner_texts()))
    assert worst > 2
    watches(arena, arena.get_by_role("button", name="Watch the worst match"), worst)
