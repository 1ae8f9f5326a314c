"""Options as people type them."""

import json

import pytest
import typer

from blackwell_env.cli import _typed, main
from blackwell_env.options import OPTIONS


@pytest.mark.parametrize("text", ["10000", "1e4", "1E+4", "10,000", "10 000", "10_000", "10k", "0.01M", "10000.0"])
def test_counts(text):
    assert _typed.count(text) == 10_000


@pytest.mark.parametrize("text", ["", "-1", "1.5", "10.000", "1,5", "nan", "inf", "1e999", "ten", "1/0"])
def test_what_is_no_count(text):
    with pytest.raises(typer.BadParameter, match="whole number"):
        _typed.count(text)


def test_numbers():
    assert [_typed.number(text) for text in ("1/2", "0,5", ".5", "5e-1", "0,500")] == [0.5] * 5
    with pytest.raises(typer.BadParameter, match="decimals or thousands"):
        _typed.number("1,500")


@pytest.mark.parametrize(
    "text", ["0.5,1.7", "0.5 1.7", "0.5, 1.7", "[0.5, 1.7]", "(1/2,1.7)", "0,5;1,7", "0,5 1,7", "0.5:1.7"]
)
def test_targets(text):
    assert OPTIONS["target"].form.parse(text) == [0.5, 1.7]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("target", "AUTO", "auto"),
        ("oracle", "Exact", "exact"),
        ("priorities", "1,2, 3", [1, 2, 3]),
        ("parties", "0 0 1", [0, 0, 1]),
    ],
)
def test_words_and_lists(name, text, value):
    assert OPTIONS[name].form.parse(text) == value


def test_the_command_takes_them(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["play", "vertex-cover", "--rounds", "1e1", "--budget", "1/2", "--target", "0.5 1.7", "--json"])
    assert stop.value.code == 0
    assert json.loads(capsys.readouterr().out)["rounds"] == 10
