"""Whole commands, in processes of their own."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

from benchmarks._timing import Row, best_times

BLACKWELL = Path(sys.executable).with_name("blackwell")


def run(*arguments: str) -> tuple[str, float]:
    """The command's output, and its peak memory in MB."""
    # Through a small process, since a child starts with its parent's high-water mark.
    wrapper = "import os, subprocess, sys; print(os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)[2].ru_maxrss)"
    done = subprocess.run(
        [sys.executable, "-S", "-c", wrapper, BLACKWELL, *arguments], capture_output=True, text=True, check=True
    )
    output, _, peak = done.stdout.strip().rpartition("\n")
    if not output:
        raise RuntimeError(done.stderr)
    return output, int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def timed(work: str, goal: float, *arguments: str) -> Row:
    (seconds,) = best_times(lambda: subprocess.run([BLACKWELL, *arguments], capture_output=True, check=True), repeats=3)
    return work, f"{seconds:.2f} s", f"{goal:g} s", seconds <= goal


def measure() -> Iterator[Row]:
    yield timed("`blackwell --help`", 0.5, "--help")
    yield timed("`blackwell play`, compiled code cached", 3, "play")
    with tempfile.TemporaryDirectory() as folder:
        nx.write_edgelist(
            nx.gnm_random_graph(6000, 40_000, seed=0), file := os.path.join(folder, "edges.txt"), data=False
        )
        yield timed("first round on 6,000 vertices, automatic target", 10, "play", "--data", file, "--rounds", "1")

    (short, _), (long, memory) = (run("play", "--json", "--rounds", str(rounds)) for rounds in (100_000, 1_000_000))
    growth = json.loads(long)["seconds"] / 10 / json.loads(short)["seconds"]
    yield "time for a round, from 100,000 to 1,000,000 rounds", f"{growth:.2f}×", "level (at most 1.2×)", growth <= 1.2
    yield "`blackwell play`, 1,000,000 rounds", f"{memory:.0f} MB", "under 500 MB", memory < 500
