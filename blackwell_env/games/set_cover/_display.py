"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, Moves, things_of
from blackwell_env.formats import SetSystem


def display(system: SetSystem) -> Display:
    """Both seats choose sets."""
    cover = Moves("subset", "cover", "in the cover", "Choose sets that cover every element.", covers="elements")
    tax = Moves("subset", "tax", "taxed", "Choose {few} sets to tax.", plural="taxes")
    return Display(things_of(system), cover, tax, loss="tax paid")
