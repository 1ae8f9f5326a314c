"""An agent in the other seat."""

from __future__ import annotations

import numpy as np

from blackwell_env import Adversary, BlackwellError, Position, make_agent, make_game
from blackwell_env.toolkit import Array
from blackwell_env.typing import AgentLike, GameLike


class SecondPlayer(Adversary):
    """Lets two agents play each other: ``agent`` plays its own ``game``, whose replies are the other's moves.

    It does not look at the action before it has chosen, so the two move at the same time.
    """

    def __init__(self, game: GameLike, agent: AgentLike = "tight") -> None:
        self.own_game, self.agent = make_game(game), make_agent(agent)

    def start(self) -> None:
        own, wanted = self.own_game.loss.shape[1:], self.game.loss.shape[:0:-1]
        if own != wanted:
            raise BlackwellError(
                f"The second player's game has {own[0]} rows and {own[1]} columns, and needs {wanted[0]} and "
                f"{wanted[1]}. Its rows are its own moves, so give its table transposed."
            )
        self.agent.reset(self.own_game, self.rounds, int(self.rng.integers(2**32)))

    def reply(self, action: Array, position: Position) -> Array:
        move = np.array(self.agent.act())
        self.agent.observe(action)
        return move
