"""The frontier, against the closed form and against brute force."""

import json

import numpy as np
import pytest

from blackwell_env import BlackwellError, Game, make_game
from blackwell_env.analysis import _closed_form, check, frontier
from blackwell_env.cli import main
from small_games import SCENARIOS, behind_oracles, game_value, multipartite, pennies, random_game


def root_sums(boxes):
    return np.sqrt(boxes).sum(axis=1)


@pytest.mark.parametrize("closed_form", [True, False])
@pytest.mark.parametrize("size", [3, 40])
def test_a_complete_bipartite_graph_has_the_closed_form(size, closed_form, monkeypatch):
    if not closed_form:
        monkeypatch.setattr(_closed_form.ClosedForm, "of", lambda game, effort: None)
    found = frontier(multipartite(2, [0.1, 0.5], size), seconds=600)
    assert (root_sums(found.approachable) >= 1 - 1e-9).all() and (root_sums(found.outer) <= 1 + 1e-6).all()
    for r in np.linspace(0.02, 0.98, 49):
        box = np.array([r, 1 - r]) ** 2
        assert (found.verdict(1.02 * box), found.verdict(0.98 * box)) == ("approachable", "not approachable")
        assert found.witness(box) is None
    assert found.fixed.sum(axis=1) == pytest.approx(1) and np.ptp(found.fixed[:, 0]) > 0.95 and found.gap <= 0.005


def values_of(exact):
    """Some directions, and the value of each by an independent LP."""
    d = len(exact.parties)
    directions = np.vstack([np.eye(d), np.random.default_rng(0).dirichlet(np.full(d, 0.7), 60)])
    return directions, np.array([value_of(exact, w) for w in directions])


def value_of(exact, w):
    return game_value(exact.player.points @ exact.loss.weighted(w) @ exact.adversary.points.T)


def one_mixture_meets(exact, box):
    tables = [exact.player.points @ exact.loss.weighted(w) @ exact.adversary.points.T for w in np.eye(len(box))]
    return game_value(np.hstack([table - ceiling for table, ceiling in zip(tables, box, strict=True)])) <= 1e-8


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_brute_force_finds_the_frontier_sound(scenario, seed):
    exact = random_game(seed + 10 * SCENARIOS.index(scenario), 2 + seed // 3)
    exact = exact.with_target(1.1 * exact.ceilings())
    found = frontier(behind_oracles(exact, scenario), seconds=600, precision=0.02)
    directions, values = values_of(exact)
    assert (found.approachable @ directions.T >= values - 1e-8).all()
    assert not (0.95 * found.approachable @ directions.T >= values - 1e-8).all()
    assert found.impossible and all(row.forced <= value_of(exact, row.direction) + 1e-8 for row in found.impossible)
    assert all(one_mixture_meets(exact, box) for box in found.fixed) and found.gap <= 0.05
    assert len(found.fixed) or len(exact.parties) > 2


def test_further_parties_stay_at_their_ceilings():
    found = frontier(pennies(3).with_target([0.3, 0.3, 0.36]), ("party 2", 0), seconds=600, precision=0.02)
    assert found.parties == (2, 0) and (found.approachable[:, 1] == 0.3).all()
    assert found.verdict([0.26, 0.3, 0.26]) == "approachable" and found.verdict([0.24, 0.3, 0.24]) == "not approachable"
    assert found.verdict([0.9, 0.29, 0.9]) == "undecided"


def test_ceilings_of_the_others_that_cannot_be_met_are_named():
    loss = np.stack([np.eye(2), 1 - np.eye(2), np.ones((2, 2))])
    found = frontier(make_game("matrix", data=loss, target=[1, 1, 0.5]), seconds=600)
    assert not len(found.approachable) and "cannot be met" in str(found)
    assert found.verdict([9, 9, 0.5]) == "not approachable"


def test_a_signed_game_speaks_in_the_users_units():
    found = frontier("matrix", seconds=600)
    for box in found.approachable[:: len(found.approachable) // 3]:
        assert check(make_game("matrix", target=box + 1e-6)).verdict == "approachable"
        assert check(make_game("matrix", target=box - 0.05)).verdict == "not approachable"
    assert found.approachable.min() < 0


def test_a_target_that_was_proved_when_the_game_was_built_stays_proved():
    game = make_game("tour", parties=3)
    assert check(game, seconds=1e-9).verdict == "approachable"
    assert frontier(game, seconds=1e-9).verdict(game.ceilings()) == "approachable"
    assert check(game.with_target(game.ceilings() / 2), seconds=1e-9).verdict == "not approachable"
    unproved = Game(game.player, game.adversary, game.loss, game.target)
    assert check(unproved, seconds=1e-9).verdict == "undecided"


def test_progress_is_reported_and_may_cancel():
    def cancel(used, gap):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        frontier(progress=cancel)


@pytest.mark.parametrize(
    ("parties", "words"), [((0, 0), "different"), ((0, 2), "no party 2"), (("wmen", 1), "women"), ((0,), "a pair")]
)
def test_a_wrong_pair_names_its_cause(parties, words):
    with pytest.raises(BlackwellError, match=words):
        frontier(parties=parties)


def test_the_command_prints_and_plots(tmp_path, capsys):
    for extra in ([], ["--json"]):
        with pytest.raises(SystemExit, match="0"):
            main(["frontier", "--precision", "0.05", "--pair", "events,0", "--plot", str(tmp_path / "f.png"), *extra])
    *words, last = capsys.readouterr().out.splitlines()
    assert "For each ceiling of events, the ceiling of women:" in words and (tmp_path / "f.png").stat().st_size
    result = json.loads(last)
    assert result["pair"] == [1, 0] and {len(box) for box in result["approachable"] + result["fixed"]} == {2}
    assert all(np.dot(row["direction"], result["target"]) >= row["value"] - 1e-9 for row in result["impossible"])
