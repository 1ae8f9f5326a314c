"""What the result of an attack means, in the sentences that the report and the page share."""

from __future__ import annotations

from blackwell_env._base.text import number
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.history._warnings import within

# Two attacks are equals if their harm differs by less than this share.
_TIE = 1e-3


def how_the_agent_did(scale: float, scale_bound: float, alpha: float, within_bound: bool) -> str:
    """On the greatest final ``scale`` of any attack, and the agent's bound in that match, which may be nan."""
    worst = f"the worst attack ended at scale {number(scale)}"
    if not within_bound:
        return f"The agent did not hold: it passed its own bound, and {worst}."
    if within(scale, 1):
        return f"The agent held: {worst}, which meets the target."
    if within(scale, alpha):
        return f"The agent held: {worst}, within the guaranteed scale of {number(alpha)}."
    above = f"{worst}, above the guaranteed scale of {number(alpha)}"
    if scale_bound >= 0:
        return f"The agent held to its own bound of {number(scale_bound)} for a match of this length: {above}."
    return f"The agent, which proves no scale, gave way: {above}."


def how_learning_did(learned: float, plan: float, policy: Policy, explored: float = 0.0) -> str:
    """On the final damage of the attacker ``policy``, that of the best plan, and that of training's best episode."""
    damage = policy.settings["damage"]
    figures = f"{damage} {number(learned)} against {number(plan)}"
    more = ""
    if learned > plan * (1 + _TIE):
        words = f"Learning beat the search, with {figures}"
    elif learned >= plan * (1 - _TIE):
        words = f"Learning matched the search, with {figures}"
    else:
        words = f"The search did more harm than learning, which reached {figures}"
        if policy.actions != "directions":
            more = f" The attacker chose {policy.actions}, and usually learns more with --actions directions."
    if explored > max(learned, plan) * (1 + _TIE):
        more = f" The most harmful episode of training beat both, with {damage} {number(explored)}."
    return f"{words}{_before_training(policy, damage)}.{more}"


def _before_training(policy: Policy, damage: str) -> str:
    steps, damages = policy.evaluations["steps"], policy.evaluations[damage]
    if not steps.size or steps[0]:
        return ""
    if damages.max() <= damages[0] * (1 + _TIE):
        return "; training added nothing to the untrained attacker"
    return f"; untrained, the attacker reached {number(damages[0])}"
