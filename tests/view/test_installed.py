"""A wheel in an environment without extras, used away from the checkout. An install from git has the same files.

BLACKWELL_TEST_INSTALLS names such an environment, as `make test-lowest` leaves one. With 1, a new one is made.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = [
    pytest.mark.browser,
    pytest.mark.slow,
    pytest.mark.skipif(
        not os.environ.get("BLACKWELL_TEST_INSTALLS"), reason="downloads every dependency; .ci/run runs it"
    ),
]


def run(*command, folder, status=0):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    if (given := ROOT / os.environ["BLACKWELL_TEST_INSTALLS"]).is_dir():
        return given / "bin"
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder, folder=folder)
    return folder / "bin"


def built(source, programs, folder):
    run(programs / "pip", "wheel", "--no-deps", source, folder=folder)
    (wheel,) = folder.glob("*.whl")
    return wheel


@pytest.fixture(scope="module")
def package(programs, tmp_path_factory):
    return built(ROOT, programs, tmp_path_factory.mktemp("wheel"))


def test_git_gives_the_files_of_the_wheel(package, programs, tmp_path):
    from_git = built(f"git+{ROOT.as_uri()}", programs, tmp_path)
    with ZipFile(from_git) as one, ZipFile(package) as other:
        assert sorted(one.namelist()) == sorted(other.namelist())


def test_play_and_live(package, programs, pages, tmp_path):
    pip, blackwell = programs / "pip", programs / "blackwell"
    run(pip, "uninstall", "--yes", "blackwell-env", folder=tmp_path)
    run(pip, "install", "--no-compile", package, folder=tmp_path)

    result = json.loads(run(blackwell, "play", "--json", "--plot", "run.png", folder=tmp_path).stdout)
    assert result["rounds"] == 1000 and result["distance"] <= 0.02
    assert 'pip install ".[rl]"' in run(blackwell, "stress", "--steps", "1000", folder=tmp_path, status=2).stderr
    with pages.live(tmp_path, python=programs / "python") as (_, address), pages.window() as page:
        page.goto(address)
        user = pages.User(page)
        user.step(10)
        user.pick("E1")
        user.press("Play this move", "Save and load")
        user.reaches(11)
        page.goto(user.download("Save a page", tmp_path / "run.html").as_uri())
        pages.User(page).step(11)
