"""What all figures share: colours, plain text, and figures that need no pyplot."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.display import number as number
from blackwell_env.display import shorten as shorten

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
PLAYER, ADVERSARY, TARGET, RIVAL, DIRECTION = COLORS[:5]
TARGET_FILL, SCALED_FILL, TARGET_INK = "#9BD6C3", "#DDF1EA", "#00573F"
INK, MUTED, FAINT = "#222222", "#666666", "#D5D5D5"
DPI, SMALL = 100, 8.5

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_NO_GLYPH = re.compile(r"Glyph \d+ .*missing from|Matplotlib currently does not support \w+ natively")
_GLYPH_NOTE = (
    "The figure's font lacks some characters of your labels, which are drawn as boxes. Name a font that has them "
    "under font.family in a file matplotlibrc, or save the run as a web page."
)


@contextmanager
def one_note_on_glyphs() -> Iterator[None]:
    """Give one warning in place of matplotlib's, which come for each character that the font lacks."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _NO_GLYPH.pattern)
        yield
    others = [one for one in caught if not _NO_GLYPH.match(str(one.message))]
    for one in others:
        warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
    if len(others) < len(caught):
        warnings.warn(_GLYPH_NOTE, stacklevel=3)


class _Figure(Figure):
    """A figure that a notebook shows although pyplot has never been loaded."""

    @one_note_on_glyphs()
    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png")
        return stream.getvalue()


class _Axes(Axes):
    """The only axes of a figure, which a notebook shows as that figure."""

    def _repr_png_(self) -> bytes:
        return self.figure._repr_png_()  # type: ignore[union-attr]


def new_figure(width: float, height: float) -> Figure:
    """A figure of that many inches, which is freed like any other object."""
    figure = _Figure((width, height), DPI, facecolor="white", layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def axes_or_new(ax: Axes | None) -> Axes:
    """``ax``, or the axes of a new figure."""
    return new_figure(5.2, 4.2).add_subplot(axes_class=_Axes) if ax is None else ax


def figure_of(ax: Axes) -> Figure:
    """The whole figure, also of axes in a subfigure."""
    return cast(Figure, ax.figure.figure)


def literal(text: object) -> str:
    """A user's text, so that matplotlib prints it as typed and never as a formula."""
    return _CONTROL.sub(" ", str(text)).replace("$", r"\$")


def label(text: object, most: int = 24) -> str:
    """A user's name for something, short and literal."""
    return literal(shorten(text, most))


def dress(ax: Axes, title: str, x: str = "", y: str = "") -> None:
    """Give axes their title, their labels and the common look."""
    ax.set_title(title, loc="left", fontsize=10, fontweight="bold", color=INK, y=1)
    ax.yaxis.get_offset_text().set(fontsize=SMALL, ha="right")  # where it leaves the title alone
    ax.set_xlabel(x, fontsize=9, labelpad=2)
    ax.set_ylabel(y, fontsize=9, labelpad=2)
    ax.tick_params(labelsize=SMALL, length=2, color=MUTED)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)


def boxes(starts: Array, ends: Array, rows: ArrayLike, thickness: float) -> list[Array]:
    """The corners of horizontal bars."""
    top, bottom = np.subtract(rows, thickness / 2), np.add(rows, thickness / 2)
    return list(np.array([(starts, top), (ends, top), (ends, bottom), (starts, bottom)]).transpose(2, 0, 1))


def key(ax: Axes, entries: dict[str, Any], **place: Any) -> None:
    """A legend, from each entry's text to the artist that it explains."""
    place |= {"borderpad": 0, "handlelength": 1.4, "handletextpad": 0.4, "columnspacing": 1.0, "labelspacing": 0.25}
    ax.legend(list(entries.values()), list(entries), fontsize=SMALL, frameon=False, **place)


def key_below(ax: Axes, entries: dict[str, Any], columns: int, points: float) -> None:
    """A legend that starts ``points`` under the axes, where it hides nothing."""
    key(ax, entries, ncols=columns, loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=points / SMALL)
