"""The game."""

from __future__ import annotations

import numbers
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import as_number
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats import LinearModel, Reading
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_model
from blackwell_env.games._options import aim, as_gap, choose_oracle
from blackwell_env.games._past import seat_options
from blackwell_env.games._profile import Profile
from blackwell_env.games.model import _example
from blackwell_env.loss import Loss
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

GAP, PREMIUM = 0.02, 1.0
_PLAYER = "The player picks a plan that the model allows, "
_TAXES = "the adversary taxes a few variables, and each party bears its burdens from those that the plan uses."
_DAYS = "the adversary brings a day like those of the past, and each party bears its burdens as they are on that day."
_DEFAULT_BUDGET, _DEFAULT_TARGET = 2, (0.8, 0.8, 0.8)
# The usual effort allows only a few dozen solves that take milliseconds, and such a target can be twice too large.
_SLOW, _EFFORT = 1000, 3


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[float, float]:
    """The model's own objective."""
    from blackwell_env.games.model._cheapest import cheapest
    from blackwell_env.games.model._program import Constraints

    assert isinstance(reading.problem, LinearModel)
    if oracle not in ("approx", "exact"):
        raise unknown_name("oracle for a model's own objective:", oracle, ("approx", "exact"))
    if ratio is not None and as_number(ratio, "The ratio") < 1:
        raise BlackwellError(f"A model's ratio is 1 or more; got {ratio:g}.")
    gap = 0.0 if oracle == "exact" else GAP if ratio is None else 1 - 1 / ratio
    value = cheapest(Constraints(reading.problem), gap, prove=False).value
    return (0.0 - value, 1 / (1 + gap)) if reading.problem.maximise else (value, 1 / (1 - gap))


@Profile(reads="model", alone=_alone)
def model(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float = _DEFAULT_BUDGET,
    past: DataLike | None = None,
    gap: float = GAP,
    premium: float = PREMIUM,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a plan of an .mps or .lp model, and the adversary brings a day like those of the `past`.

    Party ``i`` loses ``Σ amount·x[variable]·y[driver]`` over its rows in the table ``parties``. Without a past, the
    adversary taxes up to ``budget`` variables. HiGHS stops at the relative ``gap``, and a plan may cost ``1 + premium``
    times the cheapest. Without data, three districts share the power cuts of a grid.
    """
    # These load HiGHS, which a list of the games does without.
    from blackwell_env.games.model._burdens import burdens_of
    from blackwell_env.games.model._days import past_days, taxed_variables
    from blackwell_env.games.model._display import display, owners
    from blackwell_env.games.model._plans import plans_of

    gap, premium = as_gap(gap), as_number(premium, "The premium")
    problem, notes = load_model(_example.power_cuts() if data is None else data, format)
    story, default_target = _PLAYER + (_TAXES if past is None else _DAYS), None
    if data is None and parties is None:
        parties = _example.DISTRICTS
        if (budget, premium, past is None) == (_DEFAULT_BUDGET, PREMIUM, True):
            story, default_target = _example.STORY, _DEFAULT_TARGET
    # A model may take long to solve, so tables are checked first. Without any, its own faults explain the most.
    plans = plans_of(problem, gap, premium) if parties is None or isinstance(parties, numbers.Real) else None
    burdens = burdens_of(problem, parties, names)
    days = None if past is None else past_days(burdens, problem.labels, past)
    plans = plans or plans_of(problem, gap, premium)
    burdens.refuse_negative(problem, plans.signed)
    replies, split = days or taxed_variables(burdens, plans.labels, budget), burdens.split

    shape = len(split.names), len(plans.labels), len(replies.labels)
    loss = Loss.from_entries(shape, split.owners, burdens.variables, replies.columns, burdens.amounts)
    options = burdens.as_options() | seat_options(replies.moves, replies.labels)
    about = About(
        story=story,
        problem=problem,
        action_labels=plans.labels,
        reply_labels=replies.labels,
        owners=owners(burdens, len(plans.labels)),
        notes=(*notes, *split.notes, *plans.notes, *replies.notes),
        options=options | {"gap": gap, "premium": premium, "oracle": oracle, "ratio": ratio},
        display=display(plans, burdens, past is not None),
        objective=plans.objective,
    )
    game, proved_on = (
        Game(player, replies.moves, loss, np.ones(shape[0]), parties=split.names, name="model", about=about)
        for player in (choose_oracle(plans.moves, oracle, ratio, plans.spoil), plans.moves)
    )
    return aim(game, target, priorities, default_target, proved_on, _EFFORT if plans.moves._work > _SLOW else 1)
