"""An attacker's matches without noise, which show what it has learned and decide which network is kept."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.arena.learning._policy import EVALUATION, Layers, Policy, as_columns
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.strategy import Agent


class Examiner:
    """Plays an attacker against each of ``agents``, and keeps the network with the greatest mean damage.

    An attack on an episode may fail in a longer match, and an update may lose a narrow band of directions. So the
    latest network is often not the best.

    Args:
        check: called with each match, for its overshoot.
    """

    def __init__(
        self, game: Game, agents: Sequence[Agent], rounds: int, seed: int, check: Callable[[History], float]
    ) -> None:
        self._game, self._agents, self._rounds, self._seed, self._check = game, agents, rounds, seed, check
        self._rows: list[Sequence[float]] = []
        self.best: Layers = []

    @property
    def evaluations(self) -> dict[str, Array]:
        return as_columns(EVALUATION, self._rows)

    def start(self, policy: Policy) -> None:
        """Begin with ``policy`` as the best. Its earlier evaluations count only if their matches were as long."""
        if self._rounds in policy.evaluations["rounds"]:
            self._rows = list(zip(*policy.evaluations.values(), strict=True))
            self.best = policy._layers
        else:
            self.examine(policy)

    def examine(self, policy: Policy) -> None:
        endings, overshoots = [], []
        for agent in copy.deepcopy(self._agents):
            history = Match(self._game, agent, policy, self._rounds, self._seed).run()
            endings.append((history.scales[-1], history.distances[-1], history.scale_bounds[-1]))
            overshoots.append(self._check(history))
        self._rows.append((policy.steps, self._rounds, *np.mean(endings, axis=0), np.fmax.reduce(overshoots)))
        damages = self.evaluations[policy.settings["damage"]]
        if damages[-1] == damages.max():
            self.best = policy._layers
