import csv
import io
import os
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from arena.cast import DATA, duel, rewrite
from blackwell_env import About, BlackwellError, Game, History, Match, available, make_game
from blackwell_env.sets import Ball, Box, Budget, OracleSet, Polytope, Simplex
from blackwell_env.storage import _archive

ARRAYS = (
    "actions",
    "replies",
    "losses",
    "averages",
    "distances",
    "scales",
    "bounds",
    "proved_scales",
    "scale_bounds",
    "unforeseen",
    "directions",
    "levels",
    "slacks",
)


def reopened(history):
    history.save("a.run")
    loaded = History.load("a.run")
    assert loaded.summary() == history.summary()
    for name in ARRAYS if history.keeps_moves else ARRAYS[2:]:
        np.testing.assert_array_equal(getattr(loaded, name), getattr(history, name))
    return loaded


def own_game(target):
    player = OracleSet(lambda costs: np.eye(2)[costs.argmin()], 2, 1.5, "min", 1)
    about = About("A story.", problem=object(), action_labels=["$up", "down"])
    return Game(player, Budget(3, 1), duel().loss, target, parties=["=a", "b"], shift=[0.1, 0], about=about)


@pytest.mark.parametrize("name", available("game"))
def test_each_built_in_game_opens_and_plays_as_before(name):
    history = Match(name, rounds=12).run()
    game = reopened(history).game
    assert (game.scenario, type(game.about.problem)) == (history.game.scenario, type(history.game.about.problem))
    np.testing.assert_array_equal(Match(game, rounds=12).run().losses, history.losses)


def test_a_run_opens_without_its_data_file():
    Path("graph.txt").write_text("a b\nb c\nc d\n")
    history = Match(make_game(data="graph.txt", parties=[0, 1, 0, 1], budget=1, target=[0.3, 0.3]), rounds=9).run()
    os.remove("graph.txt")
    game = reopened(history).game
    assert game.about.problem.labels == ("a", "b", "c", "d")
    np.testing.assert_array_equal(Match(pickle.loads(pickle.dumps(game)), rounds=9).run().actions, history.actions)


@pytest.mark.parametrize("target", [Box([0.3, 0.3]), Polytope([[0.6, 0], [0, 0.6]]), Ball([0.2, 0.2], 0.2)])
def test_a_users_game_opens_whole_but_for_its_oracle(target):
    game = reopened(Match(own_game(target), "leader", rounds=10).run()).game
    assert (type(game.target), type(game.adversary), game.guaranteed_scale) == (type(target), Budget, 1.5)
    assert game.distance([2, 1]) == own_game(target).distance([2, 1]) > 0
    assert game.about.action_labels == ("$up", "down")
    with pytest.raises(BlackwellError, match="holds no code"):
        Match(game, "leader").step()


def test_a_target_known_by_its_oracle_is_kept_as_support_points():
    original = own_game(lambda w: 0.5 * w.clip(0) / np.linalg.norm(w))
    game = reopened(Match(original, "leader", rounds=5).run()).game
    assert isinstance(game.target, Polytope)
    assert game.scale([0.3, 0.7]) == pytest.approx(original.scale([0.3, 0.7]), rel=1e-4)


def test_a_users_own_exact_set_stays_exact():
    class Mine(Simplex):
        pass

    game = reopened(Match(Game(Mine(2), Simplex(3), duel().loss, [0.25, 0.25]), rounds=5).run()).game
    assert game.scenario == "exact"
    with pytest.raises(BlackwellError, match="holds no code"):
        game.player.project([1, 1])


@pytest.mark.parametrize(("rounds", "keep_moves"), [(0, True), (0, False), (7, False)])
def test_runs_without_rounds_or_moves_replay(rounds, keep_moves, blackwell):
    assert reopened(Match(duel(), rounds=rounds, keep_moves=keep_moves).run()).keeps_moves == keep_moves
    assert blackwell("replay", "a.run", "--plot", "a.png", "--csv", "a.csv", "--json")["rounds"] == rounds
    assert len(Path("a.csv").read_text().splitlines()) == rounds + 1


