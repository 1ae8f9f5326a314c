"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, things_of
from blackwell_env.formats import Graph
from blackwell_env.games.max_cut._display import CUT
from blackwell_env.games.vertex_cover._display import COVER


def display(graph: Graph) -> Display:
    """The player chooses a cover's vertices, and the adversary one side of a cut."""
    return Display(things_of(graph), COVER, CUT, loss="weight cut")
