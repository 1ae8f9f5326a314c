from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from blackwell_env import About, BlackwellError, Game, History, Loss, Match, available, make_game
from blackwell_env.display import (
    Display,
    Moves,
    Things,
    describe_parties,
    display_of,
    layout_of,
    party_titles,
    tables_of,
    terms_of,
)
from blackwell_env.formats import Cities, as_graph
from blackwell_env.games import covers, cuts, profile_of
from blackwell_env.sets import Ball, Budget, Simplex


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


def path_game(**options):
    return make_game(data=nx.path_graph("abcd"), parties=[0, 0, 1, 1], target=[9, 9], **options)


@pytest.mark.parametrize(
    ("name", "seat", "choice", "words"),
    [
        ("vertex-cover", "player", [0], "That cover is not allowed: the edge between"),
        ("vertex-cover", "adversary", range(5), "You chose 5, and the budget is 4. Take 1 out."),
        ("max-cut", "player", range(7), "the budget is 5. Take 2 out."),
        ("knapsack", "adversary", range(3), "the items weigh 16, and the knapsack holds 12"),
        ("set-cover", "player", [0], "element 4 is not covered"),
        ("matrix", "player", [], "Choose at least one row"),
        ("matrix", "player", [3], "positions from 0 to 2"),
        ("counterexample", "player", [1], "is 2 numbers, and you gave 1"),
    ],
)
def test_an_illegal_choice_is_refused_in_the_games_words(name, seat, choice, words):
    with pytest.raises(BlackwellError, match=words):
        terms_of(make_game(name), seat).move(list(choice))


def test_an_unfinished_cover_points_to_what_would_mend_it():
    assert terms_of(path_game(), "player").faults([1]) == [2, 3]
    assert terms_of(path_game(), "player").faults([1, 2]) == []
    sets = make_game("set-cover", data={"x": [1, 2], "y": [2, 3], "z": [1]}, target=[9, 9])
    assert terms_of(sets, "player").faults([0]) == [1]


@pytest.mark.parametrize(("budget", "marks"), [(0.5, [0, 0, 0.5, 0]), (1.5, [0.5, 0, 1, 0])])
def test_a_fractional_budget_can_be_spent_by_hand(budget, marks):
    terms = terms_of(path_game(budget=budget), "adversary")
    assert terms.marks(terms.move([2, 0][: terms.limit])).tolist() == marks


def test_several_choices_blend_into_a_mixture_of_real_solutions():
    mixture = terms_of(path_game(), "player").blend([[1, 2], [0, 2]], [3, 1])
    assert mixture.weights.tolist() == [0.75, 0.25]
    assert mixture.atoms.tolist() == [[0, 1, 1, 0], [1, 0, 1, 0]]


def test_a_tally_is_in_the_games_words():
    terms = terms_of(make_game("knapsack"), "adversary")
    assert terms.tally([0, 4]) == "weight 9 of 12"


def test_a_finite_games_tables_are_in_the_users_units():
    tensor = np.arange(-4.0, 8).reshape(2, 2, 3)
    assert np.array_equal(tables_of(make_game("matrix", data=tensor, target=[9, 9], oracle="worst")), tensor)
    assert tables_of(path_game()) is None


def test_automatic_parties_say_what_they_are():
    star = make_game(data=[("hub", leaf) for leaf in "abc"], parties=[1, 1, 0, 1], target=[9, 9])
    assert party_titles(star) == ("party 0 (only b)", "party 1 (3 vertices, with hub)")
    assert party_titles(make_game()) == ("women", "events")
    assert describe_parties(make_game())[0] == "18 vertices, with Evelyn Jefferson"
    assert describe_parties(make_game("matrix")) == ("", "")


def test_a_game_without_a_display_is_shown_by_its_problem_or_else_by_its_sets():
    graph = as_graph(nx.path_graph("abcd"))
    loss = np.ones((1, 4, 3))
    game = Game(covers(graph), cuts(graph), loss, [9], about=About(problem=graph))
    assert [terms_of(game, seat).things[0] for seat in ("player", "adversary")] == ["a", "a–b"]
    assert layout_of(game).points.shape == (4, 2)

    bare = Game(Ball([1] * 4, 1), Simplex(3), loss, [9])
    assert [terms_of(bare, seat).picks for seat in ("player", "adversary")] == ["numbers", "own"]
    assert layout_of(bare) is None


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Things("abc"), "Give a list of names"),
        (lambda: Things(["a", "b"], links=[[0, 2]]), "links must be pairs"),
        (lambda: Things(["a", "b"], places=[[0, 2]]), r"shape \(2, 2\)"),
        (lambda: Things(["a", "b"], facts={"age": [1]}), "The fact 'age'"),
        (lambda: Moves("cuts"), "Did you mean 'cut'"),
        (lambda: Display(Things(["a"]), Moves(), Moves("cut")), "adversary's moves are shown by things with links"),
    ],
)
def test_a_faulty_description_is_refused(build, words):
    with pytest.raises(BlackwellError, match=words):
        build()


