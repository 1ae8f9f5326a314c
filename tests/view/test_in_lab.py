"""The dashboard in a notebook, in JupyterLab and Chromium."""

import pytest

from view import visit

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.fixture(scope="module")
def user(pages, tmp_path_factory):
    source = "from blackwell_env.view import Dashboard\nDashboard()"
    with pages.lab(tmp_path_factory.mktemp("lab"), source) as address, pages.window() as page:
        yield pages.run_first_cell(page, address)


def test_step_play_pause_and_scrub(user):
    visit.step_play_pause_and_scrub(user)
    assert not visit.overflows(user)


def test_change_the_game_and_move_by_hand(user):
    visit.change_the_game_and_move_by_hand(user)


def test_upload_and_save(user, tmp_path):
    visit.upload_and_save(user, tmp_path)
