"""The widgets without a browser. Outside an event loop a click does its work before it returns."""

import asyncio
import base64
import io
import re
import threading
from datetime import datetime

import ipywidgets as widgets
import networkx as nx
import numpy as np
import pytest
from PIL import Image

from blackwell_env import BlackwellError, History, Match
from blackwell_env.arena import train
from blackwell_env.view import Dashboard
from blackwell_env.view.dashboard._screen import quick_png
from view.scenery import HOSTILE, ODD_GAMES, hostile_game, spared, widgets_in


class Page:
    def __init__(self, *arguments, **options):
        self.dashboard = Dashboard(*arguments, **options)

    def all(self, kind):
        return widgets_in(self.dashboard.widget, kind)

    def __getitem__(self, name):
        return next(one for one in self.all(widgets.Widget) if getattr(one, "description", None) == name)

    def press(self, *names):
        for name in names:
            self[name].click()

    def open(self, tab):
        (tabs,) = self.all(widgets.Tab)
        tabs.selected_index = tabs.titles.index(tab)

    def upload(self, name, path):
        facts = {"name": path.name, "type": "", "size": path.stat().st_size, "last_modified": datetime(2025, 1, 1)}
        self[name].value = ({"content": memoryview(path.read_bytes()), **facts},)

    @property
    def html(self):
        return re.sub("<style>.*?</style>", "", " ".join(one.value for one in self.all(widgets.HTML)), flags=re.S)

    @property
    def played(self):
        return len(self.dashboard.history)


def test_play_runs_to_the_horizon_and_reset_starts_again():
    page = Page(rounds=300, seed=2)
    page["Speed"].label = "flat out"
    page.press("Step", "+10", "Play")
    assert np.array_equal(page.dashboard.history.losses, Match(rounds=300, seed=2).run().losses)
    assert page["Play"].disabled
    page.press("Reset")
    assert (page.played, page["Play"].disabled) == (0, False)
    page.press("Undo")
    assert page.played == 300


@pytest.mark.parametrize("arguments", [{"agent": "papr"}, {"rounds": None}, {"seed": -1}, {"colour": 1}])
def test_bad_arguments_raise_at_once(arguments):
    with pytest.raises(BlackwellError):
        Dashboard(**arguments)


def test_a_refused_change_is_explained_and_its_control_goes_back():
    page = Page()
    page.press("+10")
    for name, wrong, before in (("Target", "1, 2, 3", ""), ("Seed", -1, 0), ("Seed", -1, 0)):
        page[name].value = wrong
        assert "bw-error" in page.html
        assert page[name].value == before
    page.press("Step")
    assert (page.played, "bw-error" in page.html) == (11, False)


def test_an_unapproachable_target_is_said_so_and_the_page_goes_on():
    page = Page()
    page["Target"].value = "0.01, 0.01"
    assert ">not approachable<" in page.html
    page["Speed"].label = "flat out"
    page.press("Play")
    assert "The target is not approachable" in page.html
    page["Target"].value = ""
    page.press("+10")
    assert page.played == 10


def test_a_users_adversary_that_raises_once():
    calls = []

    def adversary(action):
        calls.append(action)
        return [1 / (len(calls) - 3) * 0, 1]

    page = Page(spared(2, [0.3, 0.3]), adversary=adversary)
    page.press("+10")
    assert (page.played, "ZeroDivisionError" in page.html) == (2, True)
    page.press("Step")
    assert page.played == 3


def test_pause_is_heard_during_a_slow_round():
    entered, release = threading.Event(), threading.Event()

    def slow(action):
        entered.set()
        assert release.wait(120)
        return [0, 1]

    async def scenario():
        page.press("Play")
        await asyncio.to_thread(entered.wait, 120)
        page.press("Pause")
        assert page.played == 0
        release.set()
        await page.dashboard._driver._task

    page = Page(spared(2, [0.3, 0.3]), adversary=slow)
    asyncio.run(scenario())
    assert (page.played, page["Play"].disabled) == (1, False)


def test_users_text_stays_text():
    page = Page(hostile_game(), "constant")
    page.open("Play it yourself")
    page.press(HOSTILE[0], "Play this move")
    page.open("Explain this round")
    assert "&lt;b&gt;x&lt;/b&gt;" in page.html
    assert HOSTILE[0] not in page.html