def test_a_display_must_fit_its_game():
    about = About(display=Display(Things(["a", "b"]), Moves(), Moves()))
    with pytest.raises(BlackwellError, match="gives the adversary 2 coordinates, and its set has 3"):
        Game(Budget(2, 1), Budget(3, 1), np.ones((1, 2, 3)), [1], about=about)


def test_real_places_make_a_map_even_across_the_date_line():
    places = np.array([[178.0, 60], [-178, 60], [178, 62]])
    cities = Cities(("west", "east", "north"), 1 - np.eye(3), places, geographic=True)
    west, east, north = layout_of(make_game("tour", data=cities, target=[9, 9])).points
    assert east[0] > west[0] and north[1] > west[1]
    # So far north, four degrees of longitude are about as long as two of latitude.
    assert east[0] - west[0] == pytest.approx(north[1] - west[1], rel=0.05)


def test_a_large_graph_is_laid_out_with_short_links_and_room_for_each_vertex():
    from scipy.spatial import KDTree

    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30))
    layout = layout_of(make_game(data=graph, parties=[0] * 900, target=[9]))
    assert np.linalg.norm(np.diff(layout.points[layout.edges], axis=1), axis=2).max() < 0.1
    assert KDTree(layout.points).query(layout.points, 2)[0][:, 1].min() > 0.008


def test_building_a_game_lays_nothing_out(monkeypatch):
    monkeypatch.setattr("blackwell_env.display._layout._network", None)
    game = make_game(data=nx.cycle_graph(5), target=[9, 9])
    Match(game, rounds=2).run()
    with pytest.raises(TypeError):
        layout_of(game)


@pytest.mark.parametrize("name", available("game"))
def test_a_saved_run_is_shown_as_its_game_was(name, tmp_path):
    played = Match(name, rounds=2).run()
    played.save(tmp_path / "a.run")
    game, loaded = played.game, History.load(tmp_path / "a.run").game
    for seat, move in zip(("player", "adversary"), played.moves(2), strict=True):
        before, after = terms_of(game, seat), terms_of(loaded, seat)
        assert vars(before.words) == vars(after.words)
        assert (before.describe(move), list(before.things), before.prompt) == (
            after.describe(move),
            list(after.things),
            after.prompt,
        )
    assert layout_of(game) is None or np.array_equal(layout_of(game).points, layout_of(loaded).points)


def test_a_run_of_format_1_gets_its_games_display():
    game = History.load(Path(__file__).parents[1] / "arena/data/version-1.run").game
    assert game.about.display is not None
    assert display_of(game).player.noun == display_of(make_game(game.name)).player.noun


@pytest.mark.parametrize("name", available("game"))
def test_a_profile_lists_just_the_options_that_the_game_takes(name):
    options = {"parties": 2, "budget": 1, "priorities": np.ones(len(make_game(name).parties))}
    for lever in options.keys() - profile_of(name).varies:
        with pytest.raises(BlackwellError, match=lever):
            make_game(name, **{lever: options[lever]})
    chosen = {lever: options[lever] for lever in profile_of(name).varies if lever != "priorities"}
    target = [99] * (2 if chosen else len(options["priorities"]))
    make_game(name, **chosen, target=target if profile_of(name).varies else None)


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"links": []},
        {"links": [[0, 0]]},
        {"places": 0},
        {"places": 0, "geographic": True},
        {"distances": 0},
        {"members": [[3, 0]]},
    ],
)
@pytest.mark.parametrize("count", [1, 2, 5, 300])
def test_even_degenerate_things_have_places_in_the_square(count, fields):
    zeros = {"places": np.zeros((count, 2)), "distances": np.zeros((count, count))}
    things = Things(list(range(count)), **{name: zeros.get(name, value) for name, value in fields.items()})
    about = About(owners=[2] * count, display=Display(things, Moves(), Moves()))
    loss = Loss.from_entries((3, count, count), [0], [0], [0])
    game = Game(Budget(count, 1), Budget(count, 1), loss, [1] * 3, about=about)
    points = layout_of(game).points
    assert points.shape == (count, 2) and (np.abs(points - 0.5) <= 0.5 + 1e-9).all()
    assert describe_parties(game)[0] == "no things"


def test_vertices_with_an_x_and_a_y_are_drawn_there():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"x": 0, "y": 0}, 1: {"x": 4, "y": 0}, 2: {"x": 4, "y": 4}})
    assert layout_of(make_game(data=graph, target=[9, 9])).points.tolist() == [[0, 0], [1, 0], [1, 1]]
