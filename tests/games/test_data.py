"""Users' own data: the forms that it takes, the losses that it gives, and what is refused."""

import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.formats import Cities, Items, SetSystem

TRIANGLE = [("a", "b", 1), ("a", "c", 2), ("b", "c", 4)]
SETS = SetSystem(("a", "b"), np.array([2.0, 5.0]), 2, np.array([[0, 0], [1, 1]]))


@pytest.mark.parametrize(
    ("name", "data", "action", "reply", "loss"),
    [
        ("set-cover", SETS, [1, 1], [0.5, 1], [1, 5]),
        ("tour", [(0, 0), (3, 0), (0, 4)], [2, 2, 0], [1, 0, 0.5], [14, 4]),
        ("tour", [[0, 3, 4], [3, 0, 5], [4, 5, 0]], [1, 1, 1], [0, 1, 1], [0, 17]),
        ("max-cut", TRIANGLE, [1, 0, 1], [1, 1, 0], [3, 2]),
        ("cover-vs-cut", TRIANGLE, [0, 1, 1], [1, 0, 1], [0, 9]),
        ("knapsack", ([5, 7, 9], [1, 1, 1], 2), [1, 1, 0], [1, 0, 1], [5, 0]),
        ("knapsack", {"values": [5, 7], "weights": [1, 1], "capacity": 1}, [0, 1], [0, 1], [0, 7]),
    ],
)
def test_the_loss_is_the_one_in_the_story(name, data, action, reply, loss):
    game = make_game(name, data=data, parties=[0, 1, 1][: min(len(action), len(reply))], target=[1, 1])
    assert game.loss(game.player.validate(action), game.adversary.validate(reply)).tolist() == loss


def test_labels_are_kept():
    assert make_game("set-cover", data={"x": "ab", "y": ["b", "c"]}).about.action_labels == ("x", "y")
    assert list(make_game("max-cut", data=TRIANGLE).about.reply_labels) == ["a–b", "a–c", "b–c"]
    assert list(make_game("tour").about.action_labels[:2]) == ["A inner–A outer", "A inner–B inner"]


def test_a_number_of_parties_divides_cities_from_west_to_east():
    game = make_game("tour", data=[(9, 0), (1, 5), (8, 2), (0, 0)], target=[1, 1])
    assert game.about.owners == [1, 0, 1, 0]


def scaled(name, factor):
    problem = make_game(name).about.problem
    field = {"set-cover": "costs", "tour": "distances", "knapsack": "values", "matrix": "tensor"}.get(name, "weights")
    return type(problem)(**vars(problem) | {field: getattr(problem, field) * factor})


@pytest.mark.parametrize("name", ["set-cover", "tour", "max-cut", "knapsack", "cover-vs-cut", "matrix"])
def test_the_units_of_the_data_do_not_matter(name):
    game, scales = make_game(name), []
    # Powers of two near a million, so that no rounding breaks a tie another way.
    for factor in (1, 2.0**-20, 2.0**20):
        options = game.about.options | {"target": game.ceilings() * factor}
        scales.append(Match(make_game(name, data=scaled(name, factor), **options), "tight", "greedy", 50).run().scales)
    assert scales[1] == pytest.approx(scales[0])
    assert scales[2] == pytest.approx(scales[0])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("set-cover", {"data": [{1}]}),
        ("set-cover", {"data": [set(), {1, 2}], "parties": 1}),
        ("tour", {"data": [(0, 0), (1, 1)]}),
        ("tour", {"data": np.zeros((5, 2)), "parties": 7}),
        ("max-cut", {"data": [(0, 1, 0)]}),
        ("max-cut", {"data": nx.disjoint_union(nx.cycle_graph(5), nx.empty_graph(2)), "oracle": "gw"}),
        ("max-cut", {"budget": 0}),
        ("max-cut", {"budget": 99}),
        ("cover-vs-cut", {"oracle": "gw"}),
        ("knapsack", {"data": ([1, 2], [3, 4], 0)}),
        ("knapsack", {"data": ([1, 2, 3], [0, 0, 1], 5), "budget": 1.5, "ratio": 1}),
        ("matrix", {"data": [[0]]}),
        ("regret", {"data": [[1, 2]]}),
    ],
)
def test_corner_cases_play_under_the_bound(name, options):
    game = make_game(name, **options)
    for agent in ("paper", "tight"):
        history = Match(game, agent, "greedy", rounds=30).run()
        assert (history.distances <= history.bounds + 1e-9).all()


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("set-cover", [], "list of sets"),
        ("set-cover", [1, 2], "list of sets"),
        ("set-cover", np.eye(3), "list of sets"),
        ("set-cover", SetSystem(("a",), np.ones(1), 2, np.array([[0, 0]])), "No set holds element 2"),
        ("set-cover", SetSystem(("a",), np.ones(1), 1, np.array([[0, 1]])), "pairs"),
        ("set-cover", SetSystem(("a",), -np.ones(1), 1, np.array([[0, 0]])), "negative"),
        ("tour", [(0, 0)], "two cities"),
        ("tour", [[0, 1], [2, 0]], "not symmetric"),
        ("tour", [[0, -1], [-1, 0]], "negative"),
        ("tour", [(0, 0), (1, np.nan), (2, 2)], "not finite"),
        ("tour", np.zeros((2001, 2)), "limit is 2,000"),
        ("tour", Cities(("a",), np.zeros((2, 2))), "label"),
        ("tour", Cities(("a", "b"), np.zeros((2, 2)), np.zeros((3, 2))), "coordinates"),
        ("tour", SETS, "needs Cities"),
        ("max-cut", nx.empty_graph(3), "no edges"),
        ("max-cut", [("a", "b", -1)], "between a and b has a negative weight"),
        ("cover-vs-cut", [("a", "b", -1)], "negative weight"),
        ("knapsack", ([1, 2], [1], 1), "weights"),
        ("knapsack", ([1], [-1], 1), "negative"),
        ("knapsack", Items(("a",), np.ones(1), np.ones(1), -1), "capacity"),
        ("knapsack", {"values": [1]}, "values, weights, capacity"),
        ("matrix", [1, 2], "shape"),
        ("matrix", [[1, 2], [3]], "regular array"),
        ("regret", np.zeros((2, 2, 2)), "one matrix"),
        ("regret", np.zeros((201, 1)), "200 rows"),
    ],
)
def test_bad_data_is_refused_with_its_cause(name, data, message):
    with pytest.raises(BlackwellError, match=message) as caught:
        make_game(name, data=data)
    assert " raised " not in str(caught.value)
