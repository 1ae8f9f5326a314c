"""What the user types, drags and uploads, and the address that remembers it."""

import re

import numpy as np
import pytest

from blackwell_env import Match
from blackwell_env.view.dashboard.frames._wording import in_page_words
from view.scenery import Player, spared

PATH = b"a b\nb c\nc d\n"
PYTHON_WORDS = re.compile(r"Budget\(|OracleSet|Exposure\(|Simplex\(|--[a-z]|`")


def opened(address, *arguments, **options):
    user = Player(*arguments, **options)
    user.board.page = True
    return user("shown", view="only", address=address)


@pytest.mark.parametrize(("typed", "ceiling"), [("1,400", 1400), ("1,500.5", 1500.5), (" 1.4", 1.4), ("2e3", 2000)])
def test_a_ceiling_is_taken_as_the_page_writes_it(typed, ceiling):
    assert Player().set("ceiling", [1, typed]).history.game.ceilings().tolist() == [0.49, ceiling]


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("ceiling", [0, "1,4"], "one number"),
        ("ceiling", [0, "1,500, 1,500"], "one number"),
        ("ceiling", [0, "-1"], "negative"),
        ("budget", "nan", "one number"),
        ("seed", "-1", "whole number"),
        ("rounds", "2.5", "whole number"),
        ("ratio", "0.5", "1 or more"),
        ("parties", "no such attribute", "attribute"),
    ],
)
def test_a_bad_setting_is_explained_and_leaves_the_match_standing(name, typed, cause):
    user = Player()("step", by=4)
    history, fields = user.history, user.board.menus["fields"]
    assert cause in user.set(name, typed).error
    assert not PYTHON_WORDS.search(user.error)
    assert (user.history, user.board.menus["fields"]) == (history, fields)


def test_messages_use_the_games_words_and_the_pages_controls():
    user = Player(adversary=lambda action: np.ones(32))("step")
    assert "the adversary's legal taxes" in user.error
    verdict = user("aim", ceilings=[0.01, 0.01]).with_insights().board.aim["verdict"]
    assert "Find a target" in verdict["text"]
    assert not PYTHON_WORDS.search(verdict["text"])
    assert in_page_words("The edge a--b has no guard.", user.history.game) == "The edge a--b has no guard."


@pytest.mark.parametrize(("name", "ratio", "oracle"), [("vertex-cover", 1.5, "worst"), ("knapsack", 0.5, "approx")])
def test_a_ratio_takes_the_worst_oracle_only_where_it_must(name, ratio, oracle):
    game = Player(name).set("ratio", str(ratio)).history.game
    assert (game.player.ratio * game.adversary.ratio, game.about.options["oracle"]) == (ratio, oracle)


def test_dragging_the_target_over_the_frontier_changes_the_verdict():
    user = Player(spared(2, [0.3, 0.3]))("step", by=3).with_insights()
    # The boxes of this game are approachable exactly when √u₁ + √u₂ ≥ 1.
    assert np.sqrt(user.board.aim["frontier"]["approachable"]).sum(axis=1).min() >= 1 - 1e-3
    for box, word in (([0.2, 0.2], "not approachable"), ([0.1, 0.6], "approachable")):
        verdict = user("drag", ceilings=box).board.aim["verdict"]
        assert (verdict["word"], bool(verdict["witness"])) == (word, word != "approachable")
    assert len(user.history) == 3


@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_the_failure_of_an_impossible_target_can_be_played(agent):
    user = Player(agent=agent, rounds=40).with_insights()("aim", ceilings=[0.3, 0.3]).set("speed", "flat out")
    witness = user.board.aim["verdict"]["witness"]
    history = user("play_failure").history
    assert (len(history), history.adversary, user.error) == (40, "witness", None)
    assert (history.losses @ witness["w"] >= witness["level"] - 1e-6).all()
    assert witness["level"] > 0.3 * sum(witness["w"])
    assert user("aim", ceilings=[2, 2]).history.adversary == "press"


