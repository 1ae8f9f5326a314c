"""Training a policy for either seat."""

from __future__ import annotations

import importlib.util
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

import gymnasium
import numpy as np

from blackwell_env._base.arrays import Array, as_count
from blackwell_env._base.files import require_writable
from blackwell_env._base.seats import SEATS
from blackwell_env.arena._callbacks import CountDone
from blackwell_env.arena._old_games import stored_fingerprint
from blackwell_env.arena.learning._checkpoint import Checkpoint, game_as_it_was
from blackwell_env.arena.learning._examiner import Examiner
from blackwell_env.arena.learning._log import latest_damage, news, prepare_log
from blackwell_env.arena.learning._opponents import opponents_of
from blackwell_env.arena.learning._policy import CURVE, POLICY, Policy, as_columns
from blackwell_env.arena.learning._watched import Watched
from blackwell_env.envs import AdversaryEnv, PlayerEnv
from blackwell_env.envs._encoding import SeatEncoding
from blackwell_env.errors import missing_extra, unknown_name
from blackwell_env.history import History
from blackwell_env.history._warnings import overshoot
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.typing import AdversaryLike, AgentLike, FilePath, GameLike

if TYPE_CHECKING:
    from blackwell_env.arena.learning._trainer import Trainer

Against: TypeAlias = AgentLike | AdversaryLike | Sequence[AgentLike] | Sequence[AdversaryLike] | None
OnUpdate: TypeAlias = Callable[[Policy], object]
"""Called with the policy so far, which has the learning curve. Returning True ends the training."""

