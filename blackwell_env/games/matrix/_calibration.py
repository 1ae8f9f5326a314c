"""Calibrated forecasting."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import as_count
from blackwell_env.display import Display, Metric, Moves
from blackwell_env.errors import BlackwellError
from blackwell_env.game import About, Game
from blackwell_env.games._parties import MOST_PARTIES
from blackwell_env.games.matrix._finite import by_theorem
from blackwell_env.games.matrix._two_sided import two_sided_game
from blackwell_env.sets import Ball

_STORY = (
    "The player forecasts the chance of rain, the adversary says whether it rains, "
    "and on the days with forecast p it should rain about that often."
)
_FORECAST = Moves("mix", "forecast", "forecasts", "Choose a forecast, or several to mix equally.")
_OUTCOME = Moves("mix", "outcome", "says", "Choose whether it rains.")


def calibration(*, forecasts: int = 11) -> Game:
    """Forecast yes or no so that, of the days with forecast p, a share of about p say yes.

    The ``forecasts`` are evenly spaced from 0 to 1, and that of ``p`` loses ``x_p·(y − p)``. The calibration error sums
    the sizes of these averages. The target is an error of half the spacing, since the grid allows no less.
    """
    count = as_count(forecasts, "The number of forecasts", 2)
    if count > MOST_PARTIES // 2 + 1:
        raise BlackwellError(f"There can be up to {MOST_PARTIES // 2 + 1} forecasts; got {count:,}. Give fewer.")
    chances = np.linspace(0, 1, count)
    labels = [f"{chance:.3g}" for chance in chances]
    tensor = np.eye(count)[:, :, None] * (np.array([0, 1]) - chances[:, None])
    score = Metric("calibration error", np.tile(np.arange(count), 2), chances)
    display = Display(None, _FORECAST, _OUTCOME, loss="yes less forecast", score=score)
    about = About(_STORY, action_labels=labels, reply_labels=("no", "yes"), display=display)
    target, names = Ball(np.zeros(count), chances[1] / 2), [f"p={label}" for label in labels]
    game = two_sided_game("calibration", tensor, target, names, about, summed=True)
    game.about = replace(game.about, options={"forecasts": count})
    return by_theorem(game, game.target)  # against rain of any chance, the nearest forecast is in the target
