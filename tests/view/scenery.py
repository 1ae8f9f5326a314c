"""Games and helpers that several of the view's tests share."""

import networkx as nx
import numpy as np

from blackwell_env import Game, make_game
from blackwell_env.sets import Ball, Polytope, Simplex
from blackwell_env.view import Dashboard

HOSTILE = ["<b>x</b>", r"$\frac$", "</script>", "_c & d"]


def hostile_game():
    """A path whose vertices and parties are named in HTML and in broken TeX."""
    return make_game(data=nx.path_graph(HOSTILE), parties=[0, 1, 0, 1], names=HOSTILE[:2], budget=1, target=[0.3, 0.3])


def spared(parties, target, **options):
    """Party i loses 1 when the adversary picks i and the player has not spared i."""
    loss = np.zeros((parties,) * 3)
    for party in range(parties):
        loss[party, :, party] = np.arange(parties) != party
    return Game(Simplex(parties), Simplex(parties), loss, target, **options)


ODD_GAMES = {
    "one party": lambda: make_game(parties=1),
    "twenty parties": lambda: spared(20, np.full(20, 0.25)),
    "a ceiling of 0": lambda: spared(2, [0, 1]),
    "all ceilings 0": lambda: spared(2, [0, 0]),
    "polytope": lambda: spared(2, Polytope([[0.5, 0], [0, 0.5]])),
    "ball": lambda: spared(3, Ball([0.1, 0.1, 0.1], 0.3)),
    "oracle only": lambda: spared(2, lambda w: 0.5 * np.maximum(w, 0) / np.linalg.norm(w)),
    "shifted": lambda: spared(2, [0.25, 0.25], shift=[5, 0.1]),
    "tiny losses": lambda: Game(Simplex(2), Simplex(2), 1e-6 * np.arange(8).reshape(2, 2, 2), [1e-6, 3e-6]),
    "no edges": lambda: make_game(data=nx.empty_graph(3), parties=[0, 0, 2], target=[1, 1, 1]),
    "large": lambda: make_game(data=nx.gnm_random_graph(2000, 5000, seed=0), parties=3, target=[1, 2, 2]),
    "hostile": hostile_game,
}


class Player:
    """Sends a board what a browser would. Outside an event loop each command has done its work when it returns."""

    def __init__(self, *arguments, **options):
        self.dashboard = Dashboard(*arguments, **options)
        self.board = self.dashboard.widget.board
        self.session = self.board.session
        self.board.hidden = ["frontier", "verdict"]  # these take a while, and most tests do without

    def __call__(self, command, content=None, **details):
        self.board._receive(None, {"do": command, **details}, [] if content is None else [memoryview(content)])
        return self

    def set(self, name, value):
        return self("set", name=name, value=value)

    def with_insights(self, *but):
        self.board.hidden = list(but)
        self.board.commands.driver.redraw()
        return self

    @property
    def history(self):
        return self.dashboard.history

    @property
    def scene(self):
        return self.board.scene

    @property
    def error(self):
        return self.board.status["message"] if self.board.status.get("failed") else None
