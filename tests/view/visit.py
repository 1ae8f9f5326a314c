"""What a user does at the dashboard, which must work the same wherever it is served."""

from playwright.sync_api import expect

from blackwell_env import History
from view.pages import wait_until
from view.scenery import HOSTILE


def step_play_pause_and_scrub(user):
    user.press("Reset")
    user.reaches(0)
    first = user.picture.get_attribute("src")
    user.press("Step", "+10")
    user.reaches(11)
    user.sees("Whatever the reply")
    expect(user.picture).not_to_have_attribute("src", first)

    user.press("Play")
    wait_until(lambda: user.round > 20)
    user.press("Pause")
    expect(user.button("Play")).to_be_visible()
    wait_until(lambda: user.round == 7 or user.look_at(7))  # the last frame may overwrite a number being typed
    user.sees("Looking back")

    track = user.root.locator(".noUi-base")
    track.click(position={"x": track.bounding_box()["width"] * 0.7, "y": 2})
    t = wait_until(lambda: user.round > 7 and user.round)
    user.press("Branch")
    user.sees(f"Branched after round {t}")
    user.press("Step")
    user.reaches(t + 1)


def change_the_game_and_move_by_hand(user):
    user.choose("Game", "knapsack")
    user.sees("knapsack.")
    user.reaches(0)
    user.open("Play it yourself")
    user.sees("The player's move for round 1")
    chips = user.root.locator(".bw-chips button")
    for chip in chips.all()[:6]:
        chip.click()
    user.press("Play this move")
    expect(user.error).to_contain_text("No round was played")
    user.reaches(0)
    user.press("Clear")
    expect(chips.filter(has_text="✓")).to_have_count(0)
    user.press("Hint from greedy")
    expect(chips.filter(has_text="✓").first).to_be_visible()
    user.press("Play this move")
    user.reaches(1)
    expect(user.error).to_have_count(0)


def upload_and_save(user, folder):
    (folder / "bad.dimacs").write_text("p edge 2 1\ne 1 9\n")
    (folder / "good.txt").write_text("{0} {1}\n{1} c\nc d\n".format(*HOSTILE))
    user.choose("Game", "vertex-cover")
    user.sees("guards every edge")
    for _ in range(2):  # the same file can be sent again
        user.upload("Upload data", folder / "bad.dimacs")
        expect(user.error).to_contain_text("bad.dimacs, line 2")
        user.press("Step")
        expect(user.error).to_have_count(0)
    user.upload("Upload data", folder / "good.txt")
    user.sees("vertex-cover on good.txt")

    user.open("Play it yourself")
    user.press(*HOSTILE[:2], "Play this move")
    user.reaches(1)
    user.open("Explain this round")
    user.sees("Taxed: {}, {}.".format(*HOSTILE))
    expect(user.root.locator("b:text-is('x'), mjx-container, .MathJax")).to_have_count(0)

    user.open("Save and load")
    user.press("Save the run")
    with user.page.expect_download() as download:
        user.root.get_by_role("link", name="Download").click()
    download.value.save_as(folder / "saved.npz")
    assert History.load(folder / "saved.npz").replies.sum() == 2


def overflows(user):
    """Whether any part of the dashboard sticks out sideways, or would scroll so."""
    return user.root.evaluate(
        """root => root.getBoundingClientRect().right > innerWidth
            || [document.documentElement, root, ...root.children].some(e => e.scrollWidth > e.clientWidth + 1)"""
    )
