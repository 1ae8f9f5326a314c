"""Two-sided targets, swap regret and calibration, against their textbook definitions."""

import json

import numpy as np
import pytest

from blackwell_agents import OGDWOF, SecondPlayer
from blackwell_env import BlackwellError, History, Match, NotApproachableError, games, make_game
from blackwell_env.analysis import check
from blackwell_env.cli import main
from blackwell_env.convex import ConvexSet
from blackwell_env.sets import Ball, Polytope
from blackwell_env.sets._mirrored import MirroredBall, mirrored
from blackwell_env.view import plot_reliability, plot_run
from blackwell_env.view.dashboard.frames._frames import Frames
from view.scenery import Player

COMPASS = np.array([[[1, 2], [-2, -1], [0, 1], [-1, 0]], [[0, -1], [1, 0], [2, 1], [-1, -2]]], float)
TARGETS = {"point": Polytope([[0.1, 0.2]]), "ball": Ball([0.3, 0.2], 0.1), "polytope": Polytope(0.2 * np.eye(3, 2))}
TABLE = np.random.default_rng(0).normal(size=(4, 3))


def two_sided(target):
    return make_game("matrix", data=COMPASS, target=target, two_sided=True)


@pytest.mark.parametrize("name", TARGETS)
@pytest.mark.parametrize("agent", ["paper", "tight", "blackwell"])
def test_the_average_enters_the_set_itself(name, agent):
    target = TARGETS[name]
    history = Match(two_sided(target), agent, "greedy", 400).run()
    losses = np.einsum("ta,pab,tb->tp", history.actions, COMPASS, history.replies)
    averages = losses.cumsum(axis=0) / np.arange(1, 401)[:, None]
    distances = [np.linalg.norm(average - target.project(average)) for average in averages]
    assert history.averages[:, :2] == pytest.approx(averages) and history.distances == pytest.approx(
        distances, abs=1e-8
    )
    assert history.game.distance(averages[0]) == pytest.approx(distances[0])
    assert distances[-1] < 0.15 and not history.warnings


def test_without_it_the_closure_is_meant_and_a_note_says_so():
    game = make_game("matrix", data=COMPASS, target=TARGETS["ball"])
    history = Match(game, "tight", "constant", 200).run()
    assert history.distances[-1] == 0 and two_sided(TARGETS["ball"]).distance(history.averages[-1]) > 0.5
    assert "downward closure" in game.about.notes[-1] and not two_sided(TARGETS["ball"]).about.notes


def test_a_set_that_cannot_be_entered_is_refuted():
    game = two_sided([1.9, 1.9])
    assert check(game).verdict == "not approachable"
    with pytest.raises(NotApproachableError):
        Match(game, "tight").run()


@pytest.mark.parametrize("summed", [False, True])
def test_a_mirrored_ball_measures_as_its_oracle_alone_would(summed):
    rng = np.random.default_rng(0)
    ball = MirroredBall(np.array([0.3, -0.2, 0.0]), 0.4, np.full(6, 2.0), summed=summed)
    plain = type("Plain", (ConvexSet,), {"dim": 6, "maximize": lambda _, gains: ball.maximize(gains)})()
    for point in [*(mirrored(rng.uniform(-1, 1, (5, 3))) + 2), *rng.uniform(0, 4, (5, 6))]:
        assert ball.scale(point) == pytest.approx(plain.scale(point), rel=1e-5)
        assert ball.distance(point) == pytest.approx(plain.distance(point), abs=1e-5)
        assert ball.support(point) == pytest.approx(plain.support(point))


def test_it_is_drawn_and_saved_in_the_users_coordinates(tmp_path):
    Match(two_sided(TARGETS["ball"]), "blackwell", "greedy", 5).run().save(tmp_path / "a.run")
    game = History.load(tmp_path / "a.run").game
    stage = Frames(game, [(0, 1)]).stage()
    corners = np.add(stage["corners"], stage["floor"])[:, :2] - [0.3, 0.2]
    assert len(stage["parties"]) == 2 and stage["twoSided"] and not stage["box"]
    assert np.linalg.norm(corners, axis=1) == pytest.approx(0.1, rel=1e-3) and (corners.min(axis=0) < -0.099).all()


def test_on_the_board_the_ceilings_boxes_move_the_point():
    user = Player("matrix").set("two_sided", True).set("ceiling", [1, "0.5"])
    assert user.board.stage["twoSided"] and user.board.stage["ceilings"] == [0, 0.5, 0, -0.5]


@pytest.mark.parametrize(
    ("options", "words"),
    [({"target": "auto"}, "a point"), ({"target": [0] * 3}, "one entry"), ({"oracle": "worst"}, "exact player")],
)
def test_what_cannot_be_two_sided_is_refused(options, words):
    with pytest.raises(BlackwellError, match=words):
        make_game("matrix", two_sided=True, **options)


def swap_regret(table, actions, replies):
    """The best that any map from rows to rows would have saved."""
    cost = actions.T @ replies @ table.T / len(actions)
    return np.trace(cost) - cost.min(axis=1).sum()


@pytest.mark.parametrize("agent", ["regret-matching", "regret-matching(plus=True)", "tight", "leader"])
def test_swap_regret_is_the_textbooks_and_falls(agent):
    history = Match(make_game("swap-regret", data=TABLE), agent, "greedy", 1000).run()
    figure = history.summary()["swap_regret"]
    assert figure == pytest.approx(swap_regret(TABLE, history.actions, history.replies))
    assert (figure < 0.1) == (agent != "leader") and not history.warnings and np.isfinite(history.scales).all()


