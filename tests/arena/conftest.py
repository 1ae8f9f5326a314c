import json
import sys

import pytest

from blackwell_env.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


@pytest.fixture
def blackwell(capfd):
    """Run a command, check its status, and return its JSON, or else all that it printed."""

    def run(*arguments, status=0):
        capfd.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        assert stopped.value.code == status, err
        return json.loads(out, parse_constant=pytest.fail) if "--json" in arguments and not status else out + err

    return run
