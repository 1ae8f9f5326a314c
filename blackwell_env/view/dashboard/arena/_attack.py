"""An attack on one agent: the search over plans, and then an attacker that learns."""

from __future__ import annotations

import importlib.util
from contextlib import suppress
from dataclasses import replace
from typing import Any

from blackwell_env.arena import Policy, search_plans, train
from blackwell_env.arena.attacks._conduct import conduct
from blackwell_env.arena.attacks._meaning import how_learning_did, how_the_agent_did
from blackwell_env.errors import missing_extra
from blackwell_env.game import Game
from blackwell_env.registry import make_adversary
from blackwell_env.view.dashboard._plain import Data, plain, text
from blackwell_env.view.dashboard.arena._run import ArenaRun, Ending, played
from blackwell_env.view.dashboard.play._contestant import own_agent, own_game
from blackwell_env.view.dashboard.play._jobs import JobControl, Stopped
from blackwell_env.view.dashboard.play._setup import Setup, title

STEPS, EPISODE, EFFORT = 20_000, 200, 0.3


def why_no_learning() -> str:
    """The line on how to get reinforcement learning; empty where it is installed."""
    return "" if importlib.util.find_spec("stable_baselines3") else str(missing_extra("This half of the attack", "rl"))


class AttackRun(ArenaRun):
    """Stopping it in training keeps what the attacker has learned by then."""

    def __init__(self, setup: Setup, game: Game) -> None:
        super().__init__(replace(setup, draw=False), game)
        self._stage = "plan"
        self._results: dict[str, Ending] = {}
        self._words: dict[str, str] = {}
        self._policy: Policy | None = None

    def result(self, key: list[str]) -> Ending:
        return self._results[key[0]]

    def _work(self, game: Game) -> None:
        self._search(game)
        if why_no_learning():
            return
        self._stage = "learned"
        with suppress(Stopped):
            self._train(game, self._progress)
        if self._policy is None:
            raise Stopped
        self._progress = JobControl()  # a stop so far was meant for the training
        attacker = make_adversary(self._policy)
        vars(attacker)["screen_name"] = "trained"
        setup, policy = self.setup, self._policy
        words = self._progress.wait_for(lambda: conduct(policy, game, own_agent(setup.agent), setup.rounds, setup.seed))
        self._try(game, attacker, f"{words} It practised for {self._policy.steps:,} rounds.")

    def _search(self, game: Game) -> None:
        setup = self.setup
        self._progress(0, "Searching")
        search = search_plans(
            game, own_agent(setup.agent), rounds=setup.rounds, seed=setup.seed, effort=EFFORT, progress=self._progress
        )
        words = (
            f"{search.best.words} This is the best of {len(search.trials):,} plans, and its name is {search.best.name}."
        )
        self._try(game, search.best.name, words)

    def _train(self, game: Game, progress: JobControl) -> None:
        """An update can take long, so a stop does not wait for it. Training ends unseen when that update does."""

        def updated(policy: Policy) -> bool:
            if not progress.cancelled:
                self._policy = policy
            return progress.cancelled

        agent, own = own_agent(self.setup.agent), own_game(game)
        rounds, seed = self.setup.rounds, self.setup.seed
        lengths: dict[str, Any] = {"steps": STEPS, "rounds": min(EPISODE, rounds), "eval_rounds": rounds}
        progress.wait_for(lambda: train(own, agent, actions="directions", seed=seed, on_update=updated, **lengths))

    def _try(self, game: Game, adversary: object, words: str) -> None:
        result = played(
            replace(self.setup, adversary=adversary), game, lambda _: self._progress(1, "Playing its match")
        )
        self._words[self._stage] = " ".join(filter(None, (words, result.proof, *result.warnings)))
        self._results[self._stage] = result

    def _findings(self) -> Data:
        alpha, results = self.game.guaranteed_scale, dict(self._results)
        return {
            "agent": text(title("agent", self.setup.agent)),
            "stage": self._stage,
            "results": {key: one.data(alpha) | {"words": text(self._words[key])} for key, one in results.items()},
            "worst": max(results, key=lambda key: results[key].scale, default=None),
            "meaning": "" if self.running else self._meaning(results),
            "curve": self._curve(),
            **(self._training() if self.running and self._stage == "learned" else {}),
        }

    def _meaning(self, results: dict[str, Ending]) -> str:
        if not results:
            return ""
        worst = max(results.values(), key=lambda result: result.scale)
        within_bound = not any(result.broke_bound for result in results.values())
        held = how_the_agent_did(worst.scale, worst.scale_bound, self.game.guaranteed_scale, within_bound)
        if self._policy is None or "learned" not in results:
            return held
        return f"{held} {how_learning_did(results['learned'].scale, results['plan'].scale, self._policy)}"

    def _training(self) -> Data:
        if self._policy is None:
            return {"share": None, "line": "Starting to train"}
        return {"share": self._policy.steps / STEPS, "line": f"{self._policy.steps:,} of {STEPS:,} rounds of training"}

    def _curve(self) -> Data:
        """The scale and the agent's bound on it in each match without noise, and the rounds of training by then."""
        if self._policy is None:
            return {"steps": [], "scales": [], "bounds": [], "most": STEPS}
        steps, scales, bounds = (plain(self._policy.evaluations[name]) for name in ("steps", "scale", "scale_bound"))
        return {"steps": steps, "scales": scales, "bounds": bounds, "most": STEPS}
