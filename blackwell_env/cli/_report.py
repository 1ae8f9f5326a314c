"""How a match ended, as `play` and `replay` print it."""

from __future__ import annotations

from blackwell_env._base.text import number
from blackwell_env.cli._output import show, show_json, show_parties, show_table
from blackwell_env.history import History


def report(history: History, json: bool) -> None:
    """Print how a match ended."""
    if json:
        show_json(history.summary())
        return
    game, rounds = history.game, f"{len(history):,} {'drawn rounds' if history.draw else 'rounds'}"
    show(f"{game.name}: {history.agent} against {history.adversary}, {rounds} in {history.seconds:.2f} s")
    if not len(history):
        return
    targets = {"target": game.ceilings(), "scaled target": game.ceilings(game.guaranteed_scale)}
    show()
    show_parties(game, {"average loss": history.averages[-1], **targets})
    show()
    show_table(_figures(history))
    if history.witness is not None:
        show()
        show(f"The target is not approachable, and the agent played on. {history.witness.explain(game.parties)}")


def _figures(history: History) -> list[tuple[str, str, str]]:
    calls, bound, proved = history.oracle_calls, history.bounds[-1], history.proved_scales[-1]
    of_scale = f"1 meets the target; the guaranteed scale is {number(history.game.guaranteed_scale)}"
    if proved > 0:
        of_scale += f", and the run proves {number(proved)}"
    return [
        ("distance", number(history.distances[-1]), "to the scaled target"),
        ("bound", number(bound), _about_bound(history)),
        ("scale", number(history.scales[-1]), of_scale),
        (
            "oracle calls",
            f"{sum(calls):,}",
            f"{calls.player:,} to the player's, {calls.adversary:,} to the adversary's",
        ),
    ]


def _about_bound(history: History) -> str:
    if not history.bounds[-1] >= 0:
        return "this agent proves nothing" if history.witness is None else "none is claimed for a refuted target"
    return "proved by the agent" + (f", with probability {100 * history.confidence:g}%" if history.confidence else "")
