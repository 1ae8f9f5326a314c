"""What all the environments share: starting a match, and turning its rounds into rewards."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from blackwell_env._base.arrays import Array, as_count
from blackwell_env.envs._codec import Codec, Observation
from blackwell_env.envs._encoding import ACTIONS, SeatEncoding
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.round import Round
from blackwell_env.strategy import Adversary, Agent
from blackwell_env.typing import MoveLike

Reward: TypeAlias = float | NDArray[np.float32]
Info: TypeAlias = dict[str, Any]

DAMAGES = ("scale", "distance")
METADATA = {"render_modes": ["rgb_array"], "render_fps": 15}
# A loss where the ceiling is 0 has infinite scale, which no learner can digest.
HIGHEST_SCALE = 1000.0


@dataclass
class EpisodeOptions:
    """The options that every environment takes."""

    rounds: int
    actions: str = "scores"
    damage: str = "scale"
    vector_reward: bool = False
    render_mode: str | None = None
    draw: bool = False
    confidence: float = 0.95
    hold: int = 1
    exposure: bool = False

    def __post_init__(self) -> None:
        self.rounds = as_count(self.rounds, "The number of rounds", 1)
        self.hold = as_count(self.hold, "The number of rounds to hold an action", 1)
        if self.actions not in ACTIONS:
            raise unknown_name("kind of action", self.actions, ACTIONS)
        if self.damage not in DAMAGES:
            raise unknown_name("damage", self.damage, DAMAGES)
        if self.render_mode not in (None, "rgb_array"):
            raise unknown_name("render mode", self.render_mode, ["rgb_array"])


class Episodes:
    """One match after another on the same game, with ``seats`` played from outside."""

    def __init__(self, game: Game, seats: Sequence[str], rules: EpisodeOptions, simultaneous: bool = False) -> None:
        self.game, self.rules = game, rules
        self.codecs: dict[str, Codec] = {}
        for seat in seats:
            exposure = bool(rules.exposure) and seat == "adversary"
            layout = SeatEncoding(seat, rules.actions, game.name, game.loss.shape, simultaneous, rules.hold, exposure)
            self.codecs[seat] = Codec(game, layout)
        self._match: Match | None = None
        self.answered: Array | None = None
        """The player's action in the latest round, as the adversary saw it."""

    @property
    def match(self) -> Match:
        if self._match is None:
            raise BlackwellError("No episode has started. Call reset() first.")
        return self._match

    def start(self, agent: Agent | None, adversary: Adversary | None, seed: int) -> Info:
        """Begin a match. The info is that of a round 0 without a loss."""
        rules = self.rules
        self._match = Match(
            self.game, agent, adversary, rules.rounds, seed, draw=rules.draw, confidence=rules.confidence
        )
        self._paid = 0.0
        for codec in self.codecs.values():
            codec.restart()
        parties, action, reply = self.game.loss.shape
        lengths = {"loss": parties, "average": parties, "action": action, "reply": reply}
        vectors = {name: np.zeros(length) for name, length in lengths.items()}
        return {"t": 0, "distance": 0.0, "scale": 0.0, "bound": math.inf} | vectors

    def commit(self, action: MoveLike) -> None:
        """Make the player's move, from an element of its action space."""
        move = self.codecs["player"].move(action)
        self.match.commit(move)
        self._held = move

    def finish(self, action: MoveLike | None = None) -> tuple[Reward, Info]:
        """Play a step's rounds, with the adversary's ``action`` if that seat is played from outside, for its reward."""
        match = self.match
        rounds = [self._round(action)]
        while match.t % self.rules.hold and not match.done:
            if "player" in self.codecs:
                match.commit(self._held)
            rounds.append(self._round(action))
        played = rounds[-1]
        info = {name: getattr(played, name) for name in ("t", "loss", "average", "distance", "scale")}
        # Recorders and vector environments stack each key's values, which they cannot do with None among them.
        info["bound"] = math.inf if played.bound is None else float(played.bound)
        info |= {"action": played.action.copy(), "reply": played.reply.copy()}
        if self.rules.vector_reward:
            return np.sum([each.loss for each in rounds], axis=0).astype(np.float32), info
        # Weighed by t/T, each round's reward has about the same size, and all add up to the damage at the end.
        damage = min(played.scale, HIGHEST_SCALE) if self.rules.damage == "scale" else played.distance
        before, self._paid = self._paid, damage * played.t / (match.rounds or 1)
        return self._paid - before, info

    def _round(self, action: MoveLike | None) -> Round:
        self.answered = self.match.action
        return self.match.step(None if action is None else self.codecs["adversary"].move(action, self.answered))

    def observe(self, seat: str, other_move: Array | None) -> Observation:
        return self.codecs[seat].observe(other_move, self.match.position, self.match.rounds)

    def reward_space(self, seat: str) -> spaces.Box:
        """Bounds on the loss vector of a step, which is negated for the player."""
        game = self.game
        losses = np.array([np.zeros(len(game.parties)), game.loss(game.player.ceilings, game.adversary.ceilings)])
        ends = (-1 if seat == "player" else 1) * (losses - game.shift)
        ends = np.concatenate((ends, self.rules.hold * ends))  # an episode's last step may have a single round
        margin = 1e-5 * np.abs(ends).max()  # for float32, and for moves that are legal up to rounding
        return spaces.Box(
            (ends.min(axis=0) - margin).astype(np.float32), (ends.max(axis=0) + margin).astype(np.float32)
        )

    def render(self) -> np.ndarray | None:
        if self.rules.render_mode is None:
            return None
        from blackwell_env.view.figures import rgb_array

        return rgb_array(self.match.history)
