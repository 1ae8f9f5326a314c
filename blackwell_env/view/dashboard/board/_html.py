"""A run as one HTML file, which plays on the same board without Python or the internet."""

from __future__ import annotations

import base64
import gzip
import html
import itertools
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from blackwell_env._base.files import atomic_write, require_writable
from blackwell_env.analysis import Frontier
from blackwell_env.display._parties import shown_parties
from blackwell_env.history import History
from blackwell_env.registry import available
from blackwell_env.view.dashboard._bundle import script, styles
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.frames._frames import Frames, frontier_data, verdict_data
from blackwell_env.view.dashboard.frames._outcome import conclusion
from blackwell_env.view.dashboard.frames._wording import line_on
from blackwell_env.view.dashboard.play._insights import QUICK_CHECK, Verdict
from blackwell_env.view.dashboard.play._jobs import JobControl
from blackwell_env.view.dashboard.play._settings import SPEEDS
from blackwell_env.view.scene import NO_TRAIL, Pair, Scene, require_history

_MOST_ROUNDS, _MOST_MARKS, _MOST_PARTIES_IN_PAIRS, _REACH_SECONDS = 10_000, 30_000_000, 4, 20.0
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>{styles}</style>
<body>
<main>
<div class="bw-conclusion"><h1>{headline}</h1><p>{paragraph}</p></div>
<noscript>This page plays a match of Blackwell approachability, and needs JavaScript to do so.</noscript>
</main>
<script type="text/plain" id="recording">{recording}</script>
<script type="module">{script}</script>
</html>
"""


@dataclass(frozen=True)
class SharedRun:
    """All that a page keeps of a match."""

    histories: Sequence[History]
    """The agent's, and then its rival's."""
    data_name: str | None = None
    pair: Pair | None = None
    """The parties that are first on the axes."""
    verdict: Verdict | None = None
    """With None the target is checked when the page is written."""
    frontier: Frontier | None = None


def save_html(history: History, path: str | os.PathLike[str], *, data_name: str | None = None) -> None:
    """Write a run as one page that plays, scrubs and explains it, offline and without Python.

    The page opens with a conclusion in plain words. For that the target is checked, which takes up to two seconds.
    A run of over 10,000 rounds, or fewer on a large instance, keeps its early rounds and an even sample of the rest.

    Args:
        data_name: what the page calls the data that the game was played on.
    """
    require_history(history)
    write_html(SharedRun([history], data_name), path, JobControl())


def write_html(run: SharedRun, path: str | os.PathLike[str], progress: JobControl) -> None:
    """As :func:`save_html`, for work that can be followed and cancelled."""
    require_writable(path)
    own = run.histories[0]
    run = replace(run, verdict=run.verdict or Verdict.of(own.game, QUICK_CHECK, progress))
    recording = json.dumps(_recording(run, progress), allow_nan=False, separators=(",", ":"))
    headline, paragraph = conclusion(run.histories, run.verdict)
    game = f"{own.game.name} on {run.data_name}" if run.data_name else own.game.name
    agents = " and ".join(history.agent for history in run.histories)
    page = _PAGE.format(
        title=html.escape(text(f"{game}: {agents} against {own.adversary}")),
        headline=html.escape(text(headline)),
        paragraph=html.escape(text(paragraph)),
        styles=styles(),
        recording=base64.b64encode(gzip.compress(recording.encode(), 6, mtime=0)).decode(),
        script=script("web/recording.js"),
    )
    with atomic_write(path) as stream:
        stream.write(page.encode())


def _recording(run: SharedRun, progress: JobControl) -> Data:
    own, *rivals = run.histories
    game, count, last = own.game, len(shown_parties(own.game)), min(map(len, run.histories))
    pairs = [run.pair or (0, min(1, count - 1))]
    if count <= _MOST_PARTIES_IN_PAIRS:
        pairs += [other for other in itertools.combinations(range(count), 2) if set(other) != set(pairs[0])]
    frames = Frames(game, pairs, impossible=run.verdict is not None and run.verdict.impossible)
    rounds = _rounds_kept(last, min(_MOST_ROUNDS, _MOST_MARKS // sum(game.loss.shape[1:])))
    marks: dict[str, int] = {}
    scenes = []
    for done, t in enumerate(rounds):
        progress(done / len(rounds))
        scene = frames.scene(own, t, _REACH_SECONDS / len(rounds))
        data = frames.frame(own, scene, [Scene.of(rival, t, NO_TRAIL) for rival in rivals])
        data |= frames.told(own, scene, {})
        for seat in ("action", "reply"):  # moves repeat, and are the bulk of a large game's file
            data[seat] = marks.setdefault(json.dumps(data[seat]), len(marks))
        scenes.append(data)
    return {
        "stage": frames.stage(),
        "picture": frames.picture.data,
        "trails": [frames.trail(history, last) for history in run.histories],
        "menus": _menus(run, last),
        "aim": {"verdict": verdict_data(run.verdict, game), "frontier": frontier_data(run.frontier)},
        "speeds": SPEEDS,
        "marks": [json.loads(one) for one in marks],
        "scenes": scenes,
    }


def _rounds_kept(last: int, most: int) -> list[int]:
    most = max(most, 100)
    if last <= most:
        return list(range(last + 1))
    return np.union1d(np.arange(most // 2), np.linspace(most // 2, last, most // 2).round().astype(int)).tolist()


def _menus(run: SharedRun, rounds: int) -> Data:
    history = run.histories[0]

    def opponent(kind: str, name: str) -> dict[str, Any]:
        line = line_on(kind, name) if name in available(kind) else ""
        return {"value": text(name), "options": [], "line": line}

    player, adversary = opponent("agent", history.agent), opponent("adversary", history.adversary)
    return {
        "game": {"value": text(history.game.name), "options": []},
        "opponents": {"player": player, "adversary": adversary},
        "file": run.data_name and text(run.data_name),
        "hasData": bool(run.data_name),
        "agents": [text(one.agent) for one in run.histories],
        "rounds": rounds,
        "speed": {"value": "gradual", "options": list(SPEEDS)},
        "theme": "automatic",
        "fields": [],
        "address": {},
    }
