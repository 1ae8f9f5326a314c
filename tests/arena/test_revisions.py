"""A tournament never mixes two versions of an agent, or hides a broken bound, without saying so."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

from arena.cast import DATA, Flipped
from blackwell_env.arena import Standings, tournament
from blackwell_env.arena.tournaments._one_match import Pairing
from blackwell_env.storage._archive import digest


def resumed():
    return tournament("vertex-cover", "tight,leader", "greedy", seeds=2, rounds=20, out="out", workers=1)


def test_the_first_tights_matches_are_kept_and_told_apart():
    """Release 0.2.0 made the folder."""
    shutil.copytree(DATA / "version-1-first-tight", "out")
    before = Standings.load("out")
    assert [row["revision"] for row in before.matches] == [1] * 4 and before.notes == []
    with pytest.warns(UserWarning, match="2 matches of an earlier version of tight"):
        assert resumed().matches == before.matches

    Path("out/matches", digest(Pairing("vertex-cover", "tight", "greedy", 1)) + ".match").unlink()
    with pytest.warns(UserWarning, match="1 match of an earlier version of tight"):
        mixed = resumed()
    assert mixed.matches[0] == before.matches[0] and mixed.matches[1]["scale_bound"] >= mixed.matches[1]["scale"]
    assert (
        "matches of tight mix" in str(mixed) and "matches of tight mix" in Standings.load("out").summary()["notes"][0]
    )
    with open("out/results.csv", encoding="utf-8-sig") as table:
        assert [row["revision"] for row in csv.DictReader(table)] == ["1", "2", "1", "1"]


def test_a_broken_bound_and_a_shifted_scale_are_in_the_results():
    standings = tournament("matrix", Flipped, "greedy", seeds=1, rounds=300, workers=1)
    assert "passed its bound" in standings.matches[0]["warning"] and "likely cause" in str(standings)
    assert "after adding" in str(standings) and np.isfinite(standings.matches[0]["scale"])
