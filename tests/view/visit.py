"""What a user does on the board by mouse, which must work the same wherever it is shown."""

import re

from playwright.sync_api import expect

from blackwell_env import History
from view.pages import wait_until
from view.scenery import HOSTILE


def step_play_pause_and_scrub(user):
    user.press("Reset")
    user.reaches(0)
    user.press("Step")
    user.reaches(1)
    user.keys("Shift+ArrowRight", "ArrowRight", "ArrowLeft")
    user.reaches(11)
    user.sees("stays in the half-space")
    for name in ("possible", "half-space", "this round's loss", "average"):
        expect(user.plane.get_by_text(name, exact=True)).to_be_visible()

    user.keys("Space")
    wait_until(lambda: user.round > 20)
    user.press("Pause")
    expect(user.button("Play")).to_be_visible()
    user.type("Round", "7")
    user.reaches(7)
    timeline = user.field("Timeline")
    timeline.click(position={"x": timeline.bounding_box()["width"] * 0.7, "y": 5})
    wait_until(lambda: user.round > 7)


def play_both_seats_by_hand(user):
    user.start("knapsack")
    user.thing("bust").hover()
    expect(user.root.locator(".bw-tip")).to_contain_text(re.compile("bust.*gallery.*worth 9"))
    user.pick("bust", "vase", "globe", "atlas")
    expect(user.plane.get_by_text("loss of your reply")).to_be_visible()
    user.press("Play this move")
    expect(user.error).to_contain_text("No round was played")
    user.press("Dismiss", "Clear")
    user.sees("weight 0 of")
    user.type("Type your move", "bust")
    user.press("Play this move")
    user.reaches(1)

    user.press("Take the player's seat")
    user.sees("0 of 6 chosen")
    user.pick("bust", "vase")
    user.press("Mix in another")
    user.pick("globe")
    user.field("Weight of choice 2").fill("25")
    user.sees("75%")
    user.press("Play this move")
    user.reaches(2)
    user.press("Hint", "Play this move")
    user.reaches(3)
    user.press("Undo")
    user.reaches(2)
    user.press("Hand back to paper")
    expect(user.error).to_have_count(0)


def drag_the_target_and_play_its_failure(user):
    user.start("vertex-cover")
    expect(user.plane.get_by_text("frontier", exact=True)).to_be_visible()
    user.sees("Target approachable")
    user.waits_for_stillness()
    handle, mouse = user.root.locator(".bw-handle"), user.page.mouse
    handle.hover()
    box = handle.bounding_box()
    mouse.down()
    mouse.move(box["x"], box["y"] + 80, steps=4)
    user.sees("Target not approachable")
    mouse.up()
    expect(user.plane.get_by_text("witness")).to_be_visible()
    user.press("Play the failure")
    user.sees("Repeats the one reply")
    wait_until(lambda: user.round >= 2)
    user.sees("The target is impossible, and is missed")
    assert float(user.root.locator(".bw-chart output").last.inner_text()) > 0
    user.press("Pause", "Undo", "Undo")


def upload_and_save(user, folder):
    (folder / "bad.dimacs").write_text("p edge 2 1\ne 1 9\n")
    (folder / "good.csv").write_text("source,target\n{0},{1}\n{1},{2}\n{2},{3}\n".format(*HOSTILE))
    user.start("vertex-cover")
    for _ in range(2):  # the same file can be sent again
        user.upload("Upload data", folder / "bad.dimacs")
        expect(user.error).to_contain_text("bad.dimacs, line 2")
        user.press("Dismiss")
        expect(user.error).to_have_count(0)
    user.upload("Upload data", folder / "good.csv")
    user.sees("on good.csv")

    user.pick(*HOSTILE[:3])
    user.press("Play this move")
    user.reaches(1)
    user.press("Hand back to " + user.field("Adversary").input_value())
    user.sees("Taxed: {}, {}, {}.".format(*HOSTILE))
    expect(user.root.locator("b:text-is('x'), mjx-container, .MathJax")).to_have_count(0)

    user.press("Save and load")
    assert History.load(user.download("Save the run", folder / "saved.npz")).replies.sum() == 3
    user.press("Close Save and load", "Back to the built-in game")
    expect(user.thing("Flora Price")).to_be_visible()


def step_with_the_picture_and_the_captions_in_view(user):
    user.root.locator(".bw-transport").evaluate("row => row.scrollIntoView()")
    for _ in range(3):
        t = user.round
        user.press("Step")
        user.reaches(t + 1)
    user.sees("half-space")
    for part in (user.button("Step"), user.plane, user.root.locator(".bw-steps")):
        expect(part).to_be_in_viewport(ratio=0.99, timeout=5000)


def faults_of_layout(user):
    """What sticks out sideways, and the words in a drawing that overlap or are cut off."""
    user.waits_for_stillness()
    return user.root.evaluate(_FAULTS)


_FAULTS = """root => {
    const boxes = [document.documentElement, root, ...root.querySelectorAll(".bw-sheet > *, .bw-panel, .bw-drawer")];
    const faults = boxes.filter(one => one.scrollWidth > one.clientWidth + 1).map(one => `wide: ${one.className}`);
    const board = root.getBoundingClientRect();
    for (const control of root.querySelectorAll("button, select, input, .bw-drawer")) {
        const {left, right, width} = control.getBoundingClientRect();
        const off = width && (left < board.left - 1 || right > board.right + 1) && !control.closest(".bw-tables");
        if (off) faults.push(`off the board: ${control.ariaLabel ?? control.textContent}`);
    }
    for (const drawing of root.querySelectorAll(".bw-canvas > svg, .bw-surface > svg")) {
        const frame = drawing.getBoundingClientRect();
        const words = [...drawing.querySelectorAll("text")].map(one => [one.textContent, one.getBoundingClientRect()]);
        words.filter(([, box]) => box.width).forEach(([text, box], i, all) => {
            const by = [frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom];
            if (Math.max(...by) > 3) faults.push(`cut off: ${text}`);
            for (const [other, near] of all.slice(0, i)) {
                const across = Math.min(box.right, near.right) - Math.max(box.left, near.left);
                const down = Math.min(box.bottom, near.bottom) - Math.max(box.top, near.top);
                if (across > 2 && down > 3) faults.push(`overlap: ${text} and ${other}`);
            }
        });
    }
    return faults;
}"""
