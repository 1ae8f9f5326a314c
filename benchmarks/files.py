"""Large files: the commands against networkx's reader, and the memory that a file at the size limit takes.

Times are processor seconds, which a busy machine changes least. A command's time includes starting Python.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from benchmarks._timing import Row

# A child's peak memory starts from its parent's, so this small program stands between.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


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


def command(*arguments: object) -> Usage:
    line = [sys.executable, "-S", "-c", _METER, sys.executable, "-m", "blackwell_env.cli", *map(str, arguments)]
    return Usage(*map(float, subprocess.run(line, check=True, capture_output=True).stdout.split()))


def networkx_seconds(path: Path, delimiter: str | None = None) -> float:
    started = time.process_time()
    nx.read_edgelist(path, delimiter=delimiter)
    return time.process_time() - started


def against_networkx(work: str, seconds: float, unit: float, goal: float) -> Row:
    measured = f"{seconds / unit:.2f}× ({seconds:.1f} s against {unit:.1f} s)"
    return f"{work}, against networkx's `read_edgelist`", measured, f"at most {goal}×", seconds <= goal * unit


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = write_edges(folder / "small", 100_000), write_edges(folder / "large", 1_000_000)
        unit, play = networkx_seconds(large), ("play", "vertex-cover", "--rounds", 1, "--data")
        command(*play, small)  # The first run compiles the oracle.
        for work, arguments, goal in (("`inspect`", ("inspect",), 0.7), ("the first round of `play`", play, 8)):
            before, after = command(*arguments, small), command(*arguments, large)
            yield against_networkx(f"{work} on a million edges", after.seconds, unit, goal)
            longer, larger = np.divide(after, before)
            measured = f"{longer:.1f}× the time, {larger:.1f}× the memory ({after.megabytes:.0f} MB)"
            yield f"{work}, from 100,000 edges to a million", measured, "at most 15×", max(longer, larger) <= 15
        named = write_edges(folder / "named", 1_000_000, "v{},v{}\n")
        work = "`inspect` on a million edges between names, in CSV"
        yield against_networkx(work, command("inspect", named).seconds, networkx_seconds(named, ","), 0.7)
        limit = write_edges(folder / "limit", 9_000_000)
        used = command("inspect", limit)
        work = f"`inspect` on 9 million edges, in {limit.stat().st_size / 2**20:.0f} MiB of the 128 allowed"
        yield work, f"{used.megabytes / 1e3:.1f} GB, {used.seconds:.0f} s", "at most 4 GB", used.megabytes <= 4000
