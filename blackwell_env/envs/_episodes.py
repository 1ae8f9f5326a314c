"""What the three environments share: starting a match, and turning its rounds into rewards."""

from __future__ import annotations

from typing import Any

import numpy as np
from gymnasium import spaces

from blackwell_env._arrays import as_count
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.registry import make_game

METADATA = {"render_modes": ["rgb_array"], "render_fps": 15}
# A loss where the ceiling is 0 has infinite scale, which no learner can digest.
HIGHEST_SCALE = 1000.0


class Episodes:
    """One match after another on the same game."""

    def __init__(
        self, game: Game | str, rounds: int, damage: str, vector_reward: bool, render_mode: str | None
    ) -> None:
        if damage not in ("scale", "distance"):
            raise unknown_name("damage", damage, ("scale", "distance"))
        if render_mode not in (None, "rgb_array"):
            raise unknown_name("render mode", render_mode, ["rgb_array"])
        self.rounds = as_count(rounds, "The number of rounds", 1)
        self.game = make_game(game)
        self._damage, self._vector, self._render_mode = damage, vector_reward, render_mode
        self._match: Match | None = None

    @property
    def match(self) -> Match:
        if self._match is None:
            raise BlackwellError("No episode has started. Call reset() first.")
        return self._match

    def start(self, agent: Any, adversary: Any, seed: int) -> None:
        self._match = Match(self.game, agent, adversary, self.rounds, seed)
        self._paid = 0.0

    def play(self, reply: Any = None) -> tuple[Any, dict[str, Any]]:
        """Finish a round, and return the adversary's reward and the info."""
        played = self.match.step(reply)
        info = {name: getattr(played, name) for name in ("t", "loss", "average", "distance", "scale", "bound")}
        info |= {"action": played.action.copy(), "reply": played.reply.copy()}
        if self._vector:
            return played.loss.astype(np.float32), info
        # Weighed by t/T, each round's reward has about the same size, and all add up to the damage at the end.
        damage = min(played.scale, HIGHEST_SCALE) if self._damage == "scale" else played.distance
        before, self._paid = self._paid, damage * played.t / self.rounds
        return self._paid - before, info

    def reward_space(self, sign: int) -> spaces.Box:
        """Bounds on ``sign`` times the loss vector."""
        game = self.game
        ends = sign * (
            np.array([np.zeros(len(game.parties)), game.loss(game.player.ceilings, game.adversary.ceilings)])
            - game.shift
        )
        margin = 1e-5 * np.abs(ends).max()  # for float32, and for moves that are legal up to rounding
        return spaces.Box(
            (ends.min(axis=0) - margin).astype(np.float32), (ends.max(axis=0) + margin).astype(np.float32)
        )

    def render(self) -> np.ndarray | None:
        if self._render_mode is None:
            return None
        from blackwell_env.view._export import rgb_array

        return rgb_array(self.match.history)
