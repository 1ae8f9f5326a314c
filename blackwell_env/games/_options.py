"""The options that every game shares: its data, its oracle and its target."""

from __future__ import annotations

import dataclasses
from typing import Any

from numpy.typing import ArrayLike

from blackwell_env._base.arrays import as_number
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game, TargetLike
from blackwell_env.games._exact import TooLarge
from blackwell_env.sets import Box, OracleSet, worst_legal
from blackwell_env.sets._worst import Spoiler


def choose_oracle(moves: OracleSet, oracle: str, ratio: float | None, spoil: Spoiler | None = None) -> OracleSet:
    """``moves`` behind its real algorithm, its exact solver, or the worst oracle that ``ratio`` allows."""
    if oracle not in ("approx", "exact", "worst"):
        raise unknown_name("oracle", oracle, ("approx", "exact", "worst"))
    if oracle != "approx" and isinstance(moves.exact, TooLarge):
        raise moves.exact.error()
    if oracle == "worst":
        return worst_legal(moves, moves.ratio if ratio is None else ratio, spoil=spoil)
    chosen = moves.exactly() if oracle == "exact" else moves
    if ratio is not None and ratio != chosen.ratio:
        raise BlackwellError(f"This oracle's ratio is {chosen.ratio:g}. To choose a ratio, add `--oracle worst`.")
    return chosen


def as_gap(gap: float) -> float:
    """The relative gap at which a solver stops, which makes it an oracle of ratio ``1/(1 − gap)``."""
    if as_number(gap, "The gap") >= 1:
        raise BlackwellError(f"The gap is a share below 1; got {gap:g}. For {gap:g} percent, write {gap / 100:g}.")
    return float(gap)


def refuse(game: str, reason: str, **options: Any) -> None:
    """Raise if any of ``options``, which mean nothing for the game, was given."""
    for name, value in options.items():
        if value is not None:
            raise BlackwellError(f"{game} takes no {name}: {reason}. Drop it.")


def aim(
    game: Game,
    target: TargetLike | str | None,
    priorities: ArrayLike | None,
    default: ArrayLike | None = None,
    proved_on: Game | None = None,
    effort: float = 1.0,
) -> Game:
    """``game`` with its real target, which joins the options that build it again.

    Args:
        target: what the user gave: ceilings, a set, "auto" or None.
        default: a target that is known to be approachable, used when the user gave neither target nor priorities.
        proved_on: the same game with its real algorithms, so that an automatic target does not depend on ``oracle``.
        effort: a multiple of the usual work on an automatic target.
    """
    notes, proof = game.about.notes, None
    if isinstance(target, str) and target != "auto":
        raise BlackwellError(f'The target {target!r} is not understood. Give a ceiling for each party, or "auto".')
    if target is None and priorities is None:
        target = default
    if target is None or isinstance(target, str):
        from blackwell_env.analysis import calibrate

        found = calibrate(proved_on or game, priorities, effort)
        target, notes, proof = found.upper, (*notes, str(found)), found._proof
    elif priorities is not None:
        raise BlackwellError("Priorities shape an automatic target. Drop them, or use `--target auto`.")
    aimed = game.with_target(target)
    aimed._proof = proof
    options = game.about.options
    if options is not None:
        options = {**options, "target": aimed.ceilings().tolist()} if isinstance(aimed.target, Box) else None
    aimed.about = dataclasses.replace(game.about, notes=notes, options=options)
    return aimed
