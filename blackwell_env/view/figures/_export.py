"""Runs as files and as arrays of pixels."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import atomic_write, require_writable
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History
from blackwell_env.view.figures._plots import plot_run
from blackwell_env.view.figures._run_figure import RunFigure
from blackwell_env.view.figures._style import one_note_on_glyphs
from blackwell_env.view.scene import COARSE, Scene, require_history

FIGURE_SUFFIXES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_FRAME_MS, _LAST_FRAME_MS = 120, 2000
_REACH_SECONDS = 0.05

# An environment renders one history again and again, and its figure is kept for as long as the history lives.
_figures: WeakKeyDictionary[History, tuple[int, RunFigure]] = WeakKeyDictionary()


def require_figure_path(path: str | os.PathLike[str]) -> None:
    """Raise now, before any long work, if no figure can be written to ``path``."""
    _require_path(path, FIGURE_SUFFIXES)


@one_note_on_glyphs()
def save_figure(subject: History | Figure, path: str | os.PathLike[str]) -> None:
    """Write a figure, or that of a run, in the format of the path's suffix."""
    require_figure_path(path)
    figure = subject if isinstance(subject, Figure) else plot_run(subject)
    with atomic_write(path) as stream:
        figure.savefig(stream, format=Path(path).suffix[1:].lower(), dpi=150)


def save_gif(history: History, path: str | os.PathLike[str], *, frames: int = 60) -> None:
    """Write a run as an animation of at most ``frames`` pictures, which lingers on the early rounds."""
    write_gif(history, path, frames)


@one_note_on_glyphs()
def write_gif(
    history: History, path: str | os.PathLike[str], frames: int = 60, progress: Callable[[float], None] | None = None
) -> None:
    """As :func:`save_gif`, with a callback that may raise to cancel."""
    require_history(history)
    _require_path(path, (".gif",))
    count, last = as_count(frames, "The number of frames", 1), len(history)
    figure = _figure_of(history, last)
    _pixels(figure, history, last)  # so that the limits hold the whole run from the first frame
    rounds = np.unique(np.geomspace(last, 1, count).round().astype(int)).tolist() if last else [0]
    pictures: list[NDArray[np.uint8]] = []
    for t in rounds:
        if progress:
            progress(len(pictures) / len(rounds))
        pictures.append(_pixels(figure, history, t))
    # With one palette for all, a frame stores only the pixels that have changed.
    palette = Image.fromarray(np.vstack(pictures[:: len(pictures) // 8 + 1])).quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (Image.fromarray(one).quantize(palette=palette, dither=Image.Dither.NONE) for one in pictures)
    durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with atomic_write(path) as stream:
        first.save(stream, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)


@one_note_on_glyphs()
def rgb_array(history: History) -> NDArray[np.uint8]:
    """The figure of a run as an array of shape ``(height, width, 3)``, which is the same for every run."""
    require_history(history)
    horizon = 10 ** len(str(max(len(history) - 1, 10)))
    if _figures.get(history, (0,))[0] != horizon:
        _figures[history] = horizon, _figure_of(history, horizon)
    return _pixels(_figures[history][1], history, len(history))


def _figure_of(history: History, horizon: int) -> RunFigure:
    return RunFigure(history.game, [history.agent], horizon, history.adversary)


def _pixels(figure: RunFigure, history: History, t: int) -> NDArray[np.uint8]:
    figure.show([Scene.of(history, t, COARSE, figure.reach, _REACH_SECONDS)])
    return figure.pixels()[:, :, :3].copy()


def _require_path(path: str | os.PathLike[str], suffixes: tuple[str, ...]) -> None:
    require_writable(path)
    if Path(path).suffix.lower() not in suffixes:
        raise BlackwellError(f"Cannot tell a picture's format from {path}. End its name in {', '.join(suffixes)}.")
