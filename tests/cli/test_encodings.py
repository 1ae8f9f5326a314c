"""Every command prints on a terminal that lacks our symbols, or the user's letters."""

import io
import sys

import pytest

from blackwell_env.cli import _COMMANDS, main

DATA = "--data edges.txt --parties sides.csv --budget 1"
LINES = [
    "list",
    "inspect edges.txt",
    f"check {DATA} --seconds 1",
    f"frontier {DATA} --seconds 1",
    f"suggest {DATA} --rounds 5 --effort 0.1",
    f"play {DATA} --rounds 3 --save a.run",
    f"stress {DATA} --steps 0 --effort 0 --rounds 3",
    f"tournament {DATA} --agents leader --adversaries focus(party='北') --seeds 1 --rounds 3 --workers 1",
    f"sweep {DATA} --rounds 2,4 --workers 1",
]


@pytest.fixture(params=["cp1252", "ascii"])
def printed(request, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "edges.txt").write_text("Łódź 東京\n東京 Ωμέγα\n", "utf-8")
    (tmp_path / "sides.csv").write_text("Łódź,北\n東京,Brăila\nΩμέγα,北\n", "utf-8")

    def run(line, status=0):
        stream = io.TextIOWrapper(io.BytesIO(), request.param, write_through=True)
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ended:
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            main(line.split())
        assert ended.value.code == status
        return stream.buffer.getvalue().decode(request.param, "replace")

    return run


def test_every_help(printed):
    for command in ("", *_COMMANDS):
        assert "Usage: blackwell" in printed(f"{command} --help")


def test_every_result_and_a_mistake(printed):
    assert all(map(printed, LINES))
    assert "Braila" in printed("replay a.run")
    assert "Unknown agent 'alpha'" in printed("play --agent α", status=2)