def test_new_data_drops_the_options_that_described_the_old_and_there_is_a_way_back():
    user = Player(parties=3, target=[1, 1, 1], budget=1)
    user("upload", PATH, what="data", name="path.txt")
    game = user.set("oracle", "exact").history.game
    assert (game.about.problem.labels, game.adversary.budget, game.guaranteed_scale) == (tuple("abcd"), 1, 1)
    assert user.set("game", "matrix").set("game", "vertex-cover").board.menus["file"] == "path.txt"
    assert user("built_in").history.game.parties == ("women", "events")


def test_a_file_that_needs_its_format_named_is_read_once_it_is():
    user = Player("knapsack")("upload", b"name,value,weight\na,3,2\nb,4,3\nc,1,1\n", what="data", name="items.csv")
    assert "the setting “Format: capacity=50”" in user.error
    assert user.set("format", "capacity=4").board.picture["labels"] == ["a", "b", "c"]


def test_a_doubt_about_a_file_offers_each_reading_and_keeps_what_is_settled():
    table = b'id,boss,years,n\n1,7,8,"1,250"\n2,8,9,"2,500"\n3,9,7,"1,125"\n'
    user = Player("max-cut")("upload", b"id,boss,years\n1,7,8\n2,8,9\n3,9,7\n", what="data", name="calls.csv")
    (_, own_numbers), _ = user.board.status["readings"]
    assert user.set("format", own_numbers).board.picture["labels"] == ["7", "8", "9"]
    assert not user.board.status["readings"]
    user("upload", table, what="data", name="calls.csv").set("format", "source=2,target=3,weight=4")
    thousands = dict(user.board.status["readings"])["thousands"]
    assert user.set("format", thousands).history.game.about.problem.weights.tolist() == [1250, 1125, 2500]


def test_a_refused_file_is_forgotten_with_its_game():
    user = Player("knapsack")("upload", b"name,value,weight\na,3,2\nb,4,3\n", what="data", name="items.csv")
    user.set("game", "tour").set("format", "")
    assert not user.error and not user.board.menus["hasData"]


@pytest.mark.parametrize("what", ["run", "adversary", "data"])
def test_a_file_of_noise_is_refused(what):
    user = Player()("step")("upload", np.random.default_rng(0).bytes(200), what=what, name="../noise.zip")
    assert len(user.history) == 1
    assert "noise.zip" in user.error
    assert "blackwell-" not in user.error


def test_the_address_holds_every_setting():
    user = opened({}).set("game", "set-cover").set("budget", "3")("aim", ceilings=[0.5, 1400, 0.25])
    changes = {"agent": "tight", "adversary": "lure", "rival": "leader", "rounds": "77", "seed": "5", "draw": True}
    for name, value in (changes | {"pair": [2, 1], "speed": "5 a second", "theme": "dark", "infeasible": True}).items():
        user.set(name, value)
    again = opened(user("seat", seat="adversary").board.menus["address"])
    assert (again.board.menus, again.board.stage) == (user.board.menus, user.board.stage)
    assert opened({}).board.menus["address"] == {}


@pytest.mark.parametrize(
    "address",
    [
        {"agent": "blackwell_agents:LeaderAgent"},
        {"adversary": "focus(party=1)"},
        {"game": "blackwell_env.games:tour"},
        {"data": "path.txt"},
        {"parties": "path.txt"},
        {"target": "nan_1"},
        {"seed": "-1"},
    ],
)
def test_the_address_takes_no_path_and_no_module(address, tmp_path, monkeypatch):
    (tmp_path / "path.txt").write_bytes(PATH)
    monkeypatch.chdir(tmp_path)
    user = opened(address | {"rounds": "5"})
    assert f"left out: {next(iter(address))}" in user.board.status["message"]
    assert np.array_equal(user("step", by=9).history.losses, Match(rounds=5).run().losses)


def test_a_path_with_a_colon_is_a_file_and_no_module(tmp_path):
    path = tmp_path / "replies at 9:30.csv"
    path.write_text("0.5,0.5\n1,0\n")
    player = Player(spared(2, [0.5, 0.5]), adversary=str(path))
    assert player.board.menus["opponents"]["adversary"]["line"] == "A strategy that is read from your file."