def test_an_infinite_scale_is_kept():
    assert reopened(Match(duel().with_target([0, 1]), "constant", rounds=3).run()).scales[-1] == np.inf


def test_replay_reports_what_play_did(blackwell):
    played = blackwell("play", "--rounds", 4, "--save", "a.run", "--json")
    assert blackwell("replay", "a.run", "--gif", "a.gif", "--json") == played
    with Image.open("a.gif") as gif:
        assert gif.n_frames > 1
    assert "would replace" in blackwell("replay", "a.run", "--csv", "a.run", status=2)
    assert "Check the path" in blackwell("replay", "b.run", status=2)


def test_rounds_export_in_full_precision():
    history = Match(own_game([0.3, 0.3]), "leader", rounds=6).run()
    history.to_csv("a.csv")
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [float(row["average =a"]) for row in rows] == history.averages[:, 0].tolist()
    assert [(row["t"], row["bound"]) for row in rows] == [(str(t), "") for t in range(1, 7)]


def test_version_1_still_opens():
    history = History.load(DATA / "version-1.run")
    game = history.game
    assert (game.name, history.agent, history.adversary, history.seed) == ("vertex-cover", "paper", "random", 3)
    assert {move[-1:] for store in history._moves.values() for move in store.packed} > {b"s", b"b"}
    losses = [game.loss(*history.moves(t)) for t in range(1, 41)]
    np.testing.assert_allclose(history.losses, losses)
    np.testing.assert_allclose(history.scales, [game.scale(average) for average in history.averages])
    assert history.actions[:, game.about.problem.edges].sum(axis=2).min() > 1 - 1e-9
    assert game.player.minimize(np.ones(80)).sum() == 40
    assert (history.draw, history.reasoning(1), reopened(history).has_reasons) == (False, None, False)
    assert np.array_equal(history.committed(40), history.actions[-1])


def test_version_2_still_opens():
    history = History.load(DATA / "version-2.run")
    game, witness = history.game, history.witness
    assert (game.name, history.adversary, history.seed, history.confidence) == ("tour", "press", 3, 0.9)
    assert (game.about.display.player.rule, game.about.display.things.places.shape) == ("tour", (10, 2))
    assert witness.forced > witness.allowed == pytest.approx(witness.direction @ game.ceilings())
    np.testing.assert_allclose(history.losses, [game.loss(*history.moves(t)) for t in range(1, 31)])
    assert max(history.solutions(t).size for t in range(1, 31)) > 1
    for t in range(1, 31):
        (size, heaviest), (w, level, slack, *_) = history.solutions(t), history.reasoning(t)
        if size == len(heaviest):
            np.testing.assert_allclose(sum(weight * tour for weight, tour in heaviest), history.committed(t), atol=1e-9)
        assert w @ game.loss(history.committed(t), history.replies[t - 1]) <= level + slack + 1e-6


def test_version_3_still_opens():
    history = History.load(DATA / "version-3.run")
    assert (history.agent, history.dates) == ("tight", ("2025-05-01", "2025-05-02", "2025-05-05", "2025-05-06"))
    assert (history.unforeseen.tolist(), history.replies[2].tolist()) == ([False, False, True, False], [0, 7, 0, 1])
    np.testing.assert_allclose(history.losses, [history.game.loss(*history.moves(t)) for t in range(1, 5)])
    assert history.scales[0] <= history.scale_bounds[0] < np.inf
    assert History.load(DATA / "version-2.run").dates == ()


def test_a_newer_or_other_file_says_so():
    Match(duel(), rounds=3).run().save("a.run")
    rewrite("a.run", lambda header: header.update(version=5))
    with pytest.raises(BlackwellError, match=r"version 5.*Upgrade"):
        History.load("a.run")
    with pytest.raises(BlackwellError, match="saved policy, not a saved run"):
        History.load(DATA / "version-1.policy")


