"""Each heuristic of the solver and the analysis, switched off in turn on a game where it matters.

Lower figures are better. All but the seconds are counts or proved bounds, which do not depend on the machine.
"""

from collections.abc import Callable, Iterator
from functools import cache
from unittest.mock import patch

import networkx as nx
import numpy as np

from benchmarks._timing import Row, best_times
from benchmarks.rival import regrets
from benchmarks.size import bipartite_game
from benchmarks.targets import DATA
from blackwell_env import Game, History, Match, make_game
from blackwell_env.analysis._bracket import bracket
from blackwell_env.solver import Minimax
from blackwell_env.solver._averaging import _MeanReply
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._lp import GameLp
from blackwell_env.solver._task import Task

WORK, PRECISION, ROUNDS = 1_500_000, 0.01, 200


def built(name: str, data: object = None, parties: int = 2, **options: object) -> Game:
    return make_game(name, data=data, parties=parties, target=np.ones(parties), **options)


def knapsack(items: int, parties: int = 2, **options: object) -> Game:
    rng = np.random.default_rng(5)
    data = rng.integers(1, 1000, items), rng.integers(1, 1000, items), 10 * items
    return built("knapsack", data, parties, **options)


def table(size: int, parties: int) -> Game:
    return make_game("matrix", data=np.random.default_rng(5).random((parties, size, size)) ** 3, target=[1] * parties)


def forbidden_row() -> Game:
    return make_game("matrix", data=np.vstack((np.random.default_rng(5).random((4, 4)), [1e11, 0, 0, 0])), target=[1])


GAMES: dict[str, Callable[[], Game]] = {
    "att48": lambda: built("tour", DATA / "tsplib/att48.tsp"),
    "scp41, 5 parties": lambda: built("set-cover", DATA / "orlib_scp/scp41.txt", 5),
    "scp51": lambda: built("set-cover", DATA / "orlib_scp/scp51.txt"),
    "football": lambda: built("cover-vs-cut", DATA / "gml/football.gml"),
    "default tour": lambda: make_game("tour"),
    "default cut": lambda: make_game("max-cut"),
    "60 vertices": lambda: built("vertex-cover", nx.gnm_random_graph(60, 150, seed=0)),
    "50 items": lambda: knapsack(50),
    "100 items": lambda: knapsack(100),
    "100 items, 5 parties, 10 locks": lambda: knapsack(100, 5, budget=10),
    "400 items": lambda: knapsack(400),
    "400 items, at their lowest target": lambda: knapsack(400).with_target([831, 831]),
    "a table of 20, 4 parties": lambda: table(20, 4),
    "a table with a forbidden row": forbidden_row,
    "7 independent parties": lambda: make_game(data=nx.turan_graph(21, 7), parties="colours", target=np.ones(7)),
    "2,000 vertices": lambda: bipartite_game(2000),
    "regret, 60 actions": lambda: make_game("matrix", data=regrets(60), target=np.zeros(60)),
    "regret": lambda: make_game("matrix", data=regrets(10), target=np.zeros(10)),
}
FILES = "att48", "scp41", "scp51", "football"


@cache
def game(name: str) -> Game:
    return GAMES[name]()


def width(name: str) -> float:
    """The upper bound on the lowest target over the lower one, after a fixed amount of work."""
    found = bracket(game(name), Effort(work=WORK), PRECISION, decide=False)
    return found.high / found.low if found.low else np.inf


def work(name: str) -> float:
    """What it takes to close that bracket."""
    bracket(game(name), effort := Effort(work=WORK), PRECISION, decide=False)
    return effort.spent


def played(name: str) -> History:
    return Match(game(name), "tight", "greedy", ROUNDS).run()


def calls_of_tight(name: str) -> float:
    return sum(played(name).oracle_calls)


def work_in_lps_of_tight(name: str) -> float:
    solved, solve = set(), GameLp.solve
    with patch.object(GameLp, "solve", lambda lp: solved.add(lp) or solve(lp)):
        played(name)
    return sum(lp.work for lp in solved)