@pytest.mark.parametrize("plus", [False, True])
def test_regret_matching_is_the_textbooks(plus):
    history = Match(make_game("regret", data=TABLE), f"regret-matching(plus={plus})", "greedy", 300).run()
    regrets, expected = np.zeros(4), np.full(4, 0.25)
    for action, reply in zip(history.actions, history.replies, strict=True):
        assert action == pytest.approx(expected, abs=1e-9)
        regrets = np.maximum(regrets + action @ TABLE @ reply - TABLE @ reply, 0 if plus else -np.inf)
        expected = regrets.clip(0) / regrets.clip(0).sum() if regrets.max() > 0 else expected
    assert (history.distances <= history.bounds).all() and history.bounds[-1] < 0.2
    assert history.scores["regret"] == pytest.approx(max(history.averages[-1].max(), 0))


def test_regret_matching_tells_the_games_apart_and_refuses_others():
    for name in ("regret", "swap-regret"):  # with two rows, both have two parties
        assert Match(make_game(name, data=np.eye(2)), "regret-matching", "greedy", 400).run().distances[-1] < 0.05
    for game in ("vertex-cover", "calibration", make_game("matrix", data=np.arange(8.0).reshape(2, 2, 2) ** 2)):
        with pytest.raises(BlackwellError, match="The agent blackwell"):
            Match(game, "regret-matching")


def test_two_agents_near_a_correlated_equilibrium():
    tables = np.array([[0, 1, 2], [2, 0, 1], [1, 2, 0]], float), np.array([[0, 2, 1], [1, 0, 2], [2, 1, 0]], float) ** 2

    def gains_by_swapping(agent, other):
        first, second = (make_game("swap-regret", data=table) for table in tables)
        history = Match(first, agent, SecondPlayer(second, other), 1500).run()
        moves = history.actions, history.replies
        return max(swap_regret(tables[0], *moves), swap_regret(tables[1], *moves[::-1]))

    assert gains_by_swapping("regret-matching", "tight") < 0.1 < 0.3 < gains_by_swapping("regret-matching", "random")
    with pytest.raises(BlackwellError, match="transposed"):
        Match(make_game("regret", data=TABLE), "tight", SecondPlayer(make_game("regret", data=TABLE)))


@pytest.mark.parametrize(("agent", "calibrated"), [("blackwell", True), ("tight", True), ("constant", False)])
def test_forecasts_are_calibrated_against_spite(agent, calibrated):
    history = Match("calibration", agent, "greedy", 1000).run()
    chances, actions = np.linspace(0, 1, 11), history.actions
    error = np.abs(history.replies[:, 1] @ actions - chances * actions.sum(axis=0)).sum() / 1000
    assert history.summary()["calibration_error"] == pytest.approx(error) and (error < 0.1) == calibrated
    assert list(history.game.about.reply_labels) == ["no", "yes"] and not history.warnings


def test_the_reliability_diagram_has_each_forecasts_share_of_yes():
    match = Match(make_game("calibration", forecasts=3), None, None)
    for forecast, outcome in ((1, 1), (1, 0), (1, 0), (1, 0), (2, 1)):
        match.commit(np.eye(3)[forecast])
        match.step(np.eye(2)[outcome])
    assert plot_reliability(match.history).collections[0].get_offsets().tolist() == [[0.5, 0.25], [1, 1]]
    assert plot_run(match.history).axes[-1].get_title("left") == "Reliability"
    with pytest.raises(BlackwellError, match="no forecasts"):
        plot_reliability(Match(rounds=1).run())


def test_what_a_theorem_proves_does_not_reach_a_smaller_target():
    for name in ("swap-regret", "calibration"):
        game = make_game(name)
        assert check(game).verdict == "approachable"
        assert check(game.with_target(game.ceilings() - 0.06), precision=1).verdict == "not approachable"
    game, nearest = make_game("calibration"), np.eye(11)
    assert all(
        game.distance(game.loss(nearest[round(10 * p)], [1 - p, p]) - game.shift) < 1e-9 for p in np.arange(101) / 100
    )


def test_a_ceiling_of_0_shows_no_infinite_scale(capsys, tmp_path):
    (file := tmp_path / "game.json").write_text(json.dumps([[[1, 1], [0, 0]], [[0, 0], [1, 1]]]))
    for game in (["swap-regret"], ["calibration"], ["matrix", "--data", str(file), "--target", "0,1"]):
        with pytest.raises(SystemExit, match="0"):
            main(["play", *game, "--agent", "random", "--rounds", "20"])
        assert " inf" not in capsys.readouterr().out


def test_no_regret_keeps_the_total_low_and_breaks_a_ceiling():
    game = make_game("vertex-cover")
    match = Match(game, "no-regret", "minimax", 500)
    history = match.run()
    costs = game.loss.given_reply(history.replies.sum(axis=0)).sum(axis=0)
    alpha_regret = history.losses.sum() - 2 * costs @ game.player.exactly()(costs)
    assert alpha_regret <= match.agent.regret_bound and alpha_regret / 500 < 0.1
    assert history.scales[-1] > 2 > Match(game, "paper", "minimax", 500).run().scales[-1]


@pytest.mark.parametrize("seat", ["covers", "cuts"])
def test_the_learner_has_no_alpha_regret_on_any_oracle_set(seat):
    moves = getattr(games, seat)([(u, v) for u in range(4) for v in range(4, 8)] + [(0, 1)])
    sign, learner = 1 if moves.sense == "min" else -1, OGDWOF.over(moves)
    paid, total = 0.0, np.zeros(moves.dim)
    for _ in range(300):
        point = learner.feasible.point
        values = np.eye(moves.dim)[(sign * point).argmax()]
        paid, total = paid + values @ point, total + values
        learner.update(sign * values)
    assert sign * (paid - moves.ratio * total @ moves.exactly()(total)) <= min(learner.regret_bound, 0.05 * 300)
