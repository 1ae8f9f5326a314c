"""How a game is shown and played by hand.

A game describes itself in plain data, a :class:`Display`. Figures, the dashboard and saved runs read only that, through
the functions here, so a game of your own gets the same pictures as a built-in one.
"""

from blackwell_env.display._defaults import display_of, tables_of, terms_of, things_of
from blackwell_env.display._layout import Layout, layout_of
from blackwell_env.display._parties import describe_parties, party_titles
from blackwell_env.display._terms import Terms
from blackwell_env.display._words import number, shorten
from blackwell_env.game._description import Display, Metric, Moves, Things

__all__ = [
    "Display",
    "Layout",
    "Metric",
    "Moves",
    "Terms",
    "Things",
    "describe_parties",
    "display_of",
    "layout_of",
    "number",
    "party_titles",
    "shorten",
    "tables_of",
    "terms_of",
    "things_of",
]
