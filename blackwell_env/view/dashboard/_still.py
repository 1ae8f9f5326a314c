"""The picture that stands in for the pages where no widget can run, as on GitHub."""

from __future__ import annotations

import base64
import io
import time
from contextlib import suppress

from IPython.display import display, update_display
from PIL import Image

from blackwell_env.history import History
from blackwell_env.registry import available
from blackwell_env.view.dashboard._tabs import Tabs
from blackwell_env.view.dashboard.play._matches import Matches
from blackwell_env.view.dashboard.play._session import Session

_PREVIEW_ROUNDS, _PREVIEW_SECONDS, _LARGEST_PREVIEWED = 60, 0.5, 2000


def keep_still(tabs: Tabs, first: dict[str, str]) -> None:
    """Add an output for the picture, and put each of the browser's snapshots in its place.

    The tabs hide it by its class for as long as they are on the page.
    """
    name = tabs.still

    def output(still: dict[str, str]) -> dict[str, str]:
        image = f'<img alt="The dashboard" src="data:image/png;base64,{still["image/png"]}">' if still else ""
        caption = "This is a still picture. Run the cell to play." if still else "Run the cell to play."
        return still | {"text/html": f'<div class="{name}"><p>{caption}</p>{image}</div>', "text/plain": caption}

    def replace(png: bytes) -> None:
        update_display(output(_entry(Image.open(io.BytesIO(png), formats=["PNG"]))), raw=True, display_id=name)

    display(output(first), raw=True, display_id=name)
    tabs.on_snapshot = replace


def drawn_still(session: Session) -> dict[str, str]:
    """The match as matplotlib draws it, which serves until a browser has shown the pages."""
    from blackwell_env.view.figures import rgb_array

    return _entry(Image.fromarray(rgb_array(_worth_showing(session))))


def _entry(picture: Image.Image) -> dict[str, str]:
    stream = io.BytesIO()
    # Pillow's other ways of choosing a palette merge the scaled target's light green with white or grey.
    picture.convert("RGB").quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(stream, "PNG")
    return {"image/png": base64.b64encode(stream.getvalue()).decode()}


def _worth_showing(session: Session) -> History:
    """The rounds so far or, with none, the first few of a twin. A user's own strategy is never run unasked."""
    setup = session.setup
    installed = setup.agent in available("agent") and setup.adversary in available("adversary")
    if len(session.history) or session.seat or not installed or max(session.game.loss.shape) > _LARGEST_PREVIEWED:
        return session.history
    twin, deadline = Matches.start(setup, session.game), time.monotonic() + _PREVIEW_SECONDS
    with suppress(Exception):  # the board will report it, when it comes to that round
        while twin.played < min(setup.rounds, _PREVIEW_ROUNDS) and time.monotonic() < deadline:
            twin.step()
    return twin.history
