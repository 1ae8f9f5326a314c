"""A run as one HTML file, which plays on the same board without Python or the internet."""

from __future__ import annotations

import base64
import gzip
import html
import itertools
import json
import os
from collections.abc import Callable
from typing import Any

import numpy as np

from blackwell_env._base.files import atomic_write, require_writable
from blackwell_env.history import History
from blackwell_env.registry import available
from blackwell_env.view.dashboard._bundle import script, styles
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.frames._frames import Frames, trail
from blackwell_env.view.dashboard.frames._wording import line_on
from blackwell_env.view.dashboard.play._settings import SPEEDS
from blackwell_env.view.scene import Pair, require_history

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
<noscript>This page plays a match of Blackwell approachability, and needs JavaScript to do so.</noscript>
<script type="text/plain" id="recording">{recording}</script>
<script type="module">{script}</script>
</html>
"""


def save_html(history: History, path: str | os.PathLike[str]) -> None:
    """Write a run as one page that plays, scrubs and explains it, offline and without Python.

    A run of over 10,000 rounds, or fewer on a large instance, keeps its early rounds and an even sample of the rest.
    """
    write_html(history, path, lambda share: None)


def write_html(
    history: History, path: str | os.PathLike[str], progress: Callable[[float], None], pair: Pair | None = None
) -> None:
    """As :func:`save_html`, with a callback that may raise to cancel, and the parties that are first on the axes."""
    require_history(history)
    require_writable(path)
    recording = json.dumps(_recording(history, progress, pair), allow_nan=False, separators=(",", ":"))
    page = _PAGE.format(
        title=html.escape(text(f"{history.game.name}: {history.agent} against {history.adversary}")),
        styles=styles(),
        recording=base64.b64encode(gzip.compress(recording.encode(), 6, mtime=0)).decode(),
        script=script("web/recording.js"),
    )
    with atomic_write(path) as stream:
        stream.write(page.encode())


def _recording(history: History, progress: Callable[[float], None], pair: Pair | None) -> Data:
    game, count = history.game, len(history.game.parties)
    pairs = [pair or (0, min(1, count - 1))]
    if count <= _MOST_PARTIES_IN_PAIRS:
        pairs += [other for other in itertools.combinations(range(count), 2) if set(other) != set(pairs[0])]
    frames = Frames(game, pairs)
    rounds = _rounds_kept(len(history), min(_MOST_ROUNDS, _MOST_MARKS // sum(game.loss.shape[1:])))
    marks: dict[str, int] = {}
    scenes = []
    for done, t in enumerate(rounds):
        progress(done / len(rounds))
        scene = frames.scene(history, t, _REACH_SECONDS / len(rounds))
        data = frames.frame(scene) | frames.told(history, scene, {})
        for seat in ("action", "reply"):  # moves repeat, and are the bulk of a large game's file
            data[seat] = marks.setdefault(json.dumps(data[seat]), len(marks))
        scenes.append(data)
    return {
        "stage": frames.stage(),
        "picture": frames.picture.data,
        "trails": [trail(history, len(history))],
        "menus": _menus(history),
        "speeds": SPEEDS,
        "marks": [json.loads(one) for one in marks],
        "scenes": scenes,
    }


def _rounds_kept(last: int, most: int) -> list[int]:
    most = max(most, 100)
    if last <= most:
        return list(range(last + 1))
    return np.union1d(np.arange(most // 2), np.linspace(most // 2, last, most // 2).round().astype(int)).tolist()


def _menus(history: History) -> Data:
    def opponent(kind: str, name: str) -> dict[str, Any]:
        line = line_on(kind, name) if name in available(kind) else ""
        return {"value": text(name), "options": [], "line": line}

    player, adversary = opponent("agent", history.agent), opponent("adversary", history.adversary)
    return {
        "game": {"value": text(history.game.name), "options": []},
        "opponents": {"player": player, "adversary": adversary},
        "agents": [text(history.agent)],
        "rounds": len(history),
        "speed": {"value": "gradual", "options": list(SPEEDS)},
        "theme": "automatic",
        "fields": [],
        "address": {},
    }
