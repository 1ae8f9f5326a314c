"""The dashboard in marimo, which hosts anywidgets itself and has none of Jupyter's boxes."""

import pytest
from playwright.sync_api import expect

from view import visit

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_the_board_plays_and_the_tabs_turn_the_pages(pages, tmp_path):
    source = 'from blackwell_env.view import Dashboard\nDashboard(adversary="press")'
    with pages.marimo(tmp_path, source) as address, pages.window() as page:
        page.goto(address)
        visit.step_play_pause_and_scrub(user := pages.User(page))
        page.get_by_role("tab", name="Arena").click()
        expect(user.root).to_have_count(0)
        page.get_by_role("button", name="Change the game").click()
        user.press("Reset")
        user.reaches(0)
        user.step(1)

        page.locator(".cm-content").first.click()
        user.keys("Control+Enter")
        user.reaches(0)
        user.step(2)