def test_changing_seats():
    page = Page(agent="tight")
    page.open("Play it yourself")
    page["You are"].label = "the player"
    page.press("E1", "Play this move")
    assert (page.played, "is not covered" in page.html) == (0, True)
    page.press("Hint from the oracle", "Play this move")
    assert (page.played, page["Agent"].value) == (1, "you, by hand")
    page["You are"].label = "the adversary"
    assert page.dashboard.history.agent == "tight"


def test_a_large_instance_takes_names_as_text():
    page = Page(data=nx.path_graph(400), target=[4, 4])
    page.open("Play it yourself")
    (box,) = page.all(widgets.Textarea)
    box.value = "7, nobody"
    page.press("Play this move")
    assert (page.played, "nobody" in page.html) == (0, True)
    box.value = "7, 399"
    page.press("Play this move")
    assert np.flatnonzero(page.dashboard.history.replies[0]).tolist() == [7, 399]


@pytest.mark.parametrize("name", ["one party", "twenty parties", "all ceilings 0", "oracle only"])
def test_odd_games_with_a_rival(name):
    page = Page(ODD_GAMES[name](), "random")
    page["Compare with"].value = "leader"
    page.press("+10")
    page.open("Play it yourself")
    page.press("Hint from greedy", "Play this move")
    assert (page.played, "bw-error" in page.html) == (11, False)


def test_the_axes_and_the_infeasible_average_change_the_picture():
    page = Page("set-cover")
    page.press("+10")
    (picture,) = page.all(widgets.Image)
    frames = [picture.value]
    for name, value in (("Up", 2), ("Show the infeasible average", True)):
        page[name].value = value
        frames.append(picture.value)
    assert len(set(map(bytes, frames))) == 3


def test_what_is_saved_loads_again(tmp_path):
    page = Page()
    page.press("+10")
    losses, files = page.dashboard.history.losses, {}
    for name in ("Save the run", "Save the rounds", "Save the figure", "Save it as PDF", "Save an animation"):
        page.press(name)
        content, suffix = re.search(r'base64,([^"]+)" download="[^"]+\.(\w+)"', page.html).groups()
        files[suffix] = base64.b64decode(content)
    assert [files[suffix][:4] for suffix in ("csv", "png", "pdf", "gif")] == [b"t,di", b"\x89PNG", b"%PDF", b"GIF8"]
    (tmp_path / "run.npz").write_bytes(files["npz"])
    assert np.array_equal(History.load(tmp_path / "run.npz").losses, losses)
    page["Game"].value = "matrix"
    page.upload("Load a run", tmp_path / "run.npz")
    assert np.array_equal(page.dashboard.history.losses, losses)


@pytest.mark.parametrize("button", ["Load a run", "Load an adversary", "Upload data"])
def test_a_file_of_noise_is_refused(button, tmp_path):
    (tmp_path / "noise.zip").write_bytes(np.random.default_rng(0).bytes(200))
    page = Page()
    page.press("Step")
    page.upload(button, tmp_path / "noise.zip")
    assert (page.played, "bw-error" in page.html) == (1, True)


def test_a_trained_adversary_is_loaded_from_its_file(tmp_path):
    pytest.importorskip("stable_baselines3")
    train(steps=64, rounds=20).save(tmp_path / "trained.npz")
    page = Page(rounds=20)
    page.upload("Load an adversary", tmp_path / "trained.npz")
    page.press("+10", "Reset", "+10", "+10")
    assert page["Adversary"].value == "trained.npz"
    expected = Match(adversary=tmp_path / "trained.npz", rounds=20).run()
    assert np.array_equal(page.dashboard.history.replies, expected.replies)


def test_a_frame_is_a_lossless_png():
    pixels = np.random.default_rng(0).integers(256, size=(5, 7, 4), dtype=np.uint8)
    Image.open(io.BytesIO(quick_png(pixels))).verify()
    assert np.array_equal(Image.open(io.BytesIO(quick_png(pixels))), pixels)


def test_changing_games_leaves_no_widgets_behind():
    page, counts = Page(), []
    page.open("Play it yourself")
    for game in ("matrix", "vertex-cover") * 2:
        page["Game"].value = game
        counts.append(len(widgets.widget._instances))
    assert counts[:2] == counts[2:]
