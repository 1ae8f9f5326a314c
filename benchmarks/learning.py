"""Attackers that learn, against the search over plans: ``python -m benchmarks.learning``.

It takes hours, so it is not among the benchmarks that run by default. Each result is stored as it comes, and the
same command goes on from there.
"""

import argparse
import itertools
import json
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from blackwell_env import Game, Match, make_game
from blackwell_env.arena import Policy, search_plans, stress, train
from blackwell_env.arena.attacks._conduct import conduct
from blackwell_env.envs import AdversaryEnv

GAMES = (
    "tour",
    "vertex-cover",
    "set-cover",
    "max-cut",
    "cover-vs-cut",
    "matrix",
    "knapsack",
    "model",
    "regret",
    "swap-regret",
    "calibration",
    "counterexample",
)
AGENTS = ("leader", "paper", "tight")
SEEDS = (0, 1, 2)
ROUNDS = 1000
# The matches without noise choose the network that is kept, so they count: 11 of them and these steps make 50,000.
OUR_STEPS = 39_000
# The most of default PPO's rollouts, of 2048 rounds each, that fit in 50,000.
DEFAULT_STEPS = 24 * 2048
# A month is short enough for an episode to be the whole match. Its matches without noise take under 1000 rounds.
MONTH, MONTH_STEPS = 30, 49_000


class Cell(NamedTuple):
    attacker: str
    game: str
    agent: str
    seed: int


def judged(policy: Policy, game: Game, agent: str) -> dict[str, Any]:
    scale = float(Match(game, agent, policy, ROUNDS, keep_moves=False).run().scales[-1])
    return {"scale": scale, "words": conduct(policy, game, agent, ROUNDS, seed=0)}


def search(game: Game, agent: str, seed: int) -> dict[str, Any]:
    return {"scale": search_plans(game, agent, rounds=ROUNDS, seed=seed).best.scale}


def default_ppo(game: Game, agent: str, seed: int) -> dict[str, Any]:
    import torch
    from stable_baselines3 import PPO

    torch.set_num_threads(1)
    torch.distributions.Distribution.set_default_validate_args(False)  # changes no figure, and saves time
    model = PPO("MlpPolicy", AdversaryEnv(game, agent, 200, actions="directions"), seed=seed, device="cpu")
    return judged(Policy.from_model(model.learn(DEFAULT_STEPS)), game, agent)


def ours(algo: str) -> Callable[[Game, str, int], dict[str, Any]]:
    def attack(game: Game, agent: str, seed: int) -> dict[str, Any]:
        policy = train(game, agent, actions="directions", algo=algo, steps=OUR_STEPS, seed=seed)
        assert policy.steps + policy.evaluations["rounds"].sum() <= 50_000
        return judged(policy, game, agent) | {"curve": policy.evaluations["scale"].tolist()}

    return attack


def month(game: Game, agent: str, seed: int) -> dict[str, Any]:
    report = stress(game, agent, actions="directions", steps=MONTH_STEPS, rounds=MONTH, seeds=1, seed=seed)
    assert report.learned and report.explored and not report.violated
    attacks = {"search": report.scripted, "our PPO": report.learned, "its best episode": report.explored}
    scales = {name: attack.scale for name, attack in attacks.items()}
    return {"scale": report.strongest.scale, "words": report.strongest.words, "scales": scales}


ATTACKERS = {"search": search, "default PPO": default_ppo, "our PPO": ours("ppo"), "SAC": ours("sac")}
RUNS = ATTACKERS | {"month": month}


def cells() -> Iterator[Cell]:
    """Those that judge our PPO come first, and then the others a seed at a time, so that an early table is of use."""
    for agent, game, attacker, seed in itertools.product(AGENTS, GAMES, ("our PPO", "search"), SEEDS):
        yield Cell(attacker, game, agent, seed)
    for seed, agent, game, attacker in itertools.product(SEEDS, AGENTS, GAMES, ("default PPO", "SAC")):
        yield Cell(attacker, game, agent, seed)
    for game, seed in itertools.product(GAMES, SEEDS):
        yield Cell("month", game, "tight", seed)


def stored(store: Path) -> dict[Cell, dict[str, Any]]:
    results = map(json.loads, store.read_text().splitlines()) if store.exists() else ()
    return {Cell(*(result[name] for name in Cell._fields)): result for result in results}


