"""How the game is shown and played by hand."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.text import counted
from blackwell_env.display import Display, Moves, Things, shorten
from blackwell_env.games.model._burdens import Burdens
from blackwell_env.games.model._plans import Plans


def display(plans: Plans, burdens: Burdens, with_past: bool) -> Display:
    """Both seats choose variables, if those are switches that the adversary taxes. Otherwise each has its own list."""
    plan = Moves("amounts", "plan", "in the plan")
    if plans.binary:
        plan = Moves("subset", "plan", "in the plan", "Choose the variables that are 1 in your plan.")
    reply = Moves("subset", "tax", "taxed", "Choose {few} variables to tax.", plural="taxes")
    if with_past:
        reply = Moves("drivers", "day", "that day")
    shared = plans.binary and not with_past
    things = Things(plans.labels, "variable", facts={"cost": plans.objective.costs}) if shared else None
    parties = [_describe(plans, burdens, party) for party in range(len(burdens.split.names))]
    return Display(things, plan, reply, loss="burden", parties=parties)


def owners(burdens: Burdens, count: int) -> list[int] | None:
    """The party of each variable, if each burdens exactly one."""
    pairs = np.unique(np.column_stack((burdens.variables, burdens.split.owners)), axis=0)
    return pairs[:, 1].tolist() if np.array_equal(pairs[:, 0], np.arange(count)) else None


def _describe(plans: Plans, burdens: Burdens, party: int) -> str:
    own = burdens.split.owners == party
    heaviest = shorten(plans.labels[burdens.variables[own][burdens.amounts[own].argmax()]])
    count = np.unique(burdens.variables[own]).size
    return f"only {heaviest}" if count == 1 else f"{counted(count, 'variable')}, with {heaviest}"
