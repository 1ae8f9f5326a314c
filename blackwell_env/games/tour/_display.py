"""How the game is shown and played by hand."""

from __future__ import annotations

from blackwell_env.display import Display, Moves, things_of
from blackwell_env.formats import Cities


def display(cities: Cities) -> Display:
    """The player puts the cities in order, and the adversary chooses some of them."""
    tour = Moves("tour", "tour", "travelled", "Choose every city, in the order of your round trip.")
    toll = Moves("subset", "toll", "tolled", "Choose {few} cities to toll.")
    return Display(things_of(cities), tour, toll, loss="toll paid")
