"""The dashboard of the default game, served by ``blackwell live`` and watched in headless Chromium."""

from __future__ import annotations

import statistics
import tempfile

import psutil

from benchmarks._timing import Row
from tests.view import pages

_LEAST_FRAMES, _MOST_PAUSE_MS, _MOST_GROWTH_MB = 15, 200, 5
_WATCH_MS, _PAUSES, _SCRUBS = 3000, 10, 200

# Frames are counted as the browser finishes loading them, so one that it drops does not count.
_COUNT_FRAMES = """(picture, ms) => new Promise(done => {
    let frames = 0;
    const count = () => frames++;
    picture.addEventListener("load", count);
    setTimeout(() => { picture.removeEventListener("load", count); done(frames * 1000 / ms); }, ms);
})"""

# Pause has taken hold when the button has turned and the last frame has come.
_TIME_PAUSE = """root => new Promise(done => {
    const button = root.querySelector(".bw-play"), picture = root.querySelector(".bw-picture");
    let last = Infinity;
    const note = () => { if (button.textContent.trim() === "Play") last = performance.now(); };
    const watcher = new MutationObserver(note);
    watcher.observe(button, {childList: true});
    picture.addEventListener("load", note);
    const clicked = performance.now();
    button.click();
    setTimeout(() => { watcher.disconnect(); picture.removeEventListener("load", note); done(last - clicked); }, 1000);
})"""


def measure() -> list[Row]:
    """Frames a second early and late, the time that Pause takes, and memory at rest and while scrubbing."""
    if pages.CHROMIUM is None:
        return [("dashboard", "not measured: no Chromium on PATH or in BLACKWELL_CHROMIUM", "", False)]
    with (
        tempfile.TemporaryDirectory() as folder,
        pages.live(folder, "--rounds", "100000") as (server, address),
        pages.window() as page,
    ):
        page.goto(address)
        user = pages.User(page)
        user.press("+10")
        user.reaches(10)
        rows = [_frames(user)]
        _play_to(user, 10_000)
        return [*rows, _frames(user), _pause(user), *_memory(user, psutil.Process(server.pid))]


def _frames(user: pages.User) -> Row:
    t = user.round
    user.choose("Speed", "100 a second")
    user.press("Play")
    rate = user.picture.evaluate(_COUNT_FRAMES, _WATCH_MS)
    user.press("Pause")
    return f"dashboard, from round {t:,}", f"{rate:.1f} frames a second", f"{_LEAST_FRAMES}", rate >= _LEAST_FRAMES


def _play_to(user: pages.User, t: int) -> None:
    user.choose("Speed", "flat out")
    user.press("Play")
    pages.wait_until(lambda: user.round >= t)
    user.press("Pause")


def _pause(user: pages.User) -> Row:
    times = []
    for speed in ("100 a second", "flat out") * (_PAUSES // 2):
        user.choose("Speed", speed)
        user.press("Play")
        user.page.wait_for_timeout(500)
        times.append(user.root.evaluate(_TIME_PAUSE))
    slowest = max(times)
    measured = f"{slowest:.0f} ms (median {statistics.median(times):.0f} ms)"
    return (
        f"dashboard, slowest of {_PAUSES} pauses",
        measured,
        f"{_MOST_PAUSE_MS} ms",
        slowest <= _MOST_PAUSE_MS,
    )


def _memory(user: pages.User, server: psutil.Process) -> list[Row]:
    def megabytes() -> float:
        return sum(process.memory_info().rss for process in (server, *server.children())) / 1e6

    def scrub(count: int) -> None:
        for k in range(1, count + 1):
            user.look_at(t := k * 7919 % 10_000)
            user.reaches(t)

    scrub(20)  # the first few fill caches of fonts and layouts
    start = megabytes()
    user.page.wait_for_timeout(10_000)
    rested = megabytes()
    scrub(_SCRUBS)
    growths = ("paused for 10 s", start, rested), (f"scrubbed to {_SCRUBS} rounds", rested, megabytes())
    goal = f"grows under {_MOST_GROWTH_MB} MB"
    return [
        (
            f"dashboard's server and kernel, {what}",
            f"{before:.1f} to {after:.1f} MB",
            goal,
            after - before < _MOST_GROWTH_MB,
        )
        for what, before, after in growths
    ]
