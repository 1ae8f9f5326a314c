"""How the games are shown and played by hand."""

from __future__ import annotations

from dataclasses import replace

from blackwell_env.display import Display, Moves

TABLES = Display(
    None,
    Moves("mix", "row", "plays", "Choose a row, or several to mix equally."),
    Moves("mix", "column", "plays", "Choose a column, or several to mix equally."),
)
REGRETS = replace(TABLES, loss="regret")
