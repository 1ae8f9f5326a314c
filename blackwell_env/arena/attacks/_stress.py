"""The stress test: a learned attacker, the scripted adversaries and random replies, all against one agent."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from blackwell_env._arrays import as_count
from blackwell_env.arena.attacks._report import Attack, StressReport
from blackwell_env.arena.learning._training import Progress, Training, overshoot
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary
from blackwell_env.storage._archive import FilePath

_SCRIPTED = ("greedy", "minimax", "switching", "constant")
_MOST_FOCUSED = 8
# A policy's best guess gives the same match on every seed. So it plays the first, and is jittered on the others.
_JITTER = 0.1


def stress(
    game: Game | str = DEFAULT_GAME,
    agent: Any = "paper",
    *,
    algo: str = "ppo",
    steps: int = 50_000,
    rounds: int = 1000,
    episode: int = 200,
    damage: str = "scale",
    seeds: int = 5,
    seed: int = 0,
    checkpoint: FilePath | None = None,
    progress: Progress | None = None,
) -> StressReport:
    """Train an attacker against ``agent``, and look for a round in which the distance is above the agent's bound.

    The attacker, the best scripted adversary and random replies then play on seeds that training did not use.

    Args:
        rounds: the length of those matches. A bound falls as ``1/√t``, so a longer match finds a smaller fault.
        episode: the length of an episode of training, if that is less.
        seeds: how many seeds they play, from ``seed`` up.
        algo, steps, damage, seed, checkpoint, progress: as for :func:`train`.
    """
    count, rounds = as_count(seeds, "The number of seeds", 1), as_count(rounds, "The number of rounds", 1)
    episode = min(as_count(episode, "An episode's length", 1), rounds)
    training = Training(game, agent, "adversary", algo, steps, episode, damage, seed, checkpoint)
    trials, (first, *others) = _Trials(training, rounds), range(training.seed, training.seed + count)

    # The quick adversaries come first: if the agent cannot play this game, that shows before training.
    tried = [trials.attack(name, [(name, first)]) for name in _scripted_names(training.game)]
    best = max(tried, key=lambda attack: (getattr(attack, damage), attack.scale, attack.distance))
    scripted = best.joined(trials.attack(best.name, [(best.name, number) for number in others]))
    random = trials.attack("random", [("random", number) for number in (first, *others)])

    policy = training.run(progress)
    name = f"learned ({algo})" if checkpoint is None else os.path.basename(checkpoint)
    try:
        jittered = [(make_adversary(policy, noise=_JITTER), number) for number in others]
        learned = trials.attack(name, [(policy, first), *jittered])
    except BaseException as error:
        training.rescue(error)
        raise

    assert trials.worst is not None
    worst = trials.worst
    if training.violation is not None and not overshoot(worst) > 0:
        worst = training.violation
        worst.agent, worst.adversary = training.opponent_name, f"{name}, in training"
    return StressReport(
        learned, scripted, random, worst, policy, np.append(trials.overshoots, policy.curve["overshoot"])
    )


def _scripted_names(game: Game) -> list[str]:
    strictest = np.argsort(game.target.ceilings, kind="stable")[:_MOST_FOCUSED]
    return [*_SCRIPTED, *(f"focus(party={party})" for party in sorted(strictest))]


class _Trials:
    """Plays matches against the agent, and keeps the worst one whole."""

    def __init__(self, training: Training, rounds: int) -> None:
        self._training, self._rounds = training, rounds
        self.worst: History | None = None
        self.overshoots: list[float] = []

    def attack(self, name: str, matches: Iterable[tuple[Any, int]]) -> Attack:
        """The outcome of a match for each ``(adversary, seed)``."""
        curves = [self._play(name, adversary, seed) for adversary, seed in matches]
        return Attack(name, *np.reshape(curves, (-1, 3, self._rounds)).swapaxes(0, 1))

    def _play(self, name: str, adversary: Any, seed: int) -> list[np.ndarray]:
        training = self._training
        history = Match(training.game, copy.deepcopy(training.opponent), adversary, self._rounds, seed).run()
        history.agent, history.adversary = training.opponent_name, name
        self.overshoots.append(overshoot(history))
        if self.worst is None or _badness(history) > _badness(self.worst):
            self.worst = history
        return [history.scales, history.distances, history.bounds]


def _badness(history: History) -> tuple[bool, float, float]:
    return overshoot(history) > 0, history.distances[-1], history.scales[-1]
