"""The page of ``blackwell live``, in Chromium."""

from urllib.parse import urlsplit

import psutil
import pytest

from blackwell_env import available
from view import visit

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.fixture(scope="module")
def served(pages, tmp_path_factory):
    with pages.live(tmp_path_factory.mktemp("live")) as (server, address), pages.window() as page:
        answered = []
        page.on("response", lambda response: answered.append(response.url))
        failed = []
        page.on("requestfailed", lambda request: failed.append(request))
        page.goto(address)
        yield pages.User(page), answered, failed, psutil.Process(server.pid)


@pytest.fixture
def user(served):
    return served[0]


def test_it_needs_no_internet(served):
    _, answered, failed, _ = served
    assert {urlsplit(url).hostname for url in answered if url.startswith("http")} == {"127.0.0.1"}
    assert all(request.failure == "csp" for request in failed if "127.0.0.1" not in request.url)


def test_step_play_pause_and_scrub(user):
    visit.step_play_pause_and_scrub(user)


def test_every_game_fits_the_window(user):
    for game in available("game"):
        user.choose("Game", game)
        user.sees(f"{game}. ")
        user.press("Step")
        user.reaches(1)
        assert not visit.overflows(user)
        box = user.root.bounding_box()
        assert box["y"] + box["height"] <= 768


def test_change_the_game_and_move_by_hand(user):
    visit.change_the_game_and_move_by_hand(user)


def test_upload_and_save(user, tmp_path):
    visit.upload_and_save(user, tmp_path)


def test_a_reload_ends_the_old_kernel(served, pages):
    user, *_, server = served
    (kernel,) = server.children()
    user.page.reload()
    user.reaches(0)
    assert pages.wait_until(lambda: not kernel.is_running())
