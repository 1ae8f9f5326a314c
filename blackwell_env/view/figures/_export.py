"""Runs as files and as arrays of pixels."""

from __future__ import annotations

import os
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from blackwell_env._arrays import as_count
from blackwell_env._files import atomic_write, require_writable
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History
from blackwell_env.view.figures._plots import plot_run
from blackwell_env.view.figures._run_figure import RunFigure
from blackwell_env.view.figures._scene import COARSE, Scene, require_history

FIGURE_SUFFIXES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_FRAME_MS, _LAST_FRAME_MS = 120, 2000

# An environment renders one history again and again, and its board is kept for as long as the history lives.
_boards: WeakKeyDictionary[History, tuple[int, RunFigure]] = WeakKeyDictionary()


def require_figure_path(path: str | os.PathLike[str]) -> None:
    """Raise now, before any long work, if no figure can be written to ``path``."""
    _require_path(path, FIGURE_SUFFIXES)


def save_figure(subject: History | Figure, path: str | os.PathLike[str]) -> None:
    """Write a figure, or that of a run, in the format of the path's suffix."""
    require_figure_path(path)
    figure = subject if isinstance(subject, Figure) else plot_run(subject)
    with atomic_write(path) as stream:
        figure.savefig(stream, format=Path(path).suffix[1:].lower(), dpi=150)


def save_gif(history: History, path: str | os.PathLike[str], *, frames: int = 60) -> None:
    """Write a run as an animation of at most ``frames`` pictures, which lingers on the early rounds."""
    require_history(history)
    _require_path(path, (".gif",))
    count, last = as_count(frames, "The number of frames", 1), len(history)
    board = _board(history, last)
    _pixels(board, history, last)  # so that the limits hold the whole run from the first frame
    rounds = np.unique(np.geomspace(last, 1, count).round().astype(int)).tolist() if last else [0]
    pictures = [_pixels(board, history, t) for t in rounds]
    # With one palette for all, a frame stores only the pixels that have changed.
    palette = Image.fromarray(np.vstack(pictures[:: len(pictures) // 8 + 1])).quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (Image.fromarray(one).quantize(palette=palette, dither=Image.Dither.NONE) for one in pictures)
    durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with atomic_write(path) as stream:
        first.save(stream, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)


def rgb_array(history: History) -> NDArray[np.uint8]:
    """The figure of a run as an array of shape ``(height, width, 3)``, which is the same for every run."""
    require_history(history)
    horizon = 10 ** len(str(max(len(history) - 1, 10)))
    if _boards.get(history, (0,))[0] != horizon:
        _boards[history] = horizon, _board(history, horizon)
    return _pixels(_boards[history][1], history, len(history))


def _board(history: History, horizon: int) -> RunFigure:
    return RunFigure(history.game, [history.agent], horizon, history.adversary)


def _pixels(board: RunFigure, history: History, t: int) -> NDArray[np.uint8]:
    board.show([Scene.of(history, t, COARSE)])
    return board.pixels()[:, :, :3].copy()


def _require_path(path: str | os.PathLike[str], suffixes: tuple[str, ...]) -> None:
    require_writable(path)
    if Path(path).suffix.lower() not in suffixes:
        raise BlackwellError(f"Cannot tell a picture's format from {path}. End its name in {', '.join(suffixes)}.")
