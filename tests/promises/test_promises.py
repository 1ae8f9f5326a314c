"""Whatever a release offered keeps working. The files that it stored are tested beside their readers, in arena/."""

import importlib
import importlib.util
import json
from pathlib import Path

import pytest

from promises import surface

RELEASES = {file.stem: json.loads(file.read_text()) for file in Path(__file__).parent.glob("*.json")}
# No program depends on these defaults. They only choose what a menu of the page shows first.
ONLY_A_START = {("live", "--adversary")}


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def by_position(parameters):
    return parameters[: next((at for at, each in enumerate(parameters) if each.startswith("*")), None)]


def broken_calls(before, now):
    """How a call that fitted the parameters `before` could fail, or mean something else, with those of `now`."""
    name = {each: each.partition("=")[0] for each in (*before, *now)}
    old, new = ([name[each] for each in by_position(parameters)] for parameters in (before, now))
    if new[: len(old)] != old:
        yield f"the order was {old}, and is {new}"
    for each in before:
        may_gain_a_default = "=" not in each and each in map(name.get, now)
        if each != "*" and each not in now and not may_gain_a_default:
            yield f"{each} is gone or has another default"
    yield from (f"{each} is new and required" for each in now if each.isidentifier() and each not in before)


def broken_uses(before, thing):
    now = surface.describe(thing)
    yield from broken_calls(before.get("parameters", []), now.get("parameters", []))
    for member, parameters in before.get("members", {}).items():
        if member not in now["members"]:
            yield f"{member} is gone"
        elif (parameters is None) != (now["members"][member] is None):
            yield f"{member} was a method and is none, or the reverse"
        elif parameters:
            yield from (f"{member}: {fault}" for fault in broken_calls(parameters, now["members"][member]))


def test_every_name_is_still_exported(release):
    now = surface.exports()
    gone = [
        (module, name)
        for module, names in release["exports"].items()
        for name in names
        if name not in now.get(module, ())
    ]
    assert gone == []


def test_every_member_and_parameter_is_still_there(release):
    faults = []
    for path, before in release["definitions"].items():
        module, name = path.split(":")
        faults += [f"{path}: {fault}" for fault in broken_uses(before, getattr(importlib.import_module(module), name))]
    assert faults == []


def test_every_game_strategy_and_environment_keeps_its_name(release):
    now = surface.installed()
    assert [name for kind, names in release["installed"].items() for name in names if name not in now[kind]] == []


def test_every_flag_keeps_its_default_and_no_new_one_is_required(release):
    every, faults = json.loads(json.dumps(surface.flags())), []
    for command, before in release["flags"].items():
        now = every[command]
        for flag, default in before.items():
            may_change = default == surface.REQUIRED or (command, flag) in ONLY_A_START
            if flag not in now or not (may_change or now[flag] == default):
                faults.append(f"{command} {flag} is gone or has another default")
        faults += [
            f"{command} {flag} is new and required" for flag in now.keys() - before if now[flag] == surface.REQUIRED
        ]
    assert faults == []


def test_every_json_key_is_still_printed(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # commands add their folder to sys.path, which this restores
    can_train = importlib.util.find_spec("stable_baselines3") is not None
    commands = [command for command in release["json"] if can_train or not command.startswith(("stress", "train"))]
    now = surface.json_keys(commands)
    assert [
        (command, key) for command, keys in now.items() for key in release["json"][command] if key not in keys
    ] == []


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (lambda a, b=1, *, c=2: 0, False),
        (lambda a=0, b=1, d=3, c=2, *, e=4: 0, False),
        (lambda a, b=1: 0, True),
        (lambda a, b=2, *, c=2: 0, True),
        (lambda a, d=3, b=1, *, c=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b=1, *, c=2, d: 0, True),
        (lambda first, b=1, *, c=2: 0, True),
    ],
)
def test_each_kind_of_break_is_seen(now, breaks):
    assert bool(list(broken_calls(["a", "b=1", "*", "c=2"], surface.parameters(now)))) == breaks
