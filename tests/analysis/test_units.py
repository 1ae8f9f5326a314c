"""One party's unit changes nothing that the analysis says, but for the units."""

import numpy as np
import pytest

from blackwell_env import Game, make_game
from blackwell_env.analysis import calibrate, check, frontier, hardest
from blackwell_env.sets import Ball, Polytope
from blackwell_env.toolkit import scaled_target
from small_games import multipartite, pennies, random_game

GAMES = {
    "cover": lambda: make_game("vertex-cover"),
    "knapsack": lambda: make_game("knapsack"),
    "tour": lambda: make_game("tour"),
    "signed": lambda: make_game("matrix"),
    "a ceiling of 0": lambda: multipartite(3, [0.9, 0, 1.1], size=2),
    "a ceiling of 0 for the first": lambda: multipartite(2, [0, 1.1]),
    "polytope": lambda: random_game(1).with_target(Polytope([[0.3, 0.1], [0.1, 0.4]])),
    "ball": lambda: random_game(2).with_target(Ball([0.1, 0.1], 0.1)),
}


def in_units(game, unit):
    """The game with the first party's figures times ``unit``, and the factors."""
    factors = np.append(unit, np.ones(len(game.parties) - 1))
    loss, target = game.loss.scaled(factors), scaled_target(game.target, factors)
    return Game(game.player, game.adversary, loss, target, shift=game.shift * factors), factors


@pytest.mark.parametrize("name", GAMES)
def test_check_and_hardest(name):
    game = in_units(GAMES[name](), 1)[0]
    report, witness = check(game, seconds=600, precision=0.02), hardest(game)
    for unit in (1e-5, 7e5):
        other, factors = in_units(game, unit)
        again = check(other, seconds=600, precision=0.02)
        assert (again.verdict, again.trivial) == (report.verdict, report.trivial)
        assert (again.scale_low, again.scale_high) == pytest.approx((report.scale_low, report.scale_high), rel=1e-9)
        found = hardest(other)
        weights = found.direction * factors
        assert weights / weights.sum() == pytest.approx(witness.direction, rel=1e-9, abs=0)
        assert found.reply == pytest.approx(witness.reply, abs=1e-9)
        assert found.forced / weights.sum() == pytest.approx(witness.forced)


@pytest.mark.parametrize(
    ("name", "priorities"), [("cover", [1, 4]), ("knapsack", [3, 1]), ("signed", [1, 1]), ("a ceiling of 0", [1, 0, 2])]
)
def test_calibrate(name, priorities):
    game = GAMES[name]()
    found = calibrate(game, priorities, effort=0.2)
    for unit in (1e-5, 1e5):
        other, factors = in_units(game, unit)
        again = calibrate(other, factors * priorities, effort=0.2)
        assert again.upper / factors == pytest.approx(found.upper, rel=1e-9)
        assert again.tightness == pytest.approx(found.tightness)


@pytest.mark.parametrize("name", ["cover", "signed"])
def test_frontier(name):
    game = in_units(GAMES[name](), 1)[0]
    found = frontier(game, seconds=600, precision=0.02)
    for unit in (1e-5, 1e5):
        other, factors = in_units(game, unit)
        again = frontier(other, seconds=600, precision=0.02)
        assert str(again) == str(found)
        for part in ("approachable", "outer", "fixed"):
            assert getattr(again, part) / factors == pytest.approx(getattr(found, part))


@pytest.mark.parametrize("floor", [0, 1])
@pytest.mark.parametrize("unit", [1e-5, 1e5])
def test_a_frontiers_gap_holds_for_each_party_when_the_target_is_out_of_proportion(unit, floor):
    # The frontier is √(u₁ − floor) + √(u₂ − floor) = 1, before the change of unit.
    exact, factors = pennies(2), np.array([unit, 1])
    tensor = (floor + exact.loss._tensor) * factors[:, None, None]
    found = frontier(make_game("matrix", data=tensor), seconds=600, precision=0.01)
    assert found.gap <= 0.01
    for r in np.linspace(0.01, 0.99, 50):
        box = (floor + np.array([r, 1 - r]) ** 2) * factors
        assert (found.verdict(1.011 * box), found.verdict(box / 1.011)) == ("approachable", "not approachable")
