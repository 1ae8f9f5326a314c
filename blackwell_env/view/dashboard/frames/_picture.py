"""The picture of the problem, and the marks that a move makes on it."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.seats import SEATS, SeatName
from blackwell_env.display import Layout, Terms, display_of, layout_of, tables_of, terms_of
from blackwell_env.display._parties import shown_parties
from blackwell_env.display._terms import owners_of
from blackwell_env.game import Game
from blackwell_env.view.dashboard._plain import Data, packed, plain, text

_MOST_CELLS, _MOST_ROWS, _MOST_COLUMNS, _MOST_IN_A_COLUMN, _MOST_ENTRIES = 600, 14, 10, 24, 5000
_MOST_TABLES = 10


class Picture:
    """Tables for a small finite game, the things where they have places, and otherwise each seat's own list."""

    def __init__(self, game: Game) -> None:
        self.terms = {seat: terms_of(game, seat) for seat in SEATS}
        self._drawn = dict.fromkeys(SEATS, True)
        self._offsets = dict.fromkeys(SEATS, 0)
        self._edges: Indices | None = None
        parties, (_, rows, columns) = len(shown_parties(game)), game.loss.shape
        small = parties * rows * columns <= _MOST_CELLS and rows <= _MOST_ROWS and columns <= _MOST_COLUMNS
        if small and parties <= _MOST_TABLES and (tables := tables_of(game)) is not None:
            self.data = self._tables(tables[:parties])
        elif (layout := layout_of(game)) is not None:
            self.data = self._things(game, layout)
        else:
            self.data = self._lists()
        self.data["seats"] = {seat: self._seat(seat) for seat in SEATS}

    def marks(self, seat: SeatName, move: Array | None) -> Data | None:
        """How much the move takes of each thing, of each edge, or of some pairs of things."""
        terms = self.terms[seat]
        if move is None or not self._drawn[seat]:
            return None
        amounts = terms.marks(move)
        if self._edges is None or terms.links is None:
            return {"on": "things", "amounts": packed(amounts)}
        if terms.links is self._edges:
            return {"on": "edges", "amounts": packed(amounts)}
        used = np.flatnonzero(amounts > 0.004)
        return {"on": "pairs", "amounts": packed(amounts[used]), "ends": terms.links[used].ravel().tolist()}

    def _seat(self, seat: SeatName) -> Data:
        terms = self.terms[seat]
        clicked = self._drawn[seat] and terms.picks != "numbers"
        if self._edges is None and terms.links is not None:
            clicked = clicked and terms.picks == "links"
        on_edges = self._edges is not None and terms.picks == "links"
        return {
            "state": text(terms.words.state),
            "clicks": ("edges" if on_edges else "things") if clicked else None,
            "onLinks": self._edges is not None and terms.links is not None,
            "drawn": self._drawn[seat],
            "first": self._offsets[seat],
            "count": len(terms.things) or terms.moves.dim,
        }

    def _tables(self, tables: Array) -> Data:
        rows, columns = ([text(name) for name in self.terms[seat].things] for seat in SEATS)
        return {"kind": "tables", "tables": plain(tables), "rows": rows, "columns": columns}

    def _things(self, game: Game, layout: Layout) -> Data:
        things = display_of(game).things
        assert things is not None
        self._drawn = {seat: terms.picks in ("things", "links") for seat, terms in self.terms.items()}
        on_links = [terms.links for terms in self.terms.values() if terms.links is not None and not terms.ordered]
        self._edges = edges = on_links[0] if on_links else layout.edges
        system = layout.elements is not None and things.members is not None
        return {
            "kind": layout.kind,
            "points": plain(layout.points.ravel(), 5),
            "labels": [text(label) for label in things.labels],
            "owners": _flat(owners_of(game, things)),
            "facts": {text(name): plain(values) for name, values in things.facts.items()},
            "edges": _flat(edges),
            "elements": _flat(layout.elements if system else None),
            "members": _flat(things.members if system else None),
        }

    def _lists(self) -> Data:
        """The player's coordinates on the left, and the adversary's on the right."""
        self._drawn = {seat: terms.moves.dim <= _MOST_ENTRIES for seat, terms in self.terms.items()}
        labels = [self._coordinates(self.terms[seat]) if self._drawn[seat] else [] for seat in SEATS]
        self._offsets["adversary"] = len(labels[0])
        few = max(map(len, labels)) <= _MOST_IN_A_COLUMN
        points = [(_column if few else _block)(len(names), side) for side, names in enumerate(labels)]
        nothing: Data = {"owners": [], "facts": {}, "edges": [], "elements": [], "members": []}
        places = plain(np.concatenate(points).ravel(), 5)
        return {"kind": "columns" if few else "grid", "points": places, "labels": [*labels[0], *labels[1]], **nothing}

    @staticmethod
    def _coordinates(terms: Terms) -> list[str]:
        return [text(label) for label in terms.labels]


def _flat(values: ArrayLike | None) -> list[float]:
    return [] if values is None else np.ravel(values).tolist()


def _column(count: int, side: int) -> Array:
    return np.column_stack([np.full(count, side), 1 - (np.arange(count) + 0.5) / max(count, 1)])


def _block(count: int, side: int) -> Array:
    width = max(1, math.ceil(math.sqrt(count / 2)))
    rows, columns = np.divmod(np.arange(count), width)
    return np.column_stack([0.55 * side + 0.45 * (columns + 0.5) / width, 1 - (rows + 0.5) / (rows.max(initial=0) + 1)])
