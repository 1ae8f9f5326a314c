"""Run the benchmarks named on the command line, or all of them, and print a Markdown table."""

import importlib
import os
import platform
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

NAMES = (
    "rival",
    "classical",
    "engine",
    "oracles",
    "size",
    "targets",
    "parties",
    "planning",
    "solver_parts",
    "agent_parts",
    "files",
    "contest",
    "commands",
    "dashboard",
)


def main() -> None:
    chosen = sys.argv[1:] or NAMES
    if unknown := set(chosen) - set(NAMES):
        sys.exit(f"No such benchmark: {', '.join(sorted(unknown))}. Choose from: {', '.join(NAMES)}.")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured | goal | met |\n| --- | --- | --- | --- |")
    for name in chosen:
        for work, measured, goal, met in importlib.import_module(f"benchmarks.{name}").measure():
            print(f"| {work} | {measured} | {goal} | {'yes' if met else 'no'} |", flush=True)


if __name__ == "__main__":
    main()
