"""Make the pictures in this folder. In the project's folder, run: python -m docs.images.make"""

from pathlib import Path

from blackwell_env import Match
from blackwell_env.view import save_gif
from tests.view import pages

FOLDER = Path(__file__).parent


def main() -> None:
    save_gif(Match(rounds=300).run(), FOLDER / "live.gif", frames=70)
    with pages.live(FOLDER) as (_, address), pages.window() as page:
        page.goto(address)
        user = pages.User(page)
        user.press("+10", "Step")
        user.reaches(11)
        page.mouse.click(1360, 760)  # so that no button is lit
        page.wait_for_timeout(1000)
        page.screenshot(path=FOLDER / "dashboard.png")


if __name__ == "__main__":
    main()
