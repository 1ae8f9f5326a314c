import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, available, make_game
from blackwell_env.view.figures._terms import terms_of


@pytest.mark.parametrize("seat", ["player", "adversary"])
@pytest.mark.parametrize("name", available("game"))
def test_each_answer_of_an_oracle_can_be_chosen_and_typed(name, seat):
    game, rng = make_game(name), np.random.default_rng(0)
    terms, moves = terms_of(game, seat), getattr(game, seat)
    for _ in range(5):
        answer = moves.from_scores(rng.uniform(-1, 1, moves.dim))
        choice = terms.choice(answer)
        assert terms.read(terms.write(choice)) == choice
        chosen = moves.validate(terms.move(choice))
        # A walk may pass a city twice, and an order of the cities takes the short cut.
        assert terms.ordered or np.array_equal(chosen, answer)


def test_a_cut_is_chosen_by_one_of_its_sides():
    terms = terms_of(make_game("max-cut", data=nx.path_graph("abcd"), target=[9, 9]), "adversary")
    move = terms.move(terms.read("b"))
    assert move.tolist() == [1, 1, 0]
    assert terms.describe(move) == "2 edges, with b on one side"


def test_a_tour_is_an_order_of_every_city():
    terms = terms_of(make_game("tour"), "player")
    order = [3, 1, 0, 2, *range(4, len(terms.things))]
    legs = {tuple(pair) for pair in terms.links[terms.move(order) == 1].tolist()}
    assert legs == {tuple(sorted(pair)) for pair in zip(order, np.roll(order, 1).tolist(), strict=True)}
    assert terms.sketch(order[:3]).sum() == 2
    with pytest.raises(BlackwellError, match=f"leaves out {terms.things[3]}"):
        terms.move(order[1:])


def test_what_is_locked_away_is_not_exposed():
    terms = terms_of(make_game("knapsack"), "player")
    move = terms.move([1])
    assert np.flatnonzero(move == 0).tolist() == [1]
    assert terms.describe(move) == terms.things[1]


def test_names_with_commas_and_names_that_are_wrong():
    terms = terms_of(make_game(data=[("Doe, J", "Roe"), ("Roe", "Poe")], target=[9, 9]), "adversary")
    assert [terms.things[i] for i in terms.read("Doe, J\n Poe, Roe,")] == ["Doe, J", "Poe", "Roe"]
    with pytest.raises(BlackwellError, match="Unknown name 'Po'"):
        terms.read("Po")
