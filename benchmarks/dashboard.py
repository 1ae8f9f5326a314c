"""The board, served by ``blackwell live`` and watched in headless Chromium, which has no GPU."""

from __future__ import annotations

import os
import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import networkx as nx
import psutil

from benchmarks._timing import Row
from tests.view import pages

_LEAST_FRAMES, _LEAST_LARGE_FRAMES, _MOST_CLICK_MS, _MOST_GROWTH_MB = 50, 30, 100, 5
_WATCH_MS, _CLICKS, _SCRUBS = 3000, 12, 300
_LARGE_GRAPH = Path(os.environ.get("BLACKWELL_LARGE_GRAPH", Path(__file__).parents[2] / "shared/data/snap/ca-GrQc.txt"))

# A frame counts only if the browser has drawn it and it shows another round, or another zoom, than the last.
_COUNT_FRAMES = """(element, [attribute, ms, zooming]) => new Promise(done => {
    const start = performance.now(), {x, y, width, height} = element.getBoundingClientRect();
    let frames = 0, last = element.getAttribute(attribute);
    requestAnimationFrame(function look(now) {
        frames += last !== (last = element.getAttribute(attribute));
        const wheel = {deltaY: (now - start) % 1000 < 500 ? -12 : 10, clientX: x + width / 2, clientY: y + height / 2};
        if (zooming) element.dispatchEvent(new WheelEvent("wheel", wheel));
        if (now - start < ms) requestAnimationFrame(look);
        else done(frames * 1000 / (now - start));
    });
})"""

# From the release of the mouse's button to the frame in which the watched element has changed.
_TIME_NEXT_CLICK = """watched => {
    window.answered = new Promise(done => addEventListener("pointerup", ({timeStamp}) => {
        const observer = new MutationObserver(() => {
            observer.disconnect();
            setTimeout(() => done(performance.now() - timeStamp));
        });
        observer.observe(watched, {childList: true, subtree: true});
    }, {once: true, capture: true}));
}"""


def measure() -> list[Row]:
    """Frames a second early, late and on a large graph; the time that a click takes; and memory."""
    if pages.CHROMIUM is None:
        return [("board", "not measured: no Chromium on PATH or in BLACKWELL_CHROMIUM", "", False)]
    with tempfile.TemporaryDirectory() as folder:
        with _served(folder) as (user, server):
            user.step(10)
            rows = [_playing(user, "board", _LEAST_FRAMES)]
            _play_to(user, 10_000)
            rows += [_playing(user, "board", _LEAST_FRAMES), _clicks(user), *_memory(user, server)]
        name, path = _large_graph(folder)
        with _served(folder, "--data", str(path), "--parties", "colours") as (user, _):
            user.step(10)
            rows.append(_playing(user, f"board on {name}", _LEAST_LARGE_FRAMES))
            rate = user.picture.evaluate(_COUNT_FRAMES, ["data-zoom", _WATCH_MS, True])
            return [*rows, _frames_row(f"board on {name}, zooming", rate, _LEAST_LARGE_FRAMES)]


@contextmanager
def _served(folder: str, *arguments: str) -> Iterator[tuple[pages.User, psutil.Process]]:
    match = "--adversary", "press", "--rounds", "1000000"
    with pages.live(folder, *match, *arguments) as (server, address), pages.window() as page:
        page.goto(address)
        user, process = pages.User(page), psutil.Process(server.pid)
        (kernel,) = process.children()
        user.sees("Target ")
        pages.wait_until(lambda: kernel.cpu_percent(0.5) < 10)  # the frontier has been traced
        yield user, process


def _large_graph(folder: str) -> tuple[str, Path]:
    """SNAP's ca-GrQc if it is at hand, and otherwise a random graph of its size."""
    if _LARGE_GRAPH.exists():
        return _LARGE_GRAPH.stem, _LARGE_GRAPH
    nx.write_edgelist(nx.powerlaw_cluster_graph(5242, 3, 0.8, seed=0), path := Path(folder, "graph.txt"), data=False)
    return "a random graph of 5,242 vertices", path


def _playing(user: pages.User, what: str, least: int) -> Row:
    t = user.round
    user.choose("Speed", "100 a second")
    user.press("Play")
    rate = user.root.evaluate(_COUNT_FRAMES, ["data-round", _WATCH_MS, False])
    user.press("Pause")
    return _frames_row(f"{what}, from round {t:,}", rate, least)


def _frames_row(what: str, rate: float, least: int) -> Row:
    return what, f"{rate:.0f} frames a second", str(least), rate >= least


def _play_to(user: pages.User, t: int) -> None:
    user.choose("Speed", "flat out")
    user.press("Play")
    pages.wait_until(lambda: user.round >= t)
    user.press("Pause")


def _clicks(user: pages.User) -> Row:
    user.press("Take the adversary's seat")
    user.sees("0 of 4 chosen")
    times = []
    for _ in range(_CLICKS):
        user.root.locator(".bw-tally").evaluate(_TIME_NEXT_CLICK)
        user.pick("E8")
        times.append(user.page.evaluate("answered"))
    user.press("Hand back to press")
    measured = f"{max(times):.0f} ms (median {statistics.median(times):.0f} ms)"
    what = f"board, slowest of {_CLICKS} clicks on a vertex, at round {user.round:,}"
    return what, measured, f"{_MOST_CLICK_MS} ms", max(times) <= _MOST_CLICK_MS


def _memory(user: pages.User, server: psutil.Process) -> list[Row]:
    browser = user.page.context.new_cdp_session(user.page)

    def after_scrubbing(count: int) -> dict[str, float]:
        for k in range(1, count + 1):
            user.type("Round", str(t := k * 7919 % 10_000))
            user.reaches(t)
        browser.send("HeapProfiler.collectGarbage")
        return {
            "server and kernel": sum(process.memory_info().rss for process in (server, *server.children())) / 1e6,
            "page's heap": browser.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
        }

    before, after = after_scrubbing(20), after_scrubbing(_SCRUBS)  # the first few fill caches
    return [
        (
            f"board's {what}, scrubbed to {_SCRUBS} rounds",
            f"{before[what]:.1f} to {after[what]:.1f} MB",
            f"grows under {_MOST_GROWTH_MB} MB",
            after[what] - before[what] < _MOST_GROWTH_MB,
        )
        for what in before
    ]
