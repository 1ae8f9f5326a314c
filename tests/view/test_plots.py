import io
import itertools
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.patches import Polygon
from matplotlib.text import Text
from PIL import Image

from blackwell_env import BlackwellError, Match, available, make_game, view
from blackwell_env.formats import Cities
from blackwell_env.view.figures._export import require_figure_path, rgb_array, save_figure
from blackwell_env.view.figures._run_figure import RunFigure
from blackwell_env.view.figures._style import axes_or_new, literal, new_figure
from blackwell_env.view.figures._trajectory import Trajectory, View
from blackwell_env.view.scene import COARSE, Scene, thinned
from view.scenery import HOSTILE, ODD_GAMES, hostile_game, spared

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

PLOTS = view.plot_trajectory, view.plot_distance, view.plot_scale, view.plot_problem


@pytest.fixture(scope="module")
def history():
    return Match(rounds=40).run()


def has_line(ax, points):
    return any(
        np.shape(line.get_xydata()) == np.shape(points) and np.allclose(line.get_xydata(), points) for line in ax.lines
    )


def over_time(values):
    return np.column_stack([np.arange(1, len(values) + 1), values])


def test_the_public_names():
    names = {"Dashboard", "Lesson", "save_gif", "save_html", "plot_frontier", "plot_reliability", "plot_run"}
    names |= {plot.__name__ for plot in PLOTS}
    assert set(view.__all__) == names <= set(dir(view))


def test_plotting_loads_neither_pyplot_nor_the_widgets():
    heavy = {"matplotlib.pyplot", "ipywidgets", "voila"}
    code = f"import sys; from blackwell_env.view import plot_run; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("plot", PLOTS)
def test_a_plot_draws_in_the_axes_given_or_in_its_own(plot, history):
    ax = new_figure(4, 4).add_subplot()
    assert plot(history, ax=ax) is ax
    assert ax.lines or ax.collections
    assert Image.open(io.BytesIO(plot(history)._repr_png_())).format == "PNG"
    with pytest.raises(BlackwellError, match="takes a History"):
        plot(Match())


def test_the_curves_are_the_history(history):
    assert has_line(view.plot_trajectory(history), history.averages)
    assert has_line(view.plot_trajectory(history, parties=("events", 0)), history.averages[:, ::-1])
    assert has_line(view.plot_scale(history), over_time(history.scales))
    ax = view.plot_distance(history)
    assert has_line(ax, over_time(history.distances))
    assert has_line(ax, over_time(history.bounds))


def test_a_distance_of_zero_is_inside_the_picture(history):
    assert history.distances[-1] == 0
    ax = view.plot_distance(history)
    height = (ax.transData + ax.transAxes.inverted()).transform((40, 0))[1]
    assert 0.03 < height < 0.2


@pytest.mark.parametrize("name", ["polytope", "oracle only", "shifted"])
def test_the_shading_is_the_target_in_the_users_units(name):
    game = ODD_GAMES[name]()
    ax = view.plot_trajectory(Match(game, "random", rounds=3).run())
    shaded = next(patch for patch in ax.patches if isinstance(patch, Polygon)).get_path()
    points = np.random.default_rng(0).uniform(0, 0.6, (200, 2)) - game.shift
    clear = [point for point in points if abs(game.scale(point) - 1) > 0.01]
    assert [shaded.contains_point(point) for point in clear] == [game.distance(point) == 0 for point in clear]


def test_the_nearest_point_and_the_infeasible_average():
    match, played = Match(make_game(target=[0.3, 1.0]), adversary="press"), []
    while len(played) < 4 or played[-1].distance == 0:
        played.append(match.step())
    average, game = played[-1].average, match.game
    above = np.mean([game.loss(one.infeasible, one.reply) for one in played], axis=0)
    assert (above >= average - 1e-12).all()
    ax = view.plot_trajectory(match.history, played=played)
    assert has_line(ax, [average, game.nearest(average)])
    assert has_line(ax, [average, above])
    with pytest.raises(BlackwellError, match="Collect them"):
        view.plot_trajectory(match.history, played=played[:3])


@pytest.mark.parametrize("name", ["vertex-cover", "matrix"])
@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_the_half_space_is_the_one_that_the_agent_certified(name, agent):
    match, checked = Match(name, agent, "random", rounds=30), 0
    panel = Trajectory(axes_or_new(None), match.game, [agent], View())
    for played in match:
        w, level = played.w, played.reasoning.level
        if w.any() and not played.reasoning.free:
            panel.show([Scene.of(match.history)])
            assert (panel._boundary.get_xydata() + match.game.shift) @ w == pytest.approx([level, level], abs=1e-9)
            checked += 1
    assert checked


