"""The dashboard in a notebook, and the files that go in and out of it."""

import base64
import io
import sys
from pathlib import Path
from types import SimpleNamespace

import ipywidgets
import nbconvert
import nbformat
import numpy as np
import pytest
from PIL import Image

from blackwell_env import BlackwellError, History, Match
from blackwell_env.arena import train
from blackwell_env.view import Dashboard, Lesson
from blackwell_env.view.dashboard import _dashboard, _pages, _still
from blackwell_env.view.dashboard.board._board import Board
from view.scenery import Player

WIDGET = "application/vnd.jupyter.widget-view+json"
OLD_RUN = Path(__file__).parents[1] / "arena/data/version-1.run"


def shown_and_removed(dashboard):
    """What a browser reports of a cell's output that is drawn, and then replaced."""
    dashboard._repr_mimebundle_()
    for shown in (True, False):
        dashboard._pages.children[0].views.note("only", shown)


def test_running_a_cell_again_leaves_no_widgets_behind():
    counts, dashboards = [], [Dashboard("matrix") for _ in range(3)]
    for dashboard in dashboards:
        shown_and_removed(dashboard)
        counts.append(len(ipywidgets.widget._instances))
    assert len(set(counts)) == 1
    assert dashboards[0].widget.comm is not None  # it opens again when it is wanted


def test_close_frees_every_widget():
    before, dashboard = len(ipywidgets.widget._instances), Dashboard("matrix")
    assert isinstance(dashboard.widget, ipywidgets.VBox)
    dashboard.close()
    dashboard.close()
    assert (dashboard.widget.comm, len(ipywidgets.widget._instances)) == (None, before)


def test_a_notebook_keeps_a_still_picture_and_the_match_is_untouched():
    dashboard = Dashboard()
    bundle = dashboard._repr_mimebundle_()
    assert WIDGET in bundle
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).width > 1000
    assert len(dashboard.history) == 0
    dashboard.close()

    cell = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", bundle)])
    exported, _ = nbconvert.HTMLExporter().from_notebook_node(nbformat.v4.new_notebook(cells=[cell]))
    assert bundle["image/png"] in exported


def test_colab_is_told_how_to_load_the_widget_and_a_lesson_has_no_picture_of_a_match(monkeypatch):
    manager = SimpleNamespace(_installed_url="manager.js")
    colab = SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=manager)
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    shown = []
    for module in (_dashboard, _still):
        monkeypatch.setattr(module, "display", lambda output, **options: shown.append((output, options)))
    (lesson := Lesson())._ipython_display_()
    lesson.close()
    (_, options), (still, _) = shown
    assert options["metadata"][WIDGET] == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
    assert "image/png" not in still


def test_a_page_is_made_when_its_tab_is_chosen_and_closed_with_the_rest(monkeypatch):
    monkeypatch.setitem(_pages.PAGES, "Notes", lambda pages: ipywidgets.Label(pages.board.stage["name"]))
    dashboard = Dashboard("matrix")
    dashboard.widget.children[0].current = "Notes"
    page = dashboard.widget.children[-1]
    assert page.value == "matrix"
    dashboard.close()
    assert page.comm is None


def test_a_board_knows_its_parts():
    with pytest.raises(BlackwellError, match="Did you mean 'header'"):
        Board(Player("matrix").session, hidden=["heder"])


def test_what_is_saved_loads_again(monkeypatch):
    user, files = Player()("step", by=4), {}
    monkeypatch.setattr(user.board, "send", lambda message, content: files.update({message["download"]: content[0]}))
    starts = {".csv": b"t,di", ".png": b"\x89PNG", ".pdf": b"%PDF", ".gif": b"GIF8", ".html": b"<!do", ".npz": b"PK"}
    for suffix, start in starts.items():
        assert files.get(f"vertex-cover-paper-greedy{suffix}") is None
        user("save", suffix=suffix)
        assert files[f"vertex-cover-paper-greedy{suffix}"].startswith(start)
    losses, captions = user.history.losses, user.scene["captions"]
    user.set("game", "matrix")("upload", files["vertex-cover-paper-greedy.npz"], what="run", name="run.npz")
    assert np.array_equal(user.history.losses, losses)
    assert user.scene["captions"] == captions


def loaded(history, folder):
    history.save(folder / "run.npz")
    return Player()("upload", (folder / "run.npz").read_bytes(), what="run", name="run.npz")


def test_a_saved_run_can_be_played_on(tmp_path):
    user = loaded(Match("knapsack", "tight", rounds=10, seed=5).run(), tmp_path)("step", by=5)
    assert user.history.losses == pytest.approx(Match("knapsack", "tight", rounds=15, seed=5).run().losses)


def test_a_name_in_a_saved_run_loads_no_code_and_its_rounds_stand(tmp_path):
    history = Match(agent="random", rounds=4).run()
    history.agent = history.adversary = "some.module:Name"
    user = loaded(history, tmp_path)("step")
    assert (user.session.setup.agent, user.session.setup.adversary) == ("paper", "greedy")
    assert np.array_equal(user.history.losses[:4], history.losses)


def test_a_run_without_reasons_says_so():
    user = Player()("upload", OLD_RUN.read_bytes(), what="run", name="old.run")
    assert user.scene["t"] == len(History.load(OLD_RUN))
    assert "without its reasons" in dict(user.scene["details"])["Reasons"]


def test_a_trained_adversary_is_loaded_from_its_file(tmp_path):
    pytest.importorskip("stable_baselines3")
    train(steps=64, rounds=20).save(tmp_path / "trained.npz")
    user = Player(rounds=20)("upload", (tmp_path / "trained.npz").read_bytes(), what="adversary", name="trained.npz")
    user("step", by=10)("reset")("step", by=20)
    assert user.board.menus["opponents"]["adversary"]["value"] == "trained.npz"
    assert np.array_equal(user.history.replies, Match(adversary=tmp_path / "trained.npz", rounds=20).run().replies)
