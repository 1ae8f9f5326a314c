"""What is promised against the worst days, in words. It is kept apart from what happened."""

from __future__ import annotations

from blackwell_env.analysis._survey import Proof
from blackwell_env.display._scale import rounded_up
from blackwell_env.history import History
from blackwell_env.sets import Past


def promise_of(history: History) -> str:
    """The guarantee of ``tight`` in this history's game, or why there is none."""
    game = history.game
    if history.witness:
        return f"These ceilings cannot be promised against the worst days. {history.witness.explain(game.parties)}"
    days = "days like those of the past" if isinstance(game.adversary, Past) else "replies that the game allows"
    level = "its ceiling" if game.guaranteed_scale == 1 else f"{rounded_up(game.guaranteed_scale)} times its ceiling"
    promise = (
        f"Even if the worst {days} come at the worst moments, in the long run no party averages more than {level}."
    )
    if (proof := Proof.of(game)) and game.target.scale(proof.box) <= 1:
        return promise
    return (
        f"{promise} That holds for automatic ceilings, and for any others that `blackwell check` proves approachable."
    )
