"""Training a policy for either seat."""

from __future__ import annotations

import copy
import importlib.util
import itertools
import math
import os
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import gymnasium
import numpy as np

from blackwell_env._arrays import as_count
from blackwell_env._files import require_writable
from blackwell_env.arena._identity import differences, strategy_fingerprint
from blackwell_env.arena.learning._policy import CURVE, POLICY, Policy
from blackwell_env.envs import AdversaryEnv, PlayerEnv
from blackwell_env.errors import BlackwellError, missing_extra, unknown_name
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, make_game, name_of
from blackwell_env.storage._archive import FilePath
from blackwell_env.storage._games import game_fingerprint

Progress: TypeAlias = Callable[[int, str], object]

ALGORITHMS = ("ppo", "sac")
# For each seat that is trained: the kind of strategy in the other, how to make one, and the usual one.
_OPPONENTS: dict[str, tuple[str, Callable[[Any], Any], str]] = {
    "adversary": ("agent", make_agent, "paper"),
    "player": ("adversary", make_adversary, "greedy"),
}
_SECONDS_BETWEEN_CHECKPOINTS = 10
# Relative to the scaled target's size. Solvers' rounding stays below it.
_TOLERANCE = 1e-6


def train(
    game: Game | str = DEFAULT_GAME,
    against: Any = None,
    *,
    seat: str = "adversary",
    algo: str = "ppo",
    steps: int = 50_000,
    rounds: int = 200,
    damage: str = "scale",
    seed: int = 0,
    checkpoint: FilePath | None = None,
    progress: Progress | None = None,
) -> Policy:
    """Train a policy with stable-baselines3, which is the ``rl`` extra.

    Args:
        against: the strategy in the other seat; by default ``paper`` or ``greedy``.
        seat: "adversary" trains an attacker, and "player" an agent.
        algo: "ppo" or "sac".
        steps: the rounds to train for in all, those in the checkpoint included. PPO rounds it up to a multiple of
            1000, and SAC to one of 200.
        rounds: the length of an episode.
        damage: what the rewards of an episode add up to, "scale" or "distance".
        checkpoint: a policy file to go on from, if it exists, and to write every few seconds, at the end, and on
            Ctrl-C. Without it Ctrl-C writes a new file in the current folder.
        progress: called now and then with the steps so far and a few words.
    """
    return Training(game, against, seat, algo, steps, rounds, damage, seed, checkpoint).run(progress)


def overshoot(history: History) -> float:
    """The most by which the distance passed the agent's bound in any round: 0 if it never did, nan without a bound."""
    gaps = history.distances - history.bounds
    if np.isnan(gaps).all():
        return math.nan
    most = float(np.nanmax(gaps))
    game = history.game
    return most if most > _TOLERANCE * game.guaranteed_scale * game.target.reach else 0.0


