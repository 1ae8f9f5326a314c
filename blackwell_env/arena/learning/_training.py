"""Training a policy for either seat."""

from __future__ import annotations

import copy
import importlib.util
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import gymnasium
import numpy as np

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import require_writable
from blackwell_env._base.seats import SEATS
from blackwell_env.arena._callbacks import CountDone
from blackwell_env.arena._old_games import stored_fingerprint
from blackwell_env.arena.learning._checkpoint import Checkpoint, game_as_it_was
from blackwell_env.arena.learning._opponents import opponents_of
from blackwell_env.arena.learning._policy import CURVE, POLICY, Layers, Policy
from blackwell_env.arena.learning._scout import Scout, ScoutedLearner
from blackwell_env.envs import AdversaryEnv, PlayerEnv
from blackwell_env.errors import missing_extra, unknown_name
from blackwell_env.history import History
from blackwell_env.history._warnings import overshoot
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.typing import AdversaryLike, AgentLike, FilePath, GameLike

Against: TypeAlias = AgentLike | AdversaryLike | Sequence[AgentLike] | Sequence[AdversaryLike] | None
OnUpdate: TypeAlias = Callable[[Policy], object]
"""Called with the policy so far, whose ``curve`` is the learning curve. Returning True ends the training."""

ALGORITHMS = ("ppo", "sac")
# Nearly every point of a set's bounding box is illegal, so there is no learning with "points".
TRAINABLE = ("directions", "mixtures", "scores")


def train(
    game: GameLike = DEFAULT_GAME,
    against: Against = None,
    *,
    seat: str = "adversary",
    actions: str = "scores",
    algo: str = "ppo",
    steps: int = 50_000,
    rounds: int = 200,
    damage: str = "scale",
    seed: int = 0,
    checkpoint: FilePath | None = None,
    progress: CountDone | None = None,
    on_update: OnUpdate | None = None,
) -> Policy:
    """Train a policy with stable-baselines3, which is the ``rl`` extra.

    Args:
        against: the strategy in the other seat, or a list of which each episode draws one. An attacker meets ``paper``
            by default. A player meets "population", a mix of strong adversaries, or with scores ``greedy``.
        seat: "adversary" trains an attacker, and "player" an agent.
        actions: what the policy chooses: "directions", which work best, "mixtures" or "scores".
        algo: "ppo" or "sac".
        steps: the rounds to train for in all, those in the checkpoint included. PPO rounds it up to a multiple of
            1000, and SAC to one of 200.
        rounds: the length of an episode.
        damage: what the rewards of an episode add up to, "scale" or "distance".
        checkpoint: a policy file to go on from, if it exists, and to write every few seconds, at the end, and on
            Ctrl-C. Without it Ctrl-C writes a new file in the current folder.
        progress: called now and then with the steps so far and a few words.
        on_update: called after each update with the policy so far, whose ``curve`` is the learning curve. If it
            returns True, training ends there and that policy is returned.
    """
    training = Training(game, against, seat, algo, steps, rounds, damage, seed, checkpoint, actions)
    return training.run(progress, on_update)


