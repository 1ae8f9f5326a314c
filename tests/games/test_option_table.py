"""The builders, the manual, the commands and the board all follow the one table of game options."""

import inspect
import subprocess
import sys
from pathlib import Path

import pytest

from blackwell_env import available
from blackwell_env.games import profile_of
from blackwell_env.options import OPTIONS
from blackwell_env.registry import find

ROOT = Path(__file__).parents[2]


def parameters(game):
    return inspect.signature(find("game", game)[0]).parameters.keys()


@pytest.mark.parametrize("game", available("game"))
def test_a_builder_takes_the_shared_options_and_none_that_the_table_lacks(game):
    shared = {name for name, option in OPTIONS.items() if option.shared and profile_of(game).reads}
    assert shared <= parameters(game) <= OPTIONS.keys()


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_has_a_game_and_a_place_in_the_manual(name):
    assert any(name in parameters(game) for game in available("game"))
    assert f"`{name}`" in (ROOT / "docs/games.md").read_text(encoding="utf-8")
    assert set(OPTIONS[name].depends_on) <= OPTIONS.keys()


NEW_ROWS = """
from blackwell_env import make_game
from blackwell_env.options import OPTIONS
from blackwell_env.options._option import FILE, NUMBER, SWITCH, Option

for name, form in {"diary": FILE, "slack": NUMBER, "both_ways": SWITCH}.items():
    OPTIONS[name] = Option(name, form, "New.", shared=False, depends_on=("oracle",))
built = []

def game(diary=None, slack=None, both_ways=False, oracle="approx"):
    built.append((diary, slack, both_ways))
    return make_game("matrix")

from blackwell_env.arena.suggestions._suggestion import _as_flag
from blackwell_env.cli import app
from view.scenery import Player

flags = [*_as_flag("diary", "d.csv"), *_as_flag("slack", 0.5), *_as_flag("both_ways", True)]
assert flags == ["--diary", "d.csv", "--slack", "0.5", "--both-ways"]
for given in (flags, []):
    app(["play", "__main__:game", "--rounds", "1", *given], standalone_mode=False)
assert built == [("d.csv", 0.5, True), (None, None, False)]

def opened(address):
    user = Player("__main__:game")
    user.board.page = True
    return user("shown", view="only", address=address)

def fields(user):
    return {field["label"]: field["value"] for field in user.board.menus["fields"] if field["help"] == "New."}

user = opened({}).set("diary", "d.csv").set("slack", "0.5").set("both_ways", True)
assert fields(user) == {"Diary": "d.csv", "Slack": "0.5", "Both ways": True} and built[-1] == built[0]
assert user.board.menus["address"] == {"slack": "0.5", "both_ways": "1"}
opened(user.board.menus["address"] | {"diary": "d.csv"})
assert built[-1] == (None, 0.5, True)
assert fields(user.set("oracle", "exact")) == {"Diary": "", "Slack": "", "Both ways": False}
assert fields(Player("matrix")) == {}
"""


def test_a_new_row_is_a_flag_a_setting_and_a_part_of_the_address():
    # The flags are made when the commands are imported, so this needs a process of its own.
    done = subprocess.run([sys.executable, "-c", NEW_ROWS], cwd=ROOT / "tests", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