def of_seeds(results: dict[Cell, dict[str, Any]], attacker: str, game: str, agent: str) -> list[dict[str, Any]]:
    return [results[cell] for seed in SEEDS if (cell := Cell(attacker, game, agent, seed)) in results]


def measure(cell: Cell, store: Path) -> None:
    game, started = make_game(cell.game), time.process_time()
    result = cell._asdict() | RUNS[cell.attacker](game, cell.agent, cell.seed)
    result["seconds"] = round(time.process_time() - started, 1)
    with store.open("a") as file:
        print(json.dumps(result), file=file)
    print(f"{cell.attacker} against {cell.agent} on {cell.game}, seed {cell.seed}: {result['scale']:.3f}", flush=True)


def entry(scales: list[float]) -> str:
    """The median, with the range if the seeds differ, and their number if some are missing."""
    if not scales:
        return "not measured"
    least, median, most = (f"{figure(scales):.3f}" for figure in (min, statistics.median, max))
    notes = [f"{least}–{most}"] if least != most else []
    if len(scales) < len(SEEDS):
        notes.append(f"{len(scales)} of {len(SEEDS)} seeds")
    return f"{median} ({', '.join(notes)})" if notes else median


def table(results: dict[Cell, dict[str, Any]]) -> Iterator[list[str]]:
    header = ["agent", "game", *ATTACKERS, "our PPO's share", "untrained", "last network"]
    yield from (header, ["---"] * len(header))
    for agent, game in itertools.product(AGENTS, GAMES):
        found = {attacker: of_seeds(results, attacker, game, agent) for attacker in ATTACKERS}
        scales = {attacker: [result["scale"] for result in found[attacker]] for attacker in ATTACKERS}
        shares = ["not measured"] * 3
        if scales["search"] and scales["our PPO"]:
            curves = [result["curve"] for result in found["our PPO"]]
            figures = scales["our PPO"], [curve[0] for curve in curves], [curve[-1] for curve in curves]
            shares = [f"{statistics.median(each) / statistics.median(scales['search']):.1%}" for each in figures]
        yield [f"`{agent}`", f"`{game}`", *map(entry, scales.values()), *shares]


def wins(results: dict[Cell, dict[str, Any]]) -> Iterator[str]:
    """Where an attacker did 0.1% more harm than the search on any of its seeds, what the best one did."""
    for agent, game in itertools.product(AGENTS, GAMES):
        here = [result for attacker in ATTACKERS for result in of_seeds(results, attacker, game, agent)]
        plans = [result["scale"] for result in here if result["attacker"] == "search"]
        best = max(here, key=lambda result: result["scale"], default=None)
        if best and plans and best["scale"] > 1.001 * max(plans):
            figures = f"{best['attacker']}, seed {best['seed']}, {best['scale']:.3f} against {max(plans):.3f}"
            yield f"- `{game}` against `{agent}`: {figures}. {best.get('words', '')}"


def month_table(results: dict[Cell, dict[str, Any]]) -> Iterator[list[str]]:
    """With the words for the strongest attack of any seed, where it did 0.1% more harm than the search on all."""
    columns = "search", "our PPO", "its best episode"
    header = ["game", *columns, "what beat the search"]
    yield from (header, ["---"] * len(header))
    for game in GAMES:
        if found := of_seeds(results, "month", game, "tight"):
            scales = {column: [result["scales"][column] for result in found] for column in columns}
            best = max(found, key=lambda result: result["scale"])
            words = best["words"] if best["scale"] > 1.001 * max(scales["search"]) else ""
            yield [f"`{game}`", *map(entry, scales.values()), words]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", type=Path, default="learning.jsonl", help="the results; remove it after a change")
    parser.add_argument("--only", nargs="*", choices=RUNS, default=RUNS, help="with none, print the tables")
    arguments = parser.parse_args()
    threadpool_limits(1, "blas")
    for cell in cells():
        if cell.attacker in arguments.only and cell not in stored(arguments.store):
            measure(cell, arguments.store)
    results = stored(arguments.store)
    long, short = ([f"| {' | '.join(row)} |" for row in rows] for rows in (table(results), month_table(results)))
    print(*long, "", *wins(results), "", *short, sep="\n")


if __name__ == "__main__":
    main()
