import json

import pytest

from blackwell_env.cli import main


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def blackwell(capsys):
    """Runs a command with --json, and with game options as flags."""

    def run(*arguments, status=0, **options):
        flags = [f"--{name}={str(value).strip('[]')}" for name, value in options.items()]
        with pytest.raises(SystemExit) as ended:
            main([*arguments, *flags, "--json"])
        printed = capsys.readouterr()
        assert ended.value.code == status, printed.err
        return printed.err if status else json.loads(printed.out)

    return run
