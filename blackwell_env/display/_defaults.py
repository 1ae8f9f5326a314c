"""A game's display, or for a game without one the best that its data and its sets suggest."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SEATS
from blackwell_env.convex import ConvexSet
from blackwell_env.display._amounts import Amounts, PastDay
from blackwell_env.display._links import Cut, Links, Tour
from blackwell_env.display._terms import Mix, Protection, Subset, Terms
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats.problems import Cities, Graph, Items, Problem, SetSystem
from blackwell_env.game import About, Game
from blackwell_env.game._description import Display, Moves, Things
from blackwell_env.sets import Box, Budget, ExactSet, Past, Simplex

_TERMS: dict[str, type[Terms]] = {
    "subset": Subset,
    "protection": Protection,
    "links": Links,
    "cut": Cut,
    "tour": Tour,
    "mix": Mix,
    "numbers": Terms,
    "amounts": Amounts,
    "drivers": Amounts,
}

_guessed: WeakKeyDictionary[Game, tuple[About, Display]] = WeakKeyDictionary()


def things_of(problem: Problem) -> Things:
    """The vertices, cities, sets or items of a problem from :mod:`blackwell_env.formats`."""
    match problem:
        case Graph(labels, edges, weights):
            degrees = np.bincount(edges.ravel(), minlength=len(labels)).astype(np.float64)
            return Things(labels, "vertex", "vertices", edges, weights, _places(problem), facts={"degree": degrees})
        case Cities(labels, distances, None):
            return Things(labels, "city", "cities", distances=distances)
        case Cities(labels, _, places, geographic):
            return Things(labels, "city", "cities", places=places, geographic=geographic)
        case SetSystem(labels, costs, _, members):
            sizes = np.bincount(members[:, 1], minlength=len(labels)).astype(np.float64)
            return Things(labels, "set", facts={"elements": sizes, "cost": costs}, members=members)
        case Items(labels, values, weights):
            return Things(labels, "item", facts={"worth": values, "weight": weights})
    raise BlackwellError(f"Only a Graph, Cities, a SetSystem or Items has things; got {problem!r:.60}.")


def display_of(game: Game) -> Display:
    """How ``game`` is shown: as it says itself, or else as its problem's data and its sets suggest."""
    if game.about.display is not None:
        return game.about.display
    if game not in _guessed or _guessed[game][0] is not game.about:
        _guessed[game] = game.about, _guess(game)
    return _guessed[game][1]


def terms_of(game: Game, seat: str) -> Terms:
    """The moves of ``seat``, which is "player" or "adversary", in the game's own terms."""
    if seat not in SEATS:
        raise unknown_name("seat", seat, SEATS)
    display = display_of(game)
    kind = PastDay if isinstance(getattr(game, seat), Past) else _TERMS[getattr(display, seat).rule]
    return kind(game, seat, display)


def tables_of(game: Game) -> Array | None:
    """A finite game's losses in the user's units, of shape ``(parties, rows, columns)``; None for any other game."""
    display = display_of(game)
    if (display.player.rule, display.adversary.rule) != ("mix", "mix"):
        return None
    *indices, values = game.loss.entries()
    tables = np.zeros(game.loss.shape)
    np.add.at(tables, tuple(indices), values)
    return tables - game.shift[:, None, None]


def _places(graph: Graph) -> Array | None:
    """Where the program that wrote the graph's file drew its vertices, if it gave each a place of its own."""
    columns = [graph.attributes.get(axis, (None,)) for axis in "xy"]
    if not all(isinstance(value, int | float) for column in columns for value in column):
        return None
    places = np.array(columns, np.float64).T
    return places if np.isfinite(places).all() and len(np.unique(places, axis=0)) == len(places) else None


def _guess(game: Game) -> Display:
    problem, sets = game.about.problem, (game.player, game.adversary)
    if isinstance(problem, Graph | Cities | SetSystem | Items):
        things = things_of(problem)
        player, adversary = (_moves_among(things, moves, isinstance(problem, Cities)) for moves in sets)
        if player or adversary:
            return Display(things, player or _unrelated(game.player), adversary or _unrelated(game.adversary))
    player, adversary = (Moves("subset", state="chooses") if _is_choice(moves) else _unrelated(moves) for moves in sets)
    return Display(None, player, adversary)


def _moves_among(things: Things, moves: ConvexSet, on_a_map: bool) -> Moves | None:
    """The rule that makes as many coordinates of the things as the set has."""
    count, exact = len(things.labels), isinstance(moves, ExactSet)
    if exact and not isinstance(moves, Budget | Box | Simplex | Past):
        return None
    if moves.dim == count:
        return Moves("subset", prompt=f"Choose {{few}} {things.plural}.")
    if things.links is not None and moves.dim == len(things.links):
        return Moves("links")
    pairs = count * (count - 1) // 2
    return Moves("tour", "tour", "travelled") if on_a_map and not exact and moves.dim == pairs else None


def _is_choice(moves: ConvexSet) -> bool:
    """Whether the set's corners look like choices among its coordinates."""
    return isinstance(moves, Budget | Box) if isinstance(moves, ExactSet) else bool((moves.ceilings == 1).all())


def _unrelated(moves: ConvexSet) -> Moves:
    return Moves("mix", "move", "plays") if isinstance(moves, Simplex) else Moves("numbers", "point", "plays")
