"""What the board is given to draw and to say is true."""

import itertools
import json
import re

import numpy as np
import pytest

from blackwell_env import Match, available, make_game
from blackwell_env.display import number
from blackwell_env.view.scene import Reach, Scene
from view.scenery import ODD_GAMES, Player, spared


def sticks_out(scene):
    """How far the region of possible losses passes the half-space."""
    return (scene.reach @ scene.half_space.w).max() - scene.half_space.level


@pytest.mark.parametrize("name", ["vertex-cover", "tour", "matrix", "regret", "set-cover"])
def test_the_region_is_every_loss_that_a_reply_could_cause(name):
    match, rng = Match(name, "random", "random"), np.random.default_rng(0)
    game, action = match.game, match.action
    corners = Reach(game, list(itertools.combinations(range(len(game.parties)), 2)))(action, seconds=100)
    for _ in range(40):
        w = np.zeros(len(game.parties))
        w[rng.choice(w.size, 2, replace=False)] = rng.normal(size=2)
        worst = game.adversary.support(w @ game.loss.given_action(action)) - w @ game.shift
        assert (corners @ w).max() == pytest.approx(worst, abs=1e-3)


@pytest.mark.parametrize("name", ["vertex-cover", "set-cover", "knapsack", "regret"])
def test_the_region_of_tight_keeps_to_its_half_space_and_slack_and_that_of_constant_does_not(name):
    game = make_game(name)

    def scenes_of(history):
        scenes = [Scene.of(history, t, reach=Reach(game, [(0, 1)])) for t in range(2, 26)]
        return [scene for scene in scenes if scene.half_space]

    tight, constant = (Match(game, agent, "greedy", 25).run() for agent in ("tight", "constant"))
    assert max(sticks_out(scene) - tight.reasoning(scene.t).slack for scene in scenes_of(tight)) < 1e-7
    assert max(map(sticks_out, scenes_of(constant))) > 0.1


@pytest.mark.parametrize("name", ["vertex-cover", "knapsack", "matrix"])
def test_the_text_and_the_picture_have_the_half_space_that_the_agent_certified(name):
    user, match = Player(name), Match(name, rounds=20)
    for played in match:
        scene = user("step").scene
        if not played.w.any():
            continue
        level = played.reasoning.level - played.w @ match.game.shift
        assert (scene["halfSpace"]["w"], scene["halfSpace"]["level"]) == (pytest.approx(played.w), pytest.approx(level))
        assert f"the edge is at {number(level)}" in scene["captions"][1]
        assert f"≤ {number(level + played.slack)}." in dict(scene["details"])["Certified"]
        assert scene["loss"] == pytest.approx(played.loss, abs=1e-6)


@pytest.mark.parametrize(
    ("agent", "reason"),
    [
        ("paper", "not from the nearest point"),
        ("tight", "the highest counts most"),
        ("blackwell", "which points from the target"),
        ("constant", "Blackwell's rule"),
    ],
)
def test_the_caption_says_where_the_direction_comes_from(agent, reason):
    user = Player("knapsack", agent)
    assert any(reason in user("step").scene["captions"][0] for _ in range(20))


def test_the_details_say_what_the_oracle_was_asked():
    user = Player(agent="leader", adversary="random")("step", by=6)
    prices, labels = user.history.replies[:5].sum(axis=0), user.history.game.about.action_labels
    name, price = re.search(r"last call: (.+?) \(([\d.]+)\)", dict(user.scene["details"])["Oracle"]).groups()
    assert float(price) == prices[labels.index(name)] == prices.max()


def test_an_automatic_party_is_described_and_its_name_does_not_run_into_a_figure():
    user = Player(parties=3, target=[1, 1, 1])("step", by=3)
    assert all(re.match(r"\d+ vertices, with \w", party["about"]) for party in user.board.stage["parties"])
    assert re.search(r"party\s0:\s\d", user.scene["captions"][2])


def test_an_infinite_scale_is_sent_as_strict_json():
    user = Player(spared(2, [0, 0]), "random")("step", by=3)
    assert json.loads(json.dumps(user.board.get_state(), allow_nan=False))["scene"]["standings"][0]["scale"] > 1e300


def test_a_frame_is_as_small_late_in_a_match_as_early():
    user = Player(rounds=20_000)("step", by=10)
    early = len(json.dumps(user.scene))
    assert len(json.dumps(user("step", by=10_000).scene)) < 1.5 * early
    assert len(user.board.trails[0]["rounds"]) < 500


def test_the_pair_of_parties_and_the_infeasible_average():
    user = Player("set-cover")("step", by=10).set("pair", [2, 0]).set("infeasible", True)
    assert user.board.stage["pair"] == [2, 0]
    assert (np.array(user.scene["infeasible"]) >= user.history.averages[-1] - 1e-6).all()
    assert "two different" in user.set("pair", [1, 1]).error


def test_a_large_graph_is_drawn_whole():
    picture = Player(ODD_GAMES["large"](), "random", "random").board.picture
    assert (len(picture["points"]), len(picture["edges"])) == (2 * 2000, 2 * 5000)


@pytest.mark.parametrize("kind", ["agent", "adversary"])
def test_every_strategy_has_a_line(kind):
    user, lines = Player("regret"), set()
    for name in available(kind):
        user.set(kind, name)
        lines.add(user.board.menus["opponents"]["player" if kind == "agent" else kind]["line"])
    assert len(lines) >= len(available(kind)) - 1  # paper-theory may refuse a match


def test_drawn_play_shows_the_drawn_solution_and_the_mixtures_region():
    user = Player(draw=True)("step", by=11)
    game, history = user.history.game, user.history
    worst = [game.adversary.support(gains) for gains in game.loss.given_action(history.committed(11))]
    assert np.max(user.scene["reach"], axis=0) == pytest.approx(worst)
    assert user.scene["loss"] == pytest.approx(history.losses[-1])
    assert "probability 95%" in dict(user.scene["details"])["Drawn"]
