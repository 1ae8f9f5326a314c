"""Large files: the commands against networkx's reader, and the memory that a file at the size limit takes."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from benchmarks._timing import Row, best_times


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def write_edges(path: Path, edges: int, row: str = "{} {}\n") -> Path:
    """A random graph with five edges a vertex."""
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        for _ in range(edges // 100_000):
            file.writelines(map(row.format, *rng.integers(edges // 5, size=(2, 100_000)).tolist()))
    return path


def command(*arguments: object, repeats: int = 2) -> Usage:
    """The quickest of some runs of the command, each in a new process, from its start to its end."""
    runs = []
    for _ in range(repeats):
        started = time.perf_counter()
        # A child's peak memory starts from its parent's, so a small process stands between.
        spawn = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
        peak = "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        line = [
            sys.executable,
            "-S",
            "-c",
            spawn + peak,
            sys.executable,
            "-m",
            "blackwell_env.cli",
            *map(str, arguments),
        ]
        size = int(subprocess.run(line, check=True, capture_output=True).stdout)
        runs.append(Usage(time.perf_counter() - started, size / (1e6 if sys.platform == "darwin" else 1e3)))
    return min(runs)


def against_networkx(small: Path, large: Path) -> Iterator[Row]:
    (unit,) = best_times(lambda: nx.read_edgelist(large), repeats=2)
    first_round = ("play", "vertex-cover", "--rounds", 1, "--data")
    for work, arguments, goal in (("`inspect`", ("inspect",), 0.7), ("the first round of `play`", first_round, 8)):
        before, after = command(*arguments, small), command(*arguments, large)
        measured = f"{after.seconds / unit:.2f}× ({after.seconds:.1f} s against {unit:.1f} s)"
        work_done = f"{work} on a million edges, against networkx's `read_edgelist`"
        yield work_done, measured, f"at most {goal}×", after.seconds <= goal * unit
        longer, larger = np.divide(after, before)
        measured = f"{longer:.1f}× the time, {larger:.1f}× the memory ({after.megabytes:.0f} MB)"
        yield f"{work}, from 100,000 edges to a million", measured, "at most 15×", max(longer, larger) <= 15


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from against_networkx(write_edges(folder / "small", 100_000), write_edges(folder / "large", 1_000_000))
        named = write_edges(folder / "named", 1_000_000, "v{},v{}\n")
        (unit,) = best_times(lambda: nx.read_edgelist(named, delimiter=","), repeats=2)
        ratio = command("inspect", named).seconds / unit
        yield "`inspect` on a million edges between names, in CSV", f"{ratio:.2f}×", "at most 0.7×", ratio <= 0.7
        limit = write_edges(folder / "limit", 9_000_000)
        used = command("inspect", limit, repeats=1)
        work = f"`inspect` on 9 million edges, in {os.path.getsize(limit) / 2**20:.0f} MiB of the 128 allowed"
        yield work, f"{used.megabytes / 1e3:.1f} GB, {used.seconds:.0f} s", "at most 4 GB", used.megabytes <= 4000
