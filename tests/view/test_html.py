"""A run as one HTML file."""

import base64
import gzip
import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from blackwell_env import BlackwellError, History, Match, available, make_game
from blackwell_env.view import save_html
from blackwell_env.view.dashboard.board import _html
from view import visit
from view.scenery import HOSTILE, ODD_GAMES, Player, hostile_game


def recording_in(page):
    return json.loads(gzip.decompress(base64.b64decode(re.search('id="recording">([^<]*)<', page)[1])))


def recording_of(history, folder):
    save_html(history, folder / "run.html")
    return recording_in((folder / "run.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [*ODD_GAMES, *available("game")])
def test_every_round_of_every_game_is_in_the_file(name, tmp_path):
    history = Match(ODD_GAMES.get(name, lambda: make_game(name))(), "random", "random", 4, keep_moves=name != "ball")
    scenes = recording_of(history := history.run(), tmp_path)["scenes"]
    assert [scene["t"] for scene in scenes] == [0, 1, 2, 3, 4]
    assert scenes[-1]["standings"][0]["average"] == pytest.approx(history.averages[-1], abs=1e-6)
    assert all(scenes[-1]["captions"])


def test_a_long_run_keeps_its_start_and_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(_html, "_MOST_ROUNDS", 100)
    rounds = [scene["t"] for scene in recording_of(Match("matrix", rounds=500).run(), tmp_path)["scenes"]]
    assert (rounds[:50], rounds[-1], len(rounds)) == (list(range(50)), 500, 100)


def test_a_run_of_the_first_format_has_a_page(tmp_path):
    history = History.load(Path(__file__).parents[1] / "arena/data/version-1.run")
    assert recording_of(history, tmp_path)["scenes"][-1]["t"] == len(history)


def test_the_boards_page_keeps_the_rival_the_verdict_and_the_datas_name_and_concludes(monkeypatch, tmp_path):
    (tmp_path / "a&b.txt").write_text("a b\nb c\nc d\n")
    user = Player(data=tmp_path / "a&b.txt", parties=[0, 1, 0, 1], names=["odd", "even"], budget=1, target=[0.1, 0.1])
    user.set("rival", "constant")("step", by=8).with_insights("frontier")
    files = []
    monkeypatch.setattr(user.board, "send", lambda message, content: files.append(content[0].decode()))
    user("save", suffix=".html")
    recording = recording_in(page := files[0])
    assert (recording["menus"]["agents"], recording["menus"]["file"]) == (["paper", "constant"], "a&b.txt")
    assert recording["scenes"][-1]["standings"] == user.scene["standings"]
    assert recording["aim"]["verdict"]["word"] == "not approachable"
    assert "<title>vertex-cover on a&amp;b.txt: paper and constant against greedy" in page
    assert "<h1>The target is impossible. After 8 rounds of paper against greedy, the average loss of “" in page
    assert "With constant in its place, the average loss of" in page


def test_bad_arguments_are_refused(tmp_path):
    with pytest.raises(BlackwellError, match="takes a History"):
        save_html(Match(), tmp_path / "run.html")
    with pytest.raises(BlackwellError, match="does not exist"):
        save_html(Match(rounds=1).run(), tmp_path / "nowhere/run.html")


@pytest.mark.browser
@pytest.mark.slow
def test_the_file_plays_offline_and_shows_text_as_typed(pages, tmp_path):
    save_html(Match(adversary="press", rounds=200).run(), tmp_path / "default.html")
    hostile = Match(hostile_game(), "constant", rounds=3).run()
    hostile.agent = "</title></script><b>x</b>"
    save_html(hostile, tmp_path / "hostile.html")
    with pages.window(offline=True) as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "default.html").as_uri())
        expect(page.get_by_role("heading", level=1)).to_contain_text("After 200 rounds of paper against press, the")
        visit.step_play_pause_and_scrub(user := pages.User(page))
        user.sees("Target approachable")
        expect(user.root.locator(".bw-steps")).to_be_in_viewport(ratio=0.99)
        assert visit.faults_of_layout(user) == []
        assert pages.barriers(page) == []

        page.goto((tmp_path / "hostile.html").as_uri())
        pages.User(page).step(3)
        for name in HOSTILE:
            expect(user.thing(name)).to_be_visible()
        assert (user.field("Player").input_value(), hostile.agent in page.title()) == (hostile.agent, True)
        expect(page.locator("b:text-is('x')")).to_have_count(0)

        for name in ("one party", "twenty parties", "all ceilings 0", "ball", "tiny losses", "shifted"):
            save_html(Match(ODD_GAMES[name](), "random", rounds=10).run(), tmp_path / f"{name}.html")
            page.goto((tmp_path / f"{name}.html").as_uri())
            pages.User(page).step(10)
            assert visit.faults_of_layout(user) == [], name
            assert "NaN" not in user.root.inner_html(), name
    assert all(url.startswith(("file:", "blob:")) for url in requests)
