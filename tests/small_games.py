"""Small games with known answers, and solvers that share no code with the package."""

import networkx as nx
import numpy as np
from scipy.optimize import linprog

from blackwell_env import Game, make_game
from blackwell_env.analysis import calibrate
from blackwell_env.sets import Box, Polytope, Simplex, worst_legal
from blackwell_env.toolkit import scaled_target

SCENARIOS = ("exact", "player", "adversary", "both")


def game_value(payoffs):
    """The value of a matrix game in which the rows minimise."""
    rows, columns = payoffs.shape
    unit = np.abs(payoffs).max() or 1
    return (
        unit
        * linprog(
            np.eye(rows + 1)[rows],
            np.hstack([payoffs.T / unit, -np.ones((columns, 1))]),
            np.zeros(columns),
            [[1] * rows + [0]],
            [1],
            bounds=[(0, None)] * rows + [(None, None)],
        ).fun
    )


def behind_oracles(exact, scenario, ratio_x=1.25, ratio_y=0.8):
    """``exact`` with the scenario's sets behind oracles that waste their whole ratio."""
    player = worst_legal(exact.player, ratio_x, "min") if scenario in ("player", "both") else exact.player
    adversary = worst_legal(exact.adversary, ratio_y, "max") if scenario in ("adversary", "both") else exact.adversary
    return Game(player, adversary, exact.loss, exact.target)


def random_game(seed, parties=2, unit=1.0):
    """An exact game on two polytopes, whose target is the tightest box along random priorities."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, 5, 2)
    player, adversary = (Polytope(np.vstack([np.eye(k), rng.random((2, k))])) for k in (n, m))
    loss = rng.random((parties, n, m)) ** 3 * (rng.random((parties, n, m)) < 0.8)
    upper = calibrate(Game(player, adversary, loss, np.ones(parties)), rng.uniform(0.5, 1, parties)).upper
    return Game(player, adversary, unit * loss, Box(unit * upper))


def pennies(parties=3):
    """Party i loses 1 when the adversary picks i and the player has not spared i. The tight equal box is 1/4."""
    loss = np.zeros((parties,) * 3)
    for party in range(parties):
        loss[party, :, party] = np.arange(parties) != party
    return Game(Simplex(parties), Simplex(parties), loss, Box(np.full(parties, 0.25)))


def multipartite(parts, target, size=3, **options):
    """Vertex cover of a complete multipartite graph with budget 1, the parts as parties."""
    graph = nx.complete_multipartite_graph(*[size] * parts)
    return make_game("vertex-cover", data=graph, parties="subset", budget=1, target=target, **options)


def in_units(game, factors):
    """The same game, with each party's losses and ceiling times its factor."""
    return Game(game.player, game.adversary, game.loss.scaled(factors), scaled_target(game.target, factors))