class Training:
    """The work of :func:`train`. Making one checks everything, so that a mistake shows before the long wait."""

    def __init__(
        self,
        game: GameLike,
        against: Against,
        seat: str,
        algo: str,
        steps: int,
        rounds: int,
        damage: str,
        seed: int,
        checkpoint: FilePath | None,
        actions: str = "scores",
    ) -> None:
        if seat not in SEATS:
            raise unknown_name("seat", seat, SEATS)
        if algo not in ALGORITHMS:
            raise unknown_name("algorithm", algo, ALGORITHMS)
        if actions not in TRAINABLE:
            raise unknown_name("kind of action to train with", actions, TRAINABLE)
        if not importlib.util.find_spec("stable_baselines3"):
            raise missing_extra("Training", "rl")
        self.seat, self.actions, self.algo, self.damage = seat, actions, algo, damage
        self.steps, self.seed = as_count(steps, "The number of steps", 1), as_count(seed, "The seed")
        self.rounds = as_count(rounds, "The number of rounds", 1)
        if checkpoint is not None:
            require_writable(checkpoint)
        asked = make_game(game)
        self.game = asked if checkpoint is None else game_as_it_was(asked, checkpoint) or asked
        self._opponents, fingerprints = opponents_of(seat, against, actions, self.game, self.rounds)
        for member in self._opponents:
            self._env([member]).reset(seed=self.seed)
        self.settings: dict[str, Any] = {
            "game": {self.game.name: stored_fingerprint(self.game, asked)},
            "against": fingerprints,
            **{name: getattr(self, name) for name in ("seat", "actions", "algo", "rounds", "damage", "seed")},
        }
        self._checkpoint = Checkpoint(checkpoint, self.settings)
        self.policy = self._checkpoint.policy
        self.violation: History | None = None
        """Of the episodes that this object has played, the one in which the distance passed the bound by most."""
        self._episodes = [] if self.policy is None else list(zip(*self.policy.curve.values(), strict=True))

    def run(self, progress: CountDone | None = None, on_update: OnUpdate | None = None) -> Policy:
        """Train until the steps are reached. However that ends, the checkpoint has the latest whole update."""
        if self.policy is None or self.policy.steps < self.steps:
            try:
                self._learn(progress, on_update)
            except BaseException as error:
                self.rescue(error)
                raise
        assert self.policy is not None
        self._checkpoint.write(self.policy)
        return self.policy

    def rescue(self, error: BaseException) -> None:
        """Keep the work so far, and note on ``error`` where it is."""
        if self.policy is not None:
            self._checkpoint.rescue(self.policy, error)

    def _learn(self, progress: CountDone | None, on_update: OnUpdate | None) -> None:
        from blackwell_env.arena.learning._trainer import Trainer, isolated

        done = self.policy.steps if self.policy else 0
        # A seed of its own for each sitting: no episode is played twice, and small seeds stay fresh for evaluation.
        seed = int(np.random.default_rng([self.seed, done]).integers(2**20, 2**31))
        with isolated():
            plain = Trainer(self.algo, self._watched_env, seed, linear=self.actions == "directions")
            self._learner: Trainer | ScoutedLearner = plain
            if (self.seat, self.actions) == ("adversary", "directions"):
                scout = Scout(
                    len(self.game.parties), self.rounds, self.seed, partial(self._damages, seed), plain.layers()
                )
                self._learner = ScoutedLearner(plain, scout, self.steps)
            learner = self._learner
            if self.policy is not None:
                with POLICY.reading(self._checkpoint.path or ""):
                    learner.restore(self.policy._learner, done)
            while learner.steps < self.steps:
                learner.advance()
                self.policy = self._policy_of(learner.layers(), learner.state())
                self._checkpoint.write_now_and_then(self.policy)
                if progress is not None:
                    recent = self.policy.curve[self.damage][-8:]
                    progress(learner.steps, f"{self.damage} {recent.mean():.3g}" if recent.size else "")
                if on_update is not None and _says_stop(on_update(self.policy)):
                    return

    def _damages(self, seed: int, layers: Layers, rounds: int) -> list[float]:
        """What a network does to each opponent, without the noise of training."""
        attacker, damages = self._policy_of(layers, {}), []
        for agent in copy.deepcopy(self._opponents):
            history = Match(self.game, agent, attacker, rounds, seed).run()
            self._record(history)
            damages.append(float((history.scales if self.damage == "scale" else history.distances)[-1]))
        return damages

    def _env(self, opponents: Sequence[Any]) -> AdversaryEnv | PlayerEnv:
        env = AdversaryEnv if self.seat == "adversary" else PlayerEnv
        return env(self.game, opponents, self.rounds, actions=self.actions, damage=self.damage)

    def _watched_env(self) -> gymnasium.Env:
        return _Watched(self._env(self._opponents), self.damage, self._record)

    def _record(self, history: History) -> None:
        over = overshoot(history)
        self._episodes.append((self._learner.steps, history.scales[-1], history.distances[-1], over))
        if over > 0 and (self.violation is None or over > overshoot(self.violation)):
            self.violation = history

    def _policy_of(self, layers: Layers, state: dict[str, Any]) -> Policy:
        curve = dict(zip(CURVE, np.array(self._episodes, np.float64).reshape(-1, len(CURVE)).T, strict=True))
        game, steps = self.game, self._learner.steps
        return Policy(self.seat, game.name, steps, self.settings, curve, game.loss.shape, layers, state, self.actions)


def _says_stop(answer: object) -> bool:
    """Only True does, so that a callback may be ``Policy.plot`` or anything else that returns something."""
    return isinstance(answer, bool | np.bool_) and bool(answer)


class _Watched(gymnasium.Wrapper):
    """Hands each finished episode to ``record``, and scales the rewards to about 1 a round, whatever the units."""

    def __init__(self, env: AdversaryEnv | PlayerEnv, damage: str, record: Callable[[History], None]) -> None:
        super().__init__(env)
        self._seat, self._record = env, record
        unit = 1.0 if damage == "scale" else env.game.target.reach or 1.0
        self._gain = env.rounds / (unit * env.game.guaranteed_scale)

    def step(self, action: Any) -> tuple[Any, Any, bool, bool, dict[str, Any]]:
        observation, reward, over, truncated, _ = self._seat.step(action)
        if over:
            self._record(self._seat.match.history)
        # Vector environments make a deep copy of every info, which takes longer than the round.
        return observation, reward * self._gain, over, truncated, {}
