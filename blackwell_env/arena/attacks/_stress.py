"""The stress test: the search over plans, a learned attacker and random replies, all against one agent."""

from __future__ import annotations

import copy
import os
import pickle
import warnings
from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import Rescued, Unwritable, UnwrittenWarning, require_writable
from blackwell_env.arena._callbacks import CountDone, ShareDone
from blackwell_env.arena.attacks._conduct import conduct, episode_as_plan
from blackwell_env.arena.attacks._report import Attack, StressReport, refuse_to_erase_attacker
from blackwell_env.arena.attacks._search import search_plans
from blackwell_env.arena.attacks._trials import Trial
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.arena.learning._training import Training
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.history._warnings import overshoot
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, make_game, name_of
from blackwell_env.strategy import Seat
from blackwell_env.typing import AdversaryLike, AgentLike, FilePath, GameLike

# A policy's best guess gives the same match on every seed. So it plays the first, and is jittered on the others.
_JITTER = 0.1


def stress(
    game: GameLike = DEFAULT_GAME,
    agent: AgentLike = "paper",
    *,
    algo: str = "ppo",
    steps: int = 50_000,
    rounds: int = 1000,
    episode: int = 200,
    damage: str = "scale",
    seeds: int = 5,
    seed: int = 0,
    actions: str = "scores",
    effort: float = 1.0,
    checkpoint: FilePath | None = None,
    progress: CountDone | None = None,
    search_progress: ShareDone | None = None,
    on_update: Callable[[Policy], object] | None = None,
) -> StressReport:
    """Attack ``agent``, and look for a round in which the distance or the scale is above the agent's bound on it.

    First comes :func:`search_plans`, and then an attacker is trained. The best plan, the attacker and random replies
    then play on seeds that training did not use. So does the most harmful episode of training, as a plan, if the
    attacker chooses directions and an episode is a whole match.

    Args:
        steps: the rounds of training. With 0 there is none, and the ``rl`` extra is not needed.
        rounds: the length of the matches. A bound falls as ``1/√t``, so a longer match finds a smaller fault.
        episode: the length of an episode of training, if that is less.
        seeds: how many seeds they play, from ``seed`` up. The search uses the first.
        effort, search_progress: the ``effort`` and ``progress`` of :func:`search_plans`.
        algo, damage, seed, actions, checkpoint, progress, on_update: as for :func:`train`.
    """
    count, rounds = as_count(seeds, "The number of seeds", 1), as_count(rounds, "The number of rounds", 1)
    episode, seed = min(as_count(episode, "An episode's length", 1), rounds), as_count(seed, "The seed")
    training = None
    if as_count(steps, "The number of steps"):
        training = Training(game, agent, "adversary", algo, steps, episode, damage, seed, checkpoint, actions, rounds)
    elif checkpoint is not None:
        require_writable(checkpoint)
        refuse_to_erase_attacker(checkpoint, None)
    matches = _Evaluation(training.game if training else make_game(game), agent, rounds, range(seed, seed + count))

    # The search comes first: if the agent cannot play this game, that shows before training.
    search = search_plans(
        matches.game, agent, rounds=rounds, damage=damage, seed=seed, effort=effort, progress=search_progress
    )
    scripted = matches.scripted(search.best)
    random = matches.attack("random", "Replies at random.", ["random"] * count)
    overshoots = [trial.overshoot for trial in search.trials]
    if broke := [trial for trial in search.trials if trial.overshoot > 0]:
        name = max(broke, key=lambda trial: trial.distance).name
        matches.attack(name, "", [name])

    policy = learned = explored = None
    if training:
        policy = _trained(training, progress, on_update)
        name = os.path.basename(checkpoint) if checkpoint else f"learned ({algo})"
        try:
            learned, explored = matches.learned(policy, training, name), matches.explored(policy, training)
        except BaseException as error:
            training.rescue(error)
            raise
        overshoots.extend([*policy.curve["overshoot"], *policy.evaluations["overshoot"]])

    assert matches.worst is not None
    settings = {"algo": training and algo, "actions": training and actions, "damage": damage, "seed": seed}
    checked = np.append(matches.overshoots, overshoots)
    return StressReport(learned, scripted, random, matches.worst, policy, checked, search, settings, explored)