@pytest.mark.parametrize("name", ["version-1.run", "version-2.run"])
def test_damage_gives_a_clear_error_or_the_same_run(name):
    whole, rng, refused = (DATA / name).read_bytes(), np.random.default_rng(0), 0
    expected = History.load(DATA / name)
    for trial in range(300):
        data, place = bytearray(whole), rng.integers(len(whole))
        data[place] ^= rng.integers(1, 256)
        Path("a.run").write_bytes(data if trial % 5 else data[:place])
        try:
            loaded = History.load("a.run")
        except BlackwellError:
            refused += 1
        else:
            assert loaded.summary() == expected.summary()
            np.testing.assert_array_equal(loaded.actions, expected.actions)
    assert refused > 200


def npy(array, **options):
    np.save(stream := io.BytesIO(), array, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "member",
    [
        npy(np.array([print], object), allow_pickle=True),
        npy(np.zeros(2)).replace(b"(2,), }" + b" " * 12, b"(2000000000000,), }"),
        npy(np.zeros(5)),
    ],
    ids=["pickled", "huge", "misfit"],
)
def test_a_bad_array_is_refused(member):
    Match(duel(), rounds=3).run().save("a.run")
    rewrite("a.run", **{"0.npy": member})
    with pytest.raises(BlackwellError, match="damaged"):
        History.load("a.run")


@pytest.mark.parametrize(
    "edit",
    [
        lambda run: run.update(confidence=95),
        lambda run: run["witness"].update(direction=[1]),
        lambda run: run["mixtures"].update(actions=run["mixtures"]["records"], records=run["mixtures"]["actions"]),
        lambda run: run["game"]["about"]["display"]["player"].update(rule="subset"),
        lambda run: run["game"]["about"]["display"]["things"].update(places={"same as": "__class__"}),
    ],
)
def test_reasons_and_displays_that_do_not_fit_are_refused(edit):
    Path("a.run").write_bytes((DATA / "version-2.run").read_bytes())
    rewrite("a.run", edit)
    with pytest.raises(BlackwellError, match="damaged"):
        History.load("a.run")


def test_unpacking_is_bounded_and_every_real_run_keeps_within_the_bound(monkeypatch):
    history = Match(duel(), "constant", "constant", 2000).run()
    history.save("packed.run")
    monkeypatch.setattr(_archive, "_FREE_BYTES", 0)
    monkeypatch.setattr(_archive, "_MOST_GROWTH", 2)
    with pytest.raises(BlackwellError, match="far more than its size"):
        History.load("packed.run")
    assert len(reopened(history)) == 2000


@pytest.mark.parametrize(
    "edit",
    [
        lambda game: game.update(name="planted:game"),
        lambda game: game["about"]["options"].update(parties="parties.txt"),
        lambda game: game["about"]["options"].update(data="parties.txt"),
    ],
)
def test_a_file_names_no_code_and_no_path(edit):
    sys.path.append(os.getcwd())
    Path("planted.py").write_text("def game(**options): pass")
    Path("parties.txt").write_text("0\n1\n" * 16)
    Match(rounds=2).run().save("a.run")
    rewrite("a.run", lambda header: edit(header["game"]))
    game = History.load("a.run").game
    with pytest.raises(BlackwellError, match="holds no code"):
        game.player.minimize(np.ones(32))
    assert "planted" not in sys.modules


def test_a_failed_write_leaves_the_old_file_and_the_match(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    match = Match(duel(), rounds=5)
    match.step()
    match.history.save("a.run")
    match.step()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(BlackwellError, match="No space") as held:
        match.history.save("a.run")
    assert (os.listdir(), len(History.load("a.run"))) == (["a.run"], 1)
    assert len(match.run()) == 5, held