def test_a_bar_for_each_party():
    run = Match(spared(5, np.full(5, 0.25), shift=np.ones(5)), "random", rounds=9).run()
    bars = view.plot_trajectory(run, parties="all").collections[-1].get_paths()
    assert [bar.vertices[1, 0] for bar in bars] == pytest.approx(run.averages[-1])


@pytest.mark.parametrize("parties", [(0, 0), (0, 2), ("women", "evnts"), "women", 1])
def test_parties_that_make_no_plane_are_refused(parties, history):
    with pytest.raises(BlackwellError, match="part"):
        view.plot_trajectory(history, parties=parties)


def test_the_problem_shows_the_round_asked_for(history):
    rings = [view.plot_problem(history, t=t).collections[1].get_offsets() for t in (1, 2)]
    assert [len(ring) for ring in rings] == [np.count_nonzero(reply) for reply in history.replies[:2]]
    assert not np.array_equal(*rings)
    with pytest.raises(BlackwellError, match="no round 41"):
        view.plot_problem(history, t=41)


@pytest.mark.parametrize("name", [*ODD_GAMES, *available("game")])
def test_every_game_renders_in_one_shape(name, history):
    match = Match(ODD_GAMES.get(name, lambda: make_game(name))(), "random", "random", 12, keep_moves=name != "ball")
    before, after = rgb_array(match.history), rgb_array(match.run())
    assert before.shape == after.shape == rgb_array(history).shape
    assert after.dtype == np.uint8
    assert after.shape[2] == 3
    assert (before != after).any()


def test_a_frame_over_the_cached_background_is_the_full_drawing(history):
    used, fresh = (RunFigure(history.game, ["paper"], 40) for _ in range(2))
    for t in (40, 5, 39, 40):
        used.show([Scene.of(history, t)])
        pixels = used.pixels()
    fresh.show([Scene.of(history)])
    assert np.array_equal(pixels, fresh.pixels())


def test_users_text_is_printed_as_typed():
    figure = view.plot_run(Match(hostile_game(), "random", rounds=3).run())
    figure.canvas.draw()
    printed = [text._preprocess_math(text.get_text()) for text in figure.findobj(Text)]
    assert {(name, False) for name in HOSTILE} <= set(printed)
    assert Text()._preprocess_math(literal(r"\$a$")) == (r"\$a$", False)


def test_a_crowded_map_keeps_its_proportions_and_its_names_apart():
    places = np.random.default_rng(0).random((18, 2)) * (1, 2)
    labels = tuple(f"Harbour {number}" for number in range(len(places)))
    cities = Cities(labels, np.linalg.norm(places[:, None] - places, axis=2), places)
    figure = view.plot_run(Match(make_game("tour", data=cities, target=[9, 9]), rounds=1).run())
    figure.canvas.draw()
    ax = figure.axes[-1]
    across, up = np.diff(ax.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up)
    boxes = [text.get_window_extent().padded(-1) for text in ax.texts if text.get_text() in labels]
    assert len(boxes) >= 15 and not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_long_trails_are_thinned_without_flicker():
    short, long = thinned(9_000, COARSE), thinned(1_000_000, COARSE)
    assert long[:50].tolist() == list(range(1, 51))
    assert long[-1] == 1_000_000
    assert len(long) < 1000
    assert set(short[:-1]) <= set(long)


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".PDF", b"%PDF"), (".svg", b"<?xml")])
def test_a_figure_is_saved_by_its_suffix(suffix, start, history, tmp_path):
    save_figure(history, tmp_path / f"run{suffix}")
    assert (tmp_path / f"run{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(("path", "cause"), [("run.txt", "format"), ("nowhere/run.png", "does not exist")])
def test_a_bad_path_is_refused_up_front(path, cause, tmp_path):
    with pytest.raises(BlackwellError, match=cause):
        require_figure_path(tmp_path / path)


def test_a_failed_save_leaves_the_old_file(tmp_path):
    figure, path = new_figure(1, 1), tmp_path / "old.png"
    figure.text(0, 0, r"$\frac$")
    path.write_bytes(b"old")
    with pytest.raises(ValueError, match="frac"):
        save_figure(figure, path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(("rounds", "frames"), [(0, 1), (1, 1), (100, 4)])
def test_an_animation(rounds, frames, tmp_path):
    view.save_gif(Match(rounds=rounds).run(), tmp_path / "run.gif", frames=4)
    with Image.open(tmp_path / "run.gif") as animation:
        assert animation.n_frames == frames
