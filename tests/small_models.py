"""Small models as files, with their plans listed by brute force."""

import itertools
from pathlib import Path

import numpy as np

SHARED = Path(__file__).parents[2] / "shared" / "models"


def covering(path, size=16, seed=0):
    """Binary variables that must cover three demands. With 16 of them they are too many to be listed."""
    rng = np.random.default_rng(seed)
    costs, rows = rng.integers(5, 30, size), rng.integers(1, 9, (3, size))
    demands = rows.sum(axis=1) // 3

    def terms(factors):
        return " + ".join(f"{factor} x{at}" for at, factor in enumerate(factors))

    lines = ["Minimize", f" cost: {terms(costs)}", "Subject To"]
    lines += [
        f" need{at}: {terms(row)} >= {demand}" for at, (row, demand) in enumerate(zip(rows, demands, strict=True))
    ]
    Path(path).write_text("\n".join([*lines, "Binary", " ".join(f"x{at}" for at in range(size)), "End", ""]))
    plans = np.array(list(itertools.product((0.0, 1.0), repeat=size)))
    return plans[(plans @ rows.T >= demands).all(axis=1)], costs


def lp(text, name="plan.lp"):
    """A file in the current folder. Semicolons stand for line ends."""
    Path(name).write_text(text.replace("; ", "\n") + "\n", encoding="utf-8")
    return name


def days(path, columns, first="2025-03-01"):
    """A dated table with these columns."""
    rows = zip(*columns.values(), strict=True)
    lines = [",".join([str(np.datetime64(first) + at), *map(str, row)]) for at, row in enumerate(rows)]
    Path(path).write_text("\n".join([",".join(["date", *columns]), *lines, ""]), encoding="utf-8")
    return str(path)


def one_of_three(count=40, seed=0):
    """One of three streets must close, and the first is the cheapest. The game's options, and later days."""
    rng = np.random.default_rng(seed)
    model = lp("Minimize; 4 a + 5 b + 6 c; Subject To; close: a + b + c >= 1; Binary; a b c; End")
    Path("burdens.csv").write_text("variable,party,amount,driver\na,Ash,1,ash\nb,Birch,1,birch\nc,Cedar,1,cedar\n")
    past, later = (
        days(
            name, {street: rng.poisson(mean, count) for street, mean in {"ash": 100, "birch": 80, "cedar": 120}.items()}
        )
        for name in ("past.csv", "later.csv")
    )
    return {"data": model, "parties": "burdens.csv", "past": past, "target": [45] * 3}, later
