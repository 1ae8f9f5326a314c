"""Tournaments on a real scheduler and two workers, on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

from arena.cast import DATA, duel, held_at, wait_until
from blackwell_env import BlackwellError, make_game
from blackwell_env.arena import Standings, tournament

distributed = pytest.importorskip("distributed")

# Each also opens a status page, even without a dashboard. It is kept on loopback too.
SCHEDULER = """
import asyncio, distributed
async def main():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0", scheduler_file="address.json"
    ) as scheduler:
        await scheduler.finished()
asyncio.run(main())
"""
WORKER = """
import asyncio, sys, distributed
async def main():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=1, dashboard=False, dashboard_address="127.0.0.1:0", local_directory="."
    ) as worker:
        await worker.finished()
asyncio.run(main())
"""


@pytest.fixture
def cluster(tmp_path_factory):
    """Each process has an empty folder of its own, and cannot import the tests."""
    gate, started = tmp_path_factory.mktemp("gate") / "gate", {}

    def start(program, *arguments):
        home = tmp_path_factory.mktemp("machine")
        env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"GATE": str(gate)}
        process = subprocess.Popen([sys.executable, "-c", program, *arguments], cwd=home, env=env)
        started[process.pid] = process
        return process, home

    try:
        scheduler, home = start(SCHEDULER)
        file = home / "address.json"
        address = json.loads(wait_until(lambda: file.exists() and file.read_text()))["address"]
        for _ in range(2):
            start(WORKER, address)
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        yield SimpleNamespace(address=address, gate=gate, scheduler=scheduler, processes=started)
    finally:
        for process in started.values():
            process.kill()
            process.wait()


@pytest.mark.slow
def test_losing_a_worker_changes_nothing_and_losing_the_scheduler_loses_nothing(cluster, folder):
    sys.path.append(str(folder))
    shutil.copy(DATA.parent / "cast.py", "only_on_the_client.py")
    shutil.copy(DATA / "version-1.policy", "a.policy")
    Path("graph.txt").write_text("a b\nb c\nc d\n")
    game = make_game(data="graph.txt", parties=[0, 1, 0, 1], budget=1, target=[0.25, 0.25])
    os.remove("graph.txt")
    sides = [game, duel()], "paper", "a.policy,only_on_the_client:Gated"
    undisturbed = tournament(*sides, rounds=30, workers=1).matches
    assert sum(row["error"] is None for row in undisturbed) == 9  # the policy fits one of the games

    def in_the_middle(pool, out):
        for file in cluster.gate.parent.iterdir():
            file.unlink()
        cluster.gate.touch()
        running = pool.submit(tournament, *sides, rounds=30, scheduler=cluster.address, out=out)
        wait_until(lambda: held_at(cluster.gate) or running.done())
        return running

    with ThreadPoolExecutor(1) as pool:
        running = in_the_middle(pool, "first")
        cluster.processes[held_at(cluster.gate)[0]].kill()
        cluster.gate.unlink()
        assert running.result().matches == Standings.load("first").matches == undisturbed

        running = in_the_middle(pool, "second")
        cluster.scheduler.kill()
        with pytest.raises(BlackwellError, match="scheduler was lost"):
            running.result()
    assert tournament(*sides, rounds=30, workers=1, out="second").matches == undisturbed


@pytest.mark.parametrize("address", ["", "nonsense://127.0.0.1:{port}", "tcp://127.0.0.1:{port}"])
def test_a_bad_address_is_refused_before_the_folder_is_made(address, monkeypatch):
    monkeypatch.setattr("blackwell_env.arena.tournaments._cluster._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf, pytest.raises(BlackwellError, match=r"such as tcp://127\.0\.0\.1:8786"):
        deaf.bind(("127.0.0.1", 0))
        tournament(duel(), "paper", "random", scheduler=address.format(port=deaf.getsockname()[1]), out="out")
    assert not os.listdir()


def test_a_missing_extra_gives_the_install_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BlackwellError, match=r'pip install ".\[cluster\]"'):
        tournament(duel(), "paper", "random", scheduler="unused")
