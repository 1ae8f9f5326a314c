"""Make the pictures of the lesson, the arena and Step into.

In the project's folder, run: python -m docs.images.make_lesson
"""

from docs.images.make import FOLDER, picture_of, with_few_colours
from tests.view import pages


def save(page, name: str) -> None:
    page.mouse.move(0, 0)
    with_few_colours([picture_of(page)])[0].save(FOLDER / name, optimize=True)


def lesson(page) -> None:
    student = pages.User(page)
    page.get_by_role("button", name="Step 5").click()
    student.reaches(3)
    page.get_by_role("slider").fill("30")
    page.get_by_role("button", name="Play a night").click()
    student.reaches(4)
    page.get_by_role("slider").fill("60")
    page.get_by_text("This split sticks out").wait_for()
    student.waits_for_stillness()
    save(page, "lesson.png")


def step_into(page) -> None:
    page.get_by_role("tab", name="Play").click()
    user = pages.User(page)
    user.start("cover-vs-cut")
    user.press("Step into")
    user.type("Round to step into", "2")
    user.press("Solve afresh", *["Into"] * 14)
    user.sees("15 of")
    save(page, "step-into.png")


def arena(page) -> None:
    page.get_by_role("tab", name="Arena").click()
    for name in ("Play the matches", "Attack"):
        page.get_by_role("button", name=name, exact=True).click()
    page.locator(".bw-attack footer .bw-primary").wait_for()
    save(page, "arena.png")


if __name__ == "__main__":
    with pages.live(FOLDER, "--lesson") as (_, address), pages.window() as page:
        page.goto(address)
        lesson(page)
        arena(page)
        step_into(page)