class Training:
    """The work of :func:`train`. Making one checks everything, so that a mistake shows before the long wait."""

    def __init__(
        self,
        game: Game | str,
        against: Any,
        seat: str,
        algo: str,
        steps: int,
        rounds: int,
        damage: str,
        seed: int,
        checkpoint: FilePath | None,
    ) -> None:
        if seat not in _OPPONENTS:
            raise unknown_name("seat", seat, _OPPONENTS)
        if algo not in ALGORITHMS:
            raise unknown_name("algorithm", algo, ALGORITHMS)
        if not importlib.util.find_spec("stable_baselines3"):
            raise missing_extra("Training", "rl")
        self.seat, self.steps, self.checkpoint = seat, as_count(steps, "The number of steps", 1), checkpoint
        self.rounds, self.seed = as_count(rounds, "The number of rounds", 1), as_count(seed, "The seed")
        self.algo, self.damage = algo, damage
        if checkpoint is not None:
            require_writable(checkpoint)
        kind, make, usual = _OPPONENTS[seat]
        against = usual if against is None else against
        self.opponent, self.opponent_name, self.game = make(against), name_of(kind, against), make_game(game)
        self._bare_env().reset(seed=self.seed)
        self.settings = {
            "game": {self.game.name: game_fingerprint(self.game)},
            "against": {self.opponent_name: strategy_fingerprint(self.opponent)},
            **{name: getattr(self, name) for name in ("seat", "algo", "rounds", "damage", "seed")},
        }
        self.policy = self._on_file = self._resumed()
        self.violation: History | None = None
        """Of the episodes that this object has played, the one in which the distance passed the bound by most."""
        self._episodes = [] if self.policy is None else list(zip(*self.policy.curve.values(), strict=True))

    def run(self, progress: Progress | None = None) -> Policy:
        """Train until the steps are reached. However that ends, the checkpoint has the latest whole update."""
        if self.policy is None or self.policy.steps < self.steps:
            try:
                self._learn(progress)
            except BaseException as error:
                self.rescue(error)
                raise
            self._write_checkpoint()
        assert self.policy is not None
        return self.policy

    def rescue(self, error: BaseException) -> None:
        """Keep the work so far, and note on ``error`` where it is."""
        if self.policy is None:
            return
        if self.checkpoint is None and isinstance(error, KeyboardInterrupt):
            names = (f"interrupted-{number}.policy" for number in itertools.count(1))
            self.checkpoint = next(name for name in names if not os.path.lexists(name))
        if self.checkpoint is not None:
            self._write_checkpoint()
            error.add_note(f"The first {self.policy.steps:,} steps of training are kept in {self.checkpoint}.")

    def _learn(self, progress: Progress | None) -> None:
        from blackwell_env.arena.learning._learner import Learner, isolated

        done = self.policy.steps if self.policy else 0
        # A seed of its own for each sitting: no episode is played twice, and small seeds stay fresh for evaluation.
        seed = int(np.random.default_rng([self.seed, done]).integers(2**20, 2**31))
        with isolated():
            self._learner = learner = Learner(self.algo, self._watched_env, seed)
            if self.policy is not None:
                with POLICY.reading(self.checkpoint or ""):
                    learner.restore(self.policy._learner, done)
            written = time.monotonic()
            while learner.steps < self.steps:
                learner.advance()
                self.policy = self._snapshot()
                if time.monotonic() - written > _SECONDS_BETWEEN_CHECKPOINTS:
                    self._write_checkpoint()
                    written = time.monotonic()
                if progress is not None:
                    recent = self.policy.curve[self.damage][-8:]
                    progress(learner.steps, f"{self.damage} {recent.mean():.3g}" if recent.size else "")

    def _bare_env(self) -> AdversaryEnv | PlayerEnv:
        env = AdversaryEnv if self.seat == "adversary" else PlayerEnv
        return env(self.game, copy.deepcopy(self.opponent), self.rounds, damage=self.damage)

    def _watched_env(self) -> gymnasium.Env:
        return _Watched(self._bare_env(), self.damage, self._record)

    def _record(self, history: History) -> None:
        over = overshoot(history)
        self._episodes.append((self._learner.steps, history.scales[-1], history.distances[-1], over))
        if over > 0 and (self.violation is None or over > overshoot(self.violation)):
            self.violation = history

    def _snapshot(self) -> Policy:
        curve = dict(zip(CURVE, np.array(self._episodes, np.float64).reshape(-1, len(CURVE)).T, strict=True))
        game, learner = self.game, self._learner
        return Policy(
            self.seat,
            game.name,
            learner.steps,
            self.settings,
            curve,
            game.loss.shape,
            learner.layers(),
            learner.state(),
        )

    def _write_checkpoint(self) -> None:
        if self.checkpoint is not None and self.policy is not None and self.policy is not self._on_file:
            self.policy.save(self.checkpoint)
            self._on_file = self.policy

    def _resumed(self) -> Policy | None:
        path = self.checkpoint
        if path is None or not os.path.exists(path) or not os.path.getsize(path):
            return None
        try:
            policy = Policy.load(path)
        except BlackwellError as error:
            raise BlackwellError(f"Training cannot go on from {path}; remove it or name a new file. {error}") from None
        if changes := "; ".join(differences(policy.settings, self.settings)):
            raise BlackwellError(
                f"{path} holds training with other settings: {changes}. Repeat those settings, or name a new file."
            )
        return policy


class _Watched(gymnasium.Wrapper):
    """Hands each finished episode to ``record``, and scales the rewards to about 1 a round, whatever the units."""

    def __init__(self, env: AdversaryEnv | PlayerEnv, damage: str, record: Callable[[History], None]) -> None:
        super().__init__(env)
        self._seat, self._record = env, record
        unit = 1.0 if damage == "scale" else env.game.target.reach or 1.0
        self._gain = env.rounds / (unit * env.game.guaranteed_scale)

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        observation, reward, over, truncated, _ = self._seat.step(action)
        if over:
            self._record(self._seat.match.history)
        # Vector environments make a deep copy of every info, which takes longer than the round.
        return observation, reward * self._gain, over, truncated, {}
