"""Step into, in Chromium. With BLACKWELL_SCREENSHOTS set to a folder, it leaves its pictures there."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.fixture(scope="module")
def user(pages, tmp_path_factory):
    with pages.live(tmp_path_factory.mktemp("live")) as (_, address), pages.window() as page:
        page.goto(address)
        yield pages.User(page)


def part(user, selector):
    return user.root.locator(f".bw-inside {selector}")


def moves(user, act):
    """Do something that moves the debugger, and wait until it has."""
    panel = user.root.locator(".bw-inside")
    before = panel.get_attribute("data-at")
    act()
    expect(panel).not_to_have_attribute("data-at", before)


def steps_until(user, words, where=".bw-reason"):
    for _ in range(150):
        if words in part(user, where).inner_text():
            return
        moves(user, lambda: user.keys("ArrowDown"))
    raise AssertionError(f"no step says {words!r}")


def opens(user, game, t):
    user.start(game)
    user.press("Step into")
    user.type("Round to step into", str(t))
    expect(user.root.locator(".bw-inside")).to_have_attribute("data-at", f"{t}.0")


def opens_afresh(user, game, t):
    opens(user, game, t)
    user.press("Solve afresh")
    user.sees("Solved afresh")


def is_at(user, algorithms, line):
    expect(part(user, ".bw-listing h2")).to_contain_text([f"Algorithm {number}" for number in algorithms])
    expect(part(user, ".bw-listing h2")).to_have_count(len(algorithms))
    expect(part(user, "[aria-current=step]")).to_contain_text(line)


def assert_x_lies_above_s(user):
    real, infeasible = (part(user, f".bw-bar-track > .bw-bar-{kind}").all() for kind in ("real", "infeasible"))
    above = [x.bounding_box()["width"] - s.bounding_box()["width"] for s, x in zip(real, infeasible, strict=True)]
    assert min(above) > -0.5 and max(above) > 2


def photograph(user, name):
    if folder := os.environ.get("BLACKWELL_SCREENSHOTS"):
        user.page.screenshot(path=Path(folder, f"{name}.png"))


def test_the_players_set_is_approximate(user, pages):
    user.choose("Adversary", "greedy")
    opens(user, "vertex-cover", 4)
    steps_until(user, "make these prices")
    is_at(user, [1, 2], "prices ←")
    expect(part(user, ".bw-bar-track > .bw-bar-price")).to_have_count(12)
    user.press("Into")
    user.sees("The player's oracle returns a cover")
    user.press("Over")
    user.sees("The infeasible point x is s, raised")
    user.sees("Lemma 1")
    assert_x_lies_above_s(user)
    photograph(user, "player-answer")
    steps_until(user, "the certificate passes")
    expect(part(user, ".bw-passed")).to_have_text("✓ certified")
    photograph(user, "player-bounds")
    assert pages.barriers(user.page) == []
    user.press("Out")
    is_at(user, [1], "play s")
    user.press("Next round with a search")
    expect(user.root).not_to_have_attribute("data-round", "4")
    user.keys("Escape")
    user.sees("More on round")


def test_the_adversarys_set_is_approximate(user):
    opens_afresh(user, "knapsack", 4)
    steps_until(user, "The adversary's oracle returns")
    is_at(user, [1, 3], "r ← oracle")
    expect(part(user, ".bw-bars h2")).to_contain_text("The adversary's points")
    photograph(user, "adversary-oracle")
    steps_until(user, "After 1 step")
    user.sees("Lemma 4")
    expect(part(user, ".bw-progress").get_by_text("upper")).to_be_visible()
    photograph(user, "adversary-bounds")


def test_both_sets_are_approximate(user):
    opens_afresh(user, "cover-vs-cut", 2)
    steps_until(user, "A gradient step")
    is_at(user, [1, 6, 5], "aim ←")
    steps_until(user, "Both points go")
    is_at(user, [1, 6, 5, 4], "move x toward v")
    user.sees("Frank-Wolfe's gap")
    assert_x_lies_above_s(user)
    photograph(user, "both-projection")
    user.keys("ArrowUp")
    is_at(user, [1, 6, 5], "project aim")


@pytest.mark.parametrize("size", [(934, 600), (390, 844)], ids=["notebook", "phone"])
def test_the_buttons_the_reason_and_the_pictures_are_in_view_together(user, pages, size):
    """The first size is what JupyterLab leaves of a window of 1366 by 768."""
    opens_afresh(user, "cover-vs-cut" if size[0] < 500 else "set-cover", 2)
    user.page.set_viewport_size({"width": size[0], "height": size[1]})
    user.page.emulate_media(color_scheme="dark")
    steps_until(user, "The player's oracle returns")
    part(user, ".bw-inside-steps").evaluate("bar => bar.scrollIntoView()")
    for selector in (".bw-inside-steps", ".bw-reason", "[aria-current=step]", ".bw-bars table"):
        expect(part(user, selector)).to_be_in_viewport(ratio=0.99)
    photograph(user, f"width-{size[0]}")
    part(user, ".bw-problem").scroll_into_view_if_needed()
    expect(user.button("Into")).to_be_in_viewport()
    assert user.page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert pages.barriers(user.page) == []
    user.page.set_viewport_size(pages.WINDOW)
