"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, Moves, things_of
from blackwell_env.formats import Graph

CUT = Moves("cut", "cut", "cut", "Choose the vertices on one side of the cut.")


def display(graph: Graph) -> Display:
    """The player chooses vertices to shield, and the adversary one side of a cut."""
    shields = Moves("protection", "choice", "shielded", "Choose {few} vertices to shield.")
    return Display(things_of(graph), shields, CUT, loss="weight cut")
