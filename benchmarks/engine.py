"""What a round costs beside a CartPole step, and beside PPO's own work."""

import time
from collections.abc import Iterator
from typing import Any

import gymnasium

from benchmarks._timing import Row, best_times
from blackwell_env import Match, available, make_game

ROUNDS = 1000


def step_through(env: gymnasium.Env) -> None:
    env.reset(seed=0)
    for step in range(ROUNDS):
        if env.step(step % 2)[2]:
            env.reset()


class Timed(gymnasium.Wrapper):
    seconds = 0.0

    def step(self, action: Any) -> Any:
        return self._timed(super().step, action)

    def reset(self, **options: Any) -> Any:
        return self._timed(super().reset, **options)

    def _timed(self, method: Any, *arguments: Any, **options: Any) -> Any:
        started = time.perf_counter()
        result = method(*arguments, **options)
        self.seconds += time.perf_counter() - started
        return result


def share_of_training() -> float:
    import torch
    from stable_baselines3 import PPO

    torch.set_num_threads(1)
    env = Timed(gymnasium.make("blackwell_env/Adversary-v0", agent="paper"))
    model = PPO("MlpPolicy", env, seed=0)
    (seconds,) = best_times(lambda: model.learn(10_000), repeats=1)
    return env.seconds / seconds


def slowest_pairing() -> tuple[float, str]:
    rates = [
        (ROUNDS / Match(game, agent, adversary, ROUNDS).run().seconds, f"{game.name}, {agent} against {adversary}")
        for game in map(make_game, available("game"))
        for agent in ("paper", "tight")
        for adversary in available("adversary")
    ]
    return min(rates)


def measure() -> Iterator[Row]:
    game, cartpole = make_game(), gymnasium.make("CartPole-v1")
    match, steps, wrapped = best_times(
        lambda: Match(game, "paper", "greedy", ROUNDS).run(),
        lambda: step_through(cartpole.unwrapped),
        lambda: step_through(cartpole),
        repeats=30,
    )
    measured = (
        f"{match / steps:.1f} steps ({1e6 * match / ROUNDS:.0f} and {1e6 * steps / ROUNDS:.1f} µs); "
        f"{match / wrapped:.1f} with gymnasium's usual wrappers"
    )
    yield "a round of the default match, in raw CartPole-v1 steps", measured, "at most 5", match <= 5 * steps
    share = share_of_training()
    yield "`Adversary-v0` against `paper`, its share of PPO's training", f"{share:.0%}", "under 50%", share < 0.5
    rate, who = slowest_pairing()
    yield (
        "slowest default game, `paper` or `tight`, any adversary",
        f"{rate:,.0f} rounds a second ({who})",
        "100",
        rate >= 100,
    )