ALGORITHMS = ("ppo", "sac")
# Nearly every point of a set's bounding box is illegal, so there is no learning with "points".
TRAINABLE = ("directions", "mixtures", "scores")
# An attacker holds a direction for the first of these that fits an episode a whole number of times, four or more.
# Each divides the rounds between two updates.
_HOLDS = (25, 20, 10, 8, 5, 4, 2)
# An attack may only exploit an agent's first rounds, so it is evaluated in a longer match, up to this length.
_LONGER, _LONGEST = 5, 1000
# A short training is evaluated so many times. In a long one, matches of 1000 rounds take a fifth of the time.
_EVALUATIONS, _MOST_STEPS_UNEVALUATED = 10, 4000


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
    eval_rounds: int | None = None,
    tensorboard: FilePath | None = None,
) -> Policy:
    """Train a policy with stable-baselines3, which is the ``rl`` extra.

    An attacker plays a match without noise now and then, and the network that did the most harm is returned.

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
        on_update: called after each update with the policy so far, which has the learning curve. If it returns True,
            training ends there and that policy is returned.
        eval_rounds: the length of an attacker's matches without noise, which are not among the ``steps``. By default
            it is five episodes, but no more than 1000 rounds unless an episode is.
        tensorboard: a folder in which to log the training for TensorBoard.
    """
    training = Training(game, against, seat, algo, steps, rounds, damage, seed, checkpoint, actions, eval_rounds)
    return training.run(progress, on_update, tensorboard)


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
        actions: str,
        eval_rounds: int | None,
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
        if eval_rounds is None:
            eval_rounds = max(self.rounds, min(_LONGER * self.rounds, _LONGEST))
        self._eval_rounds = as_count(eval_rounds, "The number of rounds in an evaluation", 1)
        if checkpoint is not None:
            require_writable(checkpoint)
        asked = make_game(game)
        self.game = asked if checkpoint is None else game_as_it_was(asked, checkpoint) or asked
        self._opponents, fingerprints = opponents_of(seat, against, actions, self.game, self.rounds)
        self._layout = SeatEncoding(seat, actions, self.game.name, self.game.loss.shape)
        if (seat, actions) == ("adversary", "directions"):
            hold = next((hold for hold in _HOLDS if self.rounds % hold == 0 and self.rounds >= 4 * hold), 1)
            self._layout = self._layout._replace(hold=hold, exposure=True)
        for member in self._opponents:
            self._env([member]).reset(seed=self.seed)
        self.settings: dict[str, Any] = {
            "game": {self.game.name: stored_fingerprint(self.game, asked)},
            "against": fingerprints,
            **{name: getattr(self, name) for name in ("seat", "actions", "algo", "rounds", "damage", "seed")},
        }
        self._checkpoint = Checkpoint(checkpoint, self.settings)
        self.policy = self._checkpoint.policy
        if self.policy is not None:
            self._layout = self.policy._layout
        self.violation: History | None = None
        """Of the matches that this object has played, the one in which a bound was passed by most."""
        self._episodes = [] if self.policy is None else list(zip(*self.policy.curve.values(), strict=True))
        self.best_episode = None if self.policy is None else self.policy._learner.get("best_episode")
        """The ``damage`` and the ``directions`` of the most harmful episode, if an attacker chooses directions."""

    def run(
        self, progress: CountDone | None, on_update: OnUpdate | None, tensorboard: FilePath | None = None
    ) -> Policy:
        """Train until the steps are reached. However that ends, the checkpoint has the latest whole update."""
        if tensorboard is not None:
            prepare_log(tensorboard)
        if self.policy is None or self.policy.steps < self.steps:
            try:
                self._learn(progress, on_update, tensorboard)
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

    def _learn(self, progress: CountDone | None, on_update: OnUpdate | None, tensorboard: FilePath | None) -> None:
        from blackwell_env.arena.learning._trainer import Trainer, isolated

        done = self.policy.steps if self.policy else 0
        # A seed of its own for each sitting: no episode is played twice, and small seeds stay fresh for later tests.
        seed = int(np.random.default_rng([self.seed, done]).integers(2**20, 2**31))
        with isolated():
            trainer = self._trainer = Trainer(self.algo, self._watched_env, self._layout, self.rounds, seed)
            if self.policy is not None:
                with POLICY.reading(self._checkpoint.path or ""):
                    trainer.restore(self.policy._learner, done)
            with trainer.logging(tensorboard):
                for policy in self._updates(trainer, seed):
                    self.policy = policy
                    self._checkpoint.write_now_and_then(policy)
                    if progress is not None:
                        progress(trainer.steps, latest_damage(policy))
                    if on_update is not None and _says_stop(on_update(policy)):
                        return

    def _updates(self, trainer: Trainer, seed: int) -> Iterator[Policy]:
        """The policy so far, after each update. A player is its latest network, and an attacker its best."""
        examiner = None
        if self.seat == "adversary":
            examiner = Examiner(self.game, self._opponents, self._eval_rounds, seed, self._check)
            first = self.policy or self._latest(trainer)
            examiner.start(first)
            if self.policy is None:
                trainer.log(news(replace(first, evaluations=examiner.evaluations), 0))
        interval = min(self.steps / _EVALUATIONS, _MOST_STEPS_UNEVALUATED)
        while trainer.steps < self.steps:
            episodes = len(self._episodes)
            trainer.advance()
            policy = self._latest(trainer)
            if examiner is not None:
                if trainer.steps >= min(examiner.evaluations["steps"][-1] + interval, self.steps):
                    examiner.examine(policy)
                policy = replace(policy, _layers=examiner.best, evaluations=examiner.evaluations)
            trainer.log(news(policy, episodes))
            yield policy

    def _env(self, opponents: Sequence[Any]) -> AdversaryEnv | PlayerEnv:
        options: dict[str, Any] = {"actions": self.actions, "damage": self.damage, "hold": self._layout.hold}
        if self.seat == "player":
            return PlayerEnv(self.game, opponents, self.rounds, **options)
        return AdversaryEnv(self.game, opponents, self.rounds, exposure=self._layout.exposure, **options)

    def _watched_env(self) -> gymnasium.Env:
        # In any units a round pays about 1. The episodic settings are for the rewards as they are, in scales.
        gain = 1.0 if self._layout.exposure else self.rounds / self.game.guaranteed_scale
        unit = 1.0 if self.damage == "scale" else self.game.target.reach or 1.0
        return Watched(self._env(self._opponents), gain / unit, self._record)

    def _record(self, history: History, actions: Sequence[Array]) -> None:
        ending = {"scale": history.scales[-1], "distance": history.distances[-1]}
        self._episodes.append((self._trainer.steps, *ending.values(), self._check(history)))
        most = -math.inf if self.best_episode is None else self.best_episode["damage"]
        if (self.seat, self.actions) == ("adversary", "directions") and ending[self.damage] > most:
            self.best_episode = {"damage": np.array(ending[self.damage]), "directions": np.array(actions, float)}

    def _check(self, history: History) -> float:
        over = overshoot(history)
        if over > 0 and (self.violation is None or over > overshoot(self.violation)):
            self.violation = history
        return over

    def _latest(self, trainer: Trainer) -> Policy:
        layout = self._layout
        return Policy(
            self.seat,
            self.game.name,
            trainer.steps,
            self.settings,
            as_columns(CURVE, self._episodes),
            layout.shape,
            trainer.layers(),
            trainer.state() | ({"best_episode": self.best_episode} if self.best_episode else {}),
            self.actions,
            hold=layout.hold,
            exposure=layout.exposure,
        )


def _says_stop(answer: object) -> bool:
    """Only True does, so that a callback may be ``Policy.plot`` or anything else that returns something."""
    return isinstance(answer, bool | np.bool_) and bool(answer)
