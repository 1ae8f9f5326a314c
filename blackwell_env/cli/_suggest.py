"""``blackwell suggest``."""

from __future__ import annotations

from blackwell_env.cli._matches import Effort
from blackwell_env.cli._options import GameName, GameOptions, Json, Rounds, takes_game_options
from blackwell_env.cli._output import say, show_result, working
from blackwell_env.registry import DEFAULT_GAME


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    rounds: Rounds = 1000,
    effort: Effort = 1.0,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Find options that make your data a real contest.

    It searches the parties, the budget and the priorities for a game in which naive play fails. The game options that
    you give stay as they are. The status is 0 whether or not a contest is found.
    """
    from blackwell_env.arena import suggest

    with working("Searching", 1) as update:
        suggestion = suggest(game, rounds=rounds, effort=effort, progress=update, **options)
    for note in suggestion.game.about.notes:
        say(note)
    show_result(suggestion, json)
