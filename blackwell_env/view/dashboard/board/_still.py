"""The picture that stands in for the board where no widget can run, as on GitHub."""

from __future__ import annotations

import base64
import io
import time
from contextlib import suppress

from PIL import Image

from blackwell_env.history import History
from blackwell_env.registry import available
from blackwell_env.view.dashboard.play._matches import Matches
from blackwell_env.view.dashboard.play._session import Session

_PREVIEW_ROUNDS, _PREVIEW_SECONDS, _LARGEST_PREVIEWED = 60, 0.5, 2000


def still_picture(session: Session) -> dict[str, str]:
    """A notebook's entry for a small picture of the match."""
    from blackwell_env.view.figures import rgb_array

    stream = io.BytesIO()
    picture = Image.fromarray(rgb_array(_worth_showing(session)))
    picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(stream, "PNG", optimize=True)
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
