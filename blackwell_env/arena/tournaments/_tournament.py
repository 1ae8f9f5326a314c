"""Tournaments: games × agents × adversaries × seeds."""

from __future__ import annotations

from blackwell_env._base.arrays import as_count
from blackwell_env.arena._callbacks import CountDone
from blackwell_env.arena.tournaments._contest import Contest, check_workers, play_all
from blackwell_env.arena.tournaments._entrants import Entrants, made_sides
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.registry import DEFAULT_GAME
from blackwell_env.typing import AdversaryLike, AgentLike, FilePath, GameLike


def tournament(
    games: Entrants[GameLike] = DEFAULT_GAME,
    agents: Entrants[AgentLike] = ("paper", "tight", "leader"),
    adversaries: Entrants[AdversaryLike] = ("greedy", "switching", "random"),
    *,
    seeds: int = 3,
    rounds: int = 1000,
    draw: bool = False,
    out: FilePath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: CountDone | None = None,
) -> Standings:
    """Play every agent against every adversary on every game, with the seeds from 0 to ``seeds − 1``.

    A match that fails becomes a row with its error, and the rest go on.

    Args:
        games, agents, adversaries: each a list of what :class:`Match` takes, a mapping from your own names to
            those, or names with commas between.
        draw: whether each round is played with one solution drawn from the mixture, as in :class:`Match`.
        out: a folder that keeps each match as it ends. The same call again plays those that are missing or failed.
            If its disk fills up, the tournament goes on in another folder, which a warning names.
        workers: the number of processes; by default one for each core. With 1 the matches run in this process.
        scheduler: the address of a Dask scheduler, to play on its workers instead. It needs the ``cluster`` extra.
        progress: called with the number of finished matches and a few words.
    """
    seeds, rounds = as_count(seeds, "The number of seeds", 1), as_count(rounds, "The number of rounds", 1)
    workers = check_workers(workers, scheduler)
    contest = Contest(made_sides(games, agents, adversaries), seeds, rounds, bool(draw), out)
    return play_all([contest], workers, scheduler, progress)[0]
