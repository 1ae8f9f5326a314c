"""Payoffs, which a party wants high, told from losses, which it wants low."""

from __future__ import annotations

import re
from dataclasses import replace

from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.text._source import Source

_PAYOFFS = re.compile(r"pay-?off|utilit(?:y|ies)|reward|profit", re.IGNORECASE)
_LOSSES = re.compile(r"loss|cost|regret|penalt", re.IGNORECASE)


def says_payoffs(title: str) -> bool:
    return bool(_PAYOFFS.search(title)) and not says_losses(title)


def says_losses(title: str) -> bool:
    return bool(_LOSSES.search(title))


def as_losses(source: Source, game: Payoffs, called_payoffs: bool) -> Payoffs:
    """``game`` with its signs turned, if the user or else the file says that it holds payoffs."""
    chosen = source.switch("payoffs")
    if not (called_payoffs if chosen is None else chosen):
        return game
    remedy = "" if chosen else "; if they are losses, give --format losses"
    source.notes.append(
        f"The numbers are payoffs, so they were negated, and targets are ceilings on the losses{remedy}."
    )
    return replace(game, tensor=0.0 - game.tensor, target=None if game.target is None else 0.0 - game.target)
