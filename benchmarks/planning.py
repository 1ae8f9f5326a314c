"""Models, backtests and rotas. The rows on public files need ../shared/models."""

import tempfile
import time
from pathlib import Path

import numpy as np

from blackwell_env import Match, make_game
from blackwell_env.planning import Rota, backtest

MODELS = Path(__file__).parents[2] / "shared" / "models"


def measure():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if MODELS.is_dir():
            yield from cycle_paths(folder)
            yield from first_rounds()
        options, later = depots(folder)
        yield a_year(options, later)
        yield an_old_rota("the built-in model", make_game("model"), folder / "cuts.rota", random_taxes)
        yield an_old_rota("200 variables", make_game("model", **options), folder / "depots.rota", customers)


def cycle_paths(folder):
    header, *rows = (MODELS / "bikes.csv").read_bytes().splitlines()
    for name, past, later in (
        ("odd days, then even", rows[::2], rows[1::2]),
        ("130 days, then the rest", rows[:130], rows[130:]),
    ):
        (folder / "past.csv").write_bytes(b"\n".join([header, *past]))
        (folder / "later.csv").write_bytes(b"\n".join([header, *later]))
        game = make_game("model", data=MODELS / "paths.lp", parties=MODELS / "paths.csv", past=folder / "past.csv")
        runs = [backtest(game, folder / "later.csv", seed=seed).scales for seed in range(5)]
        worst = max(runs, key=lambda scales: scales["tight"])
        ratio = worst["tight"] / worst["mixture"]
        scales = ", ".join(f"{course} {scale:.3g}" for course, scale in worst.items())
        yield (
            f"Montréal's cycle paths, {name}",
            f"{ratio:.2f} times the fairest mixture ({scales})",
            "1.1",
            ratio <= 1.1,
        )


def first_rounds():
    for file in sorted(MODELS.glob("*.mps")):
        started = time.perf_counter()
        game = make_game("model", data=file)
        Match(game).step()
        seconds = time.perf_counter() - started
        yield f"{file.name}, to the end of the first round", f"{seconds:.1f} s", "60 s", seconds <= 60


def customers(rng, dates):
    demands = rng.poisson(10 + 4 * np.sin(np.arange(len(dates))[:, None] / 58 + np.arange(24)))
    return [
        {"date": date, **{f"c{i}": int(x) for i, x in enumerate(row)}} for date, row in zip(dates, demands, strict=True)
    ]


def random_taxes(rng, dates):
    feeders = make_game("model").about.reply_labels
    return [{"date": date, "reply": "; ".join(rng.choice(feeders, 2, replace=False))} for date in dates]


def dates_from(first, count):
    return [str(np.datetime64(first) + day) for day in range(count)]


def depots(folder):
    """Two of eight depots serve 24 customers in four districts, who bear the distance."""
    rng = np.random.default_rng(0)
    homes, sites = 20 * rng.random((24, 2)), 20 * rng.random((8, 2))
    pairs = {f"serve_{i}_{j}": (i, j) for i in range(24) for j in range(8)}
    cost = " + ".join(f"{np.linalg.norm(homes[i] - sites[j]):.2f} {name}" for name, (i, j) in pairs.items())
    opened = [f"open_{j}" for j in range(8)]
    lines = ["Minimize", cost, "Subject To", " + ".join(opened) + " = 2"]
    lines += [" + ".join(f"serve_{i}_{j}" for j in range(8)) + " = 1" for i in range(24)]
    lines += [f"{name} - open_{j} <= 0" for name, (_, j) in pairs.items()]
    (folder / "depots.lp").write_text("\n".join([*lines, "Binary", *pairs, *opened, "End"]))
    districts = np.argsort(np.arctan2(*(homes - 10).T)).argsort() // 6
    burdens = [{"variable": f"serve_{i}_*", "party": "ABCD"[at], "driver": f"c{i}"} for i, at in enumerate(districts)]
    past, later = (customers(rng, dates_from(first, 365)) for first in ("2025-01-01", "2026-01-01"))
    return {"data": folder / "depots.lp", "parties": burdens, "past": past}, later


def a_year(options, later):
    started = time.perf_counter()
    scales = backtest(make_game("model", **options), later).scales
    seconds, figures = time.perf_counter() - started, ", ".join(f"{name} {scale:.3g}" for name, scale in scales.items())
    return "a year's backtest of 200 variables, with its target", f"{seconds:.0f} s ({figures})", "60 s", seconds <= 60


def an_old_rota(name, game, path, make_days):
    """The median of nine days around day 10, and around day 1000. Each is recorded within a week."""
    dates = dates_from("2026-01-01", 1004)
    rota, days, seconds = Rota.start(path, game), make_days(np.random.default_rng(1), dates), []
    for t, date in enumerate(dates, 1):
        started = time.process_time()
        Rota(path).next(date)
        seconds.append(time.process_time() - started)
        if t % 7 == 0:
            rota.record(days[t - 7 : t])
    young, old = np.median(seconds[5:14]), np.median(seconds[-9:])
    measured = f"{old / young:.2f} times ({1000 * young:.0f} ms, then {1000 * old:.0f} ms)"
    return f"`Rota.next` on day 1000 against day 10, {name}", measured, "2", old <= 2 * young
