"""Make the pictures in this folder. In the project's folder, run: python -m docs.images.make"""

import contextlib
import io
import re
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from blackwell_env import Match, make_game
from blackwell_env.analysis import frontier
from blackwell_env.planning import backtest
from blackwell_env.view import plot_frontier, save_html
from tests.view import pages

FOLDER = Path(__file__).parent
FRAME_MS, LAST_FRAME_MS = 100, 2500
ANIMATED_ROUNDS, LATER_ROUNDS = (2, 3, 4), np.unique(np.geomspace(5, 1000, 22).round().astype(int))


def screenshot() -> None:
    with pages.live(FOLDER) as (_, address), pages.window() as page:
        page.goto(address)
        user = pages.User(page)
        user.sees("frontier")
        user.step(3)
        user.waits_for_stillness()
        picture_of(page).quantize(256, Image.Quantize.MEDIANCUT, kmeans=3).save(FOLDER / "dashboard.png", optimize=True)


def animation() -> None:
    """A few rounds step by step, and then the rest of the match. The page's clock is ours, so no frame is missed."""
    with tempfile.TemporaryDirectory() as folder, pages.window(viewport={"width": 1200, "height": 660}) as page:
        # Against press the agent settles on one action within a few rounds, and nothing would move.
        save_html(Match(adversary="greedy").run(), path := Path(folder, "run.html"))
        page.clock.install(time=0)
        page.goto(path.as_uri())
        page.add_style_tag(content="* { transition: none !important; outline: none !important }")
        page.add_style_tag(content=".bw-conclusion { display: none }")  # it would give the end away
        user, frames, durations = pages.User(page), [], []
        user.step(ANIMATED_ROUNDS[0] - 1)
        user.waits_for_stillness()
        page.clock.pause_at(3600)

        def add_frame(passing_ms: int, lasting_ms: int) -> None:
            page.clock.run_for(passing_ms)
            frames.append(picture_of(page))
            durations.append(lasting_ms)

        for _ in ANIMATED_ROUNDS:
            user.keys("ArrowRight")
            for _ in range(17):
                add_frame(FRAME_MS, 150)
            add_frame(FRAME_MS, 1000)
        for t in LATER_ROUNDS:
            user.field("Timeline").fill(str(t))
            add_frame(4 * FRAME_MS, LAST_FRAME_MS if t == LATER_ROUNDS[-1] else 250)
    first, *rest = with_few_colours(frames)
    first.save(FOLDER / "live.gif", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


def backtest_figure() -> None:
    """It runs the page's own examples, up to the one that makes the days."""
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (FOLDER.parent / "rota.md").read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        exec("".join(blocks[:4]), {})
        game = make_game("model", data="quarry.lp", parties="burdens.csv", past="2024.csv")
        backtest(game, "2025.csv").plot().savefig(FOLDER / "backtest.png")


def picture_of(page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def with_few_colours(pictures: list[Image.Image]) -> list[Image.Image]:
    """With one palette for all, a frame stores only the pixels that have changed."""
    sample = Image.fromarray(np.vstack(pictures[:: len(pictures) // 6 + 1]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    return [picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures]


if __name__ == "__main__":
    screenshot()
    animation()
    backtest_figure()
    plot_frontier(frontier()).figure.savefig(FOLDER / "frontier.png")
