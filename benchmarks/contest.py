"""`press`, the search over plans, `suggest` and `sweep`, on the built-in games and on public files.

The files are looked for in the folder that BLACKWELL_DATA names, or else in ../shared/data. Those that are absent are
skipped. Each game's own figures go to standard error.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks._timing import Row
from blackwell_env import Game, Match, available, make_game
from blackwell_env.analysis import check
from blackwell_env.arena import search_plans, suggest, sweep

DATA = Path(os.environ.get("BLACKWELL_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
# Up to 1,000 things each. G11 has negative weights, which max-cut refuses, so it is played as a graph to cover.
FILES = {
    "vertex-cover": "dimacs/myciel3.col dimacs/queen5_5.col dimacs/C125.9.clq mtx/soc-dolphins.mtx mtx/soc-karate.mtx "
    "gml/football.gml gml/dolphins.gml gml/karate.gml graphml/got-network.graphml metis/karate.graph "
    "csv/quaker-edges.csv gset/G11.txt",
    "max-cut": "gset/G1.txt gset/G14.txt",
    "tour": "tsplib/burma14.tsp tsplib/gr17.tsp tsplib/att48.tsp tsplib/berlin52.tsp tsplib/kroA100.tsp",
    "set-cover": "orlib_scp/scp41.txt orlib_scp/scpe1.txt",
    "knapsack": "knapsack/knapPI_1_100_1000_1 knapsack/f1_l-d_kp_10_269",
}
LARGE_FILES = {
    "vertex-cover": "pace/vc-exact_001.gr snap/ca-GrQc.txt",
    "max-cut": "gset/G1.txt",
    "set-cover": "orlib_scp/scp51.txt",
}
# Each target is within 0.01% of the smallest that is approachable.
WITHOUT_ROOM = {
    "player": ("vertex-cover", [0.49, 1.69]),
    "adversary": ("max-cut", [15.61, 2.6342]),
    "both": ("cover-vs-cut", [1.9764, 23.717]),
}


def present(files: dict[str, str]) -> list[tuple[str, Path]]:
    return [(game, DATA / name) for game, names in files.items() for name in names.split() if (DATA / name).exists()]


def timed(work: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    started = time.process_time()
    return work(*arguments, **options), time.process_time() - started


def detail(*cells: object) -> None:
    print(*(f"{cell:.4g}" if isinstance(cell, float) else cell for cell in cells), file=sys.stderr, flush=True)


def best_rival(game: Game, agent: str) -> float:
    """The most harm by a named adversary, or by the oracle's answer in one of five fixed directions."""
    first = np.eye(len(game.parties))[0]
    directions = [share * first + (1 - share) * (1 - first) for share in np.linspace(0, 1, 5)]
    pressing = [lambda action, w=w: game.adversary.maximize(w @ game.loss.given_action(action)) for w in directions]
    rivals = [*available("adversary"), *pressing]
    return max(Match(game, agent, rival, keep_moves=False).run().scales[-1] for rival in rivals)


def pressing() -> Iterator[Row]:
    starts, shares = [], []
    for name, file in present(LARGE_FILES):
        # With its target given, the game has no proof yet for press to start from.
        game = make_game(name, data=file, target=make_game(name, data=file).ceilings())
        starts.append(timed(lambda game=game: Match(game, "leader", "press", 1).run())[1])
        forced = min(Match(game, agent, "press", 100).run().scales.min() for agent in ("fixed", "leader", "tight"))
        shares.append(forced / check(game, seconds=10).scale_low)
        detail("press", file.name, starts[-1], shares[-1])
    if starts:
        yield (
            f"first round of `press` on {len(starts)} large files",
            f"{max(starts):.1f} s at most",
            "5 s",
            max(starts) <= 5,
        )
        yield "its scale over the lower bound of `check`", f"{min(shares):.3f} at least", "1", min(shares) >= 0.995


def searching() -> Iterator[Row]:
    built_in = {name: make_game(name) for name in available("game")}
    games = built_in | {file.name: make_game(name, data=file) for name, file in present(FILES)}
    seconds, shares = [], []
    for name, game in games.items():
        search, taken = timed(search_plans, game, "paper")
        seconds.append(taken)
        shares.append(search.best.scale / best_rival(game, "paper"))
        detail("search", name, search.best.scale, shares[-1], taken, len(search.trials), search.best.name)
    work = f"the search against `paper` on {len(games)} games"
    yield work, f"{np.median(seconds):.0f} s, and {max(seconds):.0f} s at most", "60 s", max(seconds) <= 60
    measured = f"{min(shares):.3f} to {max(shares):.3f}"
    yield "its harm over the best named adversary or fixed direction", measured, "1", min(shares) >= 1 - 1e-9
    scale = search_plans().best.scale
    yield "its scale against `paper` on the default game", f"{scale:.2f}", "1.5", scale >= 1.5
    del built_in["counterexample"]
    least = min(search_plans(game, "leader", effort=0).best.scale / game.guaranteed_scale for game in built_in.values())
    yield "its scale over α against `leader`, but on the counterexample", f"{least:.2f} at least", "above 1", least > 1


def suggesting() -> Iterator[Row]:
    seconds, contests = [], []
    for name, file in present(FILES):
        found, taken = timed(suggest, name, file)
        game = make_game(name, data=file, **found.options)
        constant = Match(game, "constant", found.adversary).run().scales[-1] / game.guaranteed_scale
        tight = search_plans(game, "tight", effort=0).best.scale
        seconds.append(taken)
        contests.append(found.found and constant >= 1.3 and tight <= 1.3 and taken <= 30)
        detail("suggest", file.name, contests[-1], constant, tight, taken, f"{found.options}"[:80])
    if contests:
        measured = (
            f"{sum(contests)} of {len(contests)}, in {np.median(seconds):.0f} s, and {max(seconds):.0f} s at most"
        )
        yield "files on which `suggest` finds a contest within 30 s", measured, "4 in 5", np.mean(contests) >= 0.8


def sweeping() -> Iterator[Row]:
    for scenario, (name, target) in WITHOUT_ROOM.items():
        rates = sweep(make_game(name, oracle="exact", target=target), "paper", (1000, 3000, 10_000), workers=1)
        detail(rates)
        slope = rates.slopes["distance"] or 0.0
        yield (
            f"slope of `paper`'s worst distance, scenario {scenario}",
            f"{slope:.2f}",
            "near −0.5",
            abs(slope + 0.5) <= 0.15,
        )


def measure() -> Iterator[Row]:
    for part in pressing, searching, suggesting, sweeping:
        yield from part()