def seconds_of_three_directions(name: str) -> float:
    def solve() -> None:
        solver = Minimax(game(name).player, game(name).adversary, game(name).loss)
        for share in (0.5, 0.2, 0.8):
            solver.solve([share, 1 - share], most_steps=300)

    return best_times(solve)[0]


def seconds_of_blackwell(name: str) -> float:
    return best_times(lambda: Match(game(name), "blackwell", "greedy", ROUNDS).run())[0]


def load_cold(lp: GameLp, payoffs: np.ndarray, load: Callable = GameLp.load, **options: object) -> None:
    lp._basis_shape = ()
    load(lp, payoffs, **options)


def nothing(*_: object) -> None:
    return None


def unsmoothed(task: Task) -> _MeanReply:
    return _MeanReply(task, len(task.conditions))


# What is switched off, where, to what value, and the figure and the game that show it.
PARTS: list[tuple[str, str, object, Callable[[str], float], str]] = [
    ("LPs alone on small games", "solver._search._SMALL", 0, work, "default tour"),
    ("smooth steps on large ones", "solver._search._SMALL", 10**9, width, "scp51"),
    ("softmax replies in those", "solver._averaging._Softmax", unsmoothed, width, "scp51"),
    ("their head start", "solver._averaging._head_start", lambda *_: 1, width, "scp51"),
    ("LPs after them", "solver._search._POLISHING_LPS", 0, width, "football"),
    ("seeds", "solver._search._MOST_SEEDS", 0, calls_of_tight, "2,000 vertices"),
    ("a compact set in the LP", "solver._search._MOST_COMPACT", 0, width, "50 items"),
    ("spreading", "solver._search.Search._should_spread", nothing, calls_of_tight, "400 items, at their lowest target"),
    ("earlier actions", "solver._minimax.Minimax._reuse", nothing, work_in_lps_of_tight, "regret"),
    ("keeping an LP's basis", "solver._lp.GameLp.load", load_cold, seconds_of_blackwell, "regret, 60 actions"),
    ("extending an LP", "solver._lp.GameLp.extend", GameLp.load, seconds_of_three_directions, "60 vertices"),
    ("magnifying an LP", "solver._columns._MOST_MAGNIFICATIONS", 0, width, "a table with a forbidden row"),
    ("the adversary's relaxation", "solver._relaxed_adversary.relaxed_action", nothing, width, "400 items"),
    ("the player's relaxation", "solver._relaxed_player.RelaxedGame.of", nothing, width, "att48"),
    ("exact solvers", "solver._effort._MOST_EXACT_DIM", 0, width, "default cut"),
    ("doubting a search without gain", "analysis._directions._DOUBT", 0, width, "400 items"),
    ("an LP for each cell", "analysis._cells.Prover._can_tune", False, width, "a table of 20, 4 parties"),
    ("the closed form", "analysis._closed_form.ClosedForm.of", nothing, width, "7 independent parties"),
    ("prices", "analysis._priced.PricedGame.of", nothing, width, "100 items, 5 parties, 10 locks"),
    ("prices by room", "analysis._priced.PricedGame.prices_of_room", nothing, width, "100 items, 5 parties, 10 locks"),
    ("ranges", "analysis._survey.Ranges", nothing, width, "scp41, 5 parties"),
    ("rough searches in those", "analysis._ranges._ENOUGH", 0, width, "scp41, 5 parties"),
]


@cache
def with_all(figure: Callable[[str], float], name: str) -> float:
    return figure(name)


def measure() -> Iterator[Row]:
    for part, place, value, figure, name in PARTS:
        if name.startswith(FILES) and not DATA.exists():
            continue
        kept = with_all(figure, name)
        with patch(f"blackwell_env.{place}", value):
            without = figure(name)
        row = f"{part}: {figure.__name__.replace('_', ' ')} on {name}"
        yield row, f"{kept:,.4g} with it, {without:,.4g} without", "lower with it", kept < without
