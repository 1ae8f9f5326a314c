"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, Moves, things_of
from blackwell_env.formats import Graph

COVER = Moves("subset", "cover", "in the cover", "Choose vertices that touch every edge.", covers="links")


def display(graph: Graph) -> Display:
    """Both seats choose vertices."""
    tax = Moves("subset", "tax", "taxed", "Choose {few} vertices to tax.", plural="taxes")
    return Display(things_of(graph), COVER, tax, loss="tax paid")
