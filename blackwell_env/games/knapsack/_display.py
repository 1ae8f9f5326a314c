"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, Moves, number, things_of
from blackwell_env.formats import Items


def display(items: Items) -> Display:
    """The player chooses items to lock away, and the adversary items that fit."""
    locks = Moves("protection", "choice", "locked away", "Choose {few} items to lock away.")
    prompt = f"Choose items that weigh at most {number(items.capacity)} in all."
    packing = Moves("subset", "packing", "packed", prompt, capacity=("weight", items.capacity))
    return Display(things_of(items), locks, packing, loss="value lost")