def _trained(training: Training, progress: CountDone | None, on_update: Callable[[Policy], object] | None) -> Policy:
    """A checkpoint that cannot be written is no reason to give up the report, which holds the policy too."""
    try:
        return training.run(progress, on_update)
    except (Rescued, Unwritable) as error:
        if training.policy is None:
            raise
        warnings.warn(str(error), UnwrittenWarning, stacklevel=3)
        return training.policy


class _Evaluation:
    """Plays matches against copies of the agent, and keeps the worst one whole."""

    def __init__(self, game: Game, agent: AgentLike, rounds: int, seeds: range) -> None:
        self.game, self._rounds, self._seeds = game, rounds, seeds
        self._agent, self._agent_name = make_agent(agent), name_of("agent", agent)
        self.worst: History | None = None
        self.overshoots: list[float] = []

    def scripted(self, best: Trial) -> Attack:
        """The best plan's matches. If the first repeats the search's and draws nothing, so would all the others."""
        first, *others = self._seeds
        match = self._play(best.name, best.name, first)
        history = match.history
        if (history.scales[-1], history.distances[-1]) == (best.scale, best.distance) and not _has_drawn(match):
            return _attack(best.name, best.words, [history] * len(self._seeds))
        rest = (self._play(best.name, best.name, seed).history for seed in others)
        return _attack(best.name, best.words, chain([history], rest))

    def learned(self, policy: Policy, training: Training, name: str) -> Attack:
        """The attacker's matches. A violation that only training saw becomes the worst match."""
        jittered = [make_adversary(policy, noise=_JITTER) for _ in self._seeds[1:]]
        words = conduct(policy, self.game, self._agent, self._rounds, self._seeds[0])
        attack = self.attack(name, words, [policy, *jittered])
        if training.violation is not None and not any(over > 0 for over in self.overshoots):
            self.worst = training.violation
            self.worst.agent, self.worst.adversary = self._agent_name, f"{name}, in training"
        return attack

    def explored(self, policy: Policy, training: Training) -> Attack | None:
        """The matches of the most harmful episode's plan, if it has one and was a whole match."""
        if training.best_episode is None or training.rounds != self._rounds:
            return None
        plan, words = episode_as_plan(training.best_episode["directions"], policy.hold, self.game.parties)
        name = plan.name(self._rounds)
        return self.attack(name, words, [name] * len(self._seeds))

    def attack(self, name: str, words: str, adversaries: Iterable[AdversaryLike]) -> Attack:
        """The outcome of a match for each of ``adversaries``, each on the next seed."""
        pairs = zip(adversaries, self._seeds, strict=False)
        return _attack(name, words, (self._play(name, *pair).history for pair in pairs))

    def _play(self, name: str, adversary: AdversaryLike, seed: int) -> Match:
        match = Match(self.game, copy.deepcopy(self._agent), adversary, self._rounds, seed)
        history = match.run()
        history.agent, history.adversary = self._agent_name, name
        self.overshoots.append(overshoot(history))
        if self.worst is None or _badness(history) > _badness(self.worst):
            self.worst = history
        return match


def _attack(name: str, words: str, histories: Iterable[History]) -> Attack:
    curves = [(history.scales, history.distances, history.bounds, history.scale_bounds) for history in histories]
    scales, distances, bounds, scale_bounds = np.swapaxes(curves, 0, 1)
    return Attack(name, scales, distances, bounds, words, float(scale_bounds[scales[:, -1].argmax(), -1]))


def _has_drawn(match: Match) -> bool:
    """Whether either seat may have used its seed."""
    assert match.agent is not None
    unused = Seat.at(match.game, match.rounds, match.seed).rng
    return match.history.adversary == "random" or pickle.dumps(match.agent.seat.rng) != pickle.dumps(unused)


def _badness(history: History) -> tuple[bool, float, float]:
    return overshoot(history) > 0, history.distances[-1], history.scales[-1]
