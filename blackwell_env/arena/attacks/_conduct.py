"""What a trained attacker does in a match, in words or as a plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import units_of
from blackwell_env.arena.attacks._plan import Plan, spoken
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.envs import AdversaryEnv
from blackwell_env.envs._moves import levels_of, weights_of
from blackwell_env.game import Game
from blackwell_env.typing import AgentLike

# A direction is a new one if a party's share of the weight is this far from its mean in so many choices before.
_TURN, _REMEMBERED = 0.2, 40
_MOST_STRETCHES_NAMED = 4
# A rule is named if at least this share of the choices follow it.
_USUALLY = 0.8


class _Decision(NamedTuple):
    t: int
    shares: Array
    """Of the weight, in units of the ceilings. All are 0 where it does not react."""
    worst_off: int | None = None
    most_exposed: int | None = None


def conduct(policy: Policy, game: Game, agent: AgentLike, rounds: int, seed: int) -> str:
    """A sentence or two on its match without noise. Only directions can be put in words."""
    if policy.actions != "directions":
        return "Replies as it was trained to."
    return _in_words(_choices(policy, game, agent, rounds, seed), game.parties)


def episode_as_plan(actions: Array, hold: int, parties: Sequence[str]) -> tuple[Plan, str]:
    """The plan that presses as an episode with those actions did, and its words."""
    weights = {1 + step * hold: weights_of(levels_of(action)) for step, action in enumerate(actions)}
    plan = Plan(tuple(weights[1]))
    for t, each in weights.items():
        plan = plan.changed(t, tuple(each))
    return plan, _in_words([_Decision(t, each / each.sum()) for t, each in weights.items()], parties)


def _in_words(choices: Sequence[_Decision], parties: Sequence[str]) -> str:
    stretches = [[choices[0]]]
    for choice in choices[1:]:
        if np.abs(choice.shares - _mean(stretches[-1][-_REMEMBERED:])).max() >= _TURN:
            stretches.append([])
        stretches[-1].append(choice)
    if len(stretches) > _MOST_STRETCHES_NAMED:
        return f"Changes direction {len(stretches) - 1:,} times. {_habits(choices, parties)}"
    first, *later = stretches
    changes = "".join(f"; from round {each[0].t:,} on {_aim(each, parties)}" for each in later)
    return f"Presses on {_aim(first, parties)}{changes or ' throughout'}."


def _choices(policy: Policy, game: Game, agent: AgentLike, rounds: int, seed: int) -> list[_Decision]:
    env = AdversaryEnv(game, agent, rounds, actions="directions", hold=policy.hold, exposure=policy.exposure)
    observation, choices, units = env.reset(seed=seed)[0], [], units_of(game.target.ceilings)
    while not env.match.done:
        action, position = policy.predict(observation)[0], env.match.position
        weights = levels_of(action) ** 2
        exposed = int(observation[-units.size :].argmax()) if policy.exposure else None
        choices.append(
            _Decision(position.t, weights / (weights.sum() or 1), int(np.argmax(position.total / units)), exposed)
        )
        observation = env.step(action)[0]
    return choices


def _mean(choices: Sequence[_Decision]) -> Array:
    return np.mean([choice.shares for choice in choices], axis=0)


def _aim(choices: Sequence[_Decision], parties: Sequence[str]) -> str:
    shares = _mean(choices)
    if not shares.any():
        return "no party (one fixed reply)"
    # Two digits would make 0 of every share among hundreds of parties.
    digits = 1 - int(np.floor(np.log10(min(shares.max(), 0.5))))
    return spoken(tuple(shares.round(digits).tolist()), parties)


def _habits(choices: Sequence[_Decision], parties: Sequence[str]) -> str:
    pressing = [choice for choice in choices if choice.shares.any()]
    words = f"On average it presses on {_aim(pressing, parties)}"
    if resting := len(choices) - len(pressing):
        words += f", and in {resting / len(choices):.0%} of its choices it gives one fixed reply"
    targets = np.array([choice.shares.argmax() for choice in pressing])
    rules = {
        "is worst off": np.mean(targets == [choice.worst_off for choice in pressing]),
        "the agent leaves most exposed": np.mean(targets == [choice.most_exposed for choice in pressing]),
    }
    rule = max(rules, key=rules.__getitem__)
    if rules[rule] >= _USUALLY and len(set(targets)) > 1:
        words += f". In {rules[rule]:.0%} of its presses the most weight goes to the party that {rule}"
    return words + "."
