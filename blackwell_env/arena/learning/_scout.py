"""A search over whole episodes, from which an attacker with directions starts.

An agent reacts to a direction only after many rounds, and the harmful directions can be a narrow band. Noise that is
drawn anew each round shows neither, so gradient steps alone settle on the nearest modest attack.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.arena.learning._policy import Layers

if TYPE_CHECKING:
    from blackwell_env.arena.learning._trainer import Trainer

_MOST_TRIALS, _SHARE_OF_STEPS = 150, 0.6
_FIRST_TRIALS = 20
# How strongly a trial turns on the party that is worst off. Half of them press steadily.
_GAINS = (0.0, 4.0, 0.0, -0.5, 0.0, 1.0)
_LEAST_NUDGE, _MOST_NUDGE = 0.01, 0.4
# An attack may only exploit an agent's first rounds, so a promising one also plays a longer match, up to this length.
_LONGER, _LONGEST = 5, 1000
# Attacks that tie in an episode may part later, but most of them are the same attack.
_NEARLY, _MOST_TIES = 0.999, 4
# So far that a tanh, too, gives −1.
_FAR_BELOW = -20.0


class Scout:
    """Tries linear policies, and keeps the most harmful of all that it is shown.

    Args:
        damages: what some layers do to each opponent in a match of so many rounds.
        layers: any that fit, to stand for the best until one is tried.
    """

    def __init__(
        self, parties: int, rounds: int, seed: int, damages: Callable[[Layers, int], list[float]], layers: Layers
    ) -> None:
        self._parties, self._rounds, self._seed, self._damages = parties, rounds, seed, damages
        self.best, self.trials, self.rounds_played = layers, 0, 0
        self._short = self._long = -1.0
        self._met: Counter[float] = Counter()

    def try_another(self) -> None:
        """First policies from all over, and then two nudges of the best for each further one of those."""
        later = self.trials - _FIRST_TRIALS
        if later > 0 and later % 3:
            weight, bias = self._nudged(np.random.default_rng([self._seed, self.trials]))
        else:
            weight, bias = self._spread(self.trials if later < 0 else _FIRST_TRIALS + later // 3)
        self.judge(self._layers(weight, bias))
        self.trials += 1

    def judge(self, layers: Layers) -> None:
        """Keep ``layers`` if their harm in an episode and in a longer match adds up to the most so far."""
        short = self._harm_of(layers, self._rounds)
        hoped, record = short + max(short, self._long), self._short + self._long
        if hoped < _NEARLY * record or self._met[short] >= _MOST_TIES:
            return
        self._met[short] += 1
        longer = min(_LONGER * self._rounds, _LONGEST)
        long = self._harm_of(layers, longer) if longer > self._rounds else short
        if short + long > record:
            self.best, self._short, self._long = layers, short, long

    def state(self) -> dict[str, Any]:
        (layer,) = self.best
        return {
            "trials": self.trials,
            "short": self._short,
            "long": self._long,
            "weight": layer["weight"],
            "bias": layer["bias"],
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.best, self.trials = self._layers(state["weight"], state["bias"]), int(state["trials"])
        self._short, self._long = float(state["short"]), float(state["long"])

    def _harm_of(self, layers: Layers, rounds: int) -> float:
        damages = self._damages(layers, rounds)
        self.rounds_played += rounds * len(damages)
        return float(np.mean(damages))

    def _layers(self, weight: Array, bias: Array) -> Layers:
        return [self.best[0] | {"weight": weight.astype(np.float32), "bias": bias.astype(np.float32)}]

    def _spread(self, number: int) -> tuple[Array, Array]:
        """Equal weights, each party alone, none, and then directions that fill the orthant evenly."""
        parties = self._parties
        alone = min(parties, _FIRST_TRIALS // 2)
        if number < 2:
            shares = np.ones(parties)
        elif number < 2 + alone:
            shares = np.eye(parties)[number - 2]
        elif number == 2 + alone:
            return np.zeros((parties, 2 * parties + 1)), np.full(parties, _FAR_BELOW)
        else:
            offsets = np.random.default_rng(self._seed).random(parties - 1)
            cuts = (offsets + number * _irrationals(parties - 1)) % 1
            shares = np.diff(np.sort(cuts), prepend=0, append=1)
        gain = _GAINS[number % len(_GAINS)] if shares.all() else 0.0
        # An observation starts with each party's standing, which is 1 for the one that is worst off.
        return gain * np.eye(parties, 2 * parties + 1), 1.6 * shares / shares.max() - 1 - gain

    def _nudged(self, rng: np.random.Generator) -> tuple[Array, Array]:
        weight, bias = self.best[0]["weight"], self.best[0]["bias"]
        size = _LEAST_NUDGE * (_MOST_NUDGE / _LEAST_NUDGE) ** rng.random()
        moved = rng.random() < 0.5
        return weight + moved * rng.normal(0, size, weight.shape), bias + rng.normal(0, size, bias.shape)


class ScoutedLearner:
    """A learner that starts from a scout's best policy, and gives whichever policy has done the most harm.

    The scout's rounds are steps of training too: whenever they add up to a stride, the learner skips one.
    """

    def __init__(self, learner: Trainer, scout: Scout, steps_in_all: int) -> None:
        self._learner, self._scout, self._scouting_until = learner, scout, _SHARE_OF_STEPS * steps_in_all
        self._counted = 0

    @property
    def steps(self) -> int:
        return self._learner.steps

    def advance(self) -> None:
        learner, scout = self._learner, self._scout
        owed = self._counted + learner.stride
        while self.steps < self._scouting_until and scout.trials < _MOST_TRIALS and scout.rounds_played < owed:
            scout.try_another()
            learner.adopt(scout.best)
        if scout.rounds_played >= owed:
            self._counted = owed
            learner.skip()
        else:
            learner.advance()
            scout.judge(learner.layers())

    def layers(self) -> Layers:
        return self._scout.best

    def state(self) -> dict[str, Any]:
        return self._learner.state() | {"scout": self._scout.state()}

    def restore(self, state: Mapping[str, Any], steps: int) -> None:
        self._learner.restore(state, steps)
        self._scout.restore(state["scout"])


def _irrationals(count: int) -> Array:
    """Steps whose multiples fill the unit cube evenly: the powers of a generalised golden ratio."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (count + 1))
    return ratio ** -np.arange(1.0, count + 1)
