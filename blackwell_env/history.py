"""What happened in a match, a row for each round."""

from __future__ import annotations

import os
from array import array
from typing import NamedTuple

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._packing import pack, unpack
from blackwell_env._text import finite
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game

__all__ = ["History", "OracleCalls"]

# A row of the table holds these, and then each party's loss. A bound or proved scale that is absent is nan.
COLUMNS = ("distance", "scale", "bound", "proved_scale", "player_calls", "adversary_calls", "action", "reply")


class OracleCalls(NamedTuple):
    """The agent's calls to each set's approximation oracle. Exact sets are not counted."""

    player: int
    adversary: int


class MoveStore:
    """One seat's distinct moves, each packed and kept once."""

    def __init__(self, dim: int) -> None:
        self.dim = dim
        self.packed: list[bytes] = []
        self._numbers: dict[bytes, int] = {}
        self._latest: tuple[Array | None, int] = None, -1

    def add(self, move: Array) -> int:
        """The number under which ``move`` is kept."""
        if move is not self._latest[0]:
            key = pack(move)
            if key not in self._numbers:
                self.packed.append(key)
                self._numbers[key] = len(self.packed) - 1
            self._latest = move, self._numbers[key]
        return self._latest[1]

    def __getitem__(self, number: int) -> Array:
        return unpack(self.packed[number], self.dim)


class History:
    """The rounds of a match so far. Each array has a row for each round, and is yours to change."""

    def __init__(self, game: Game, agent: str, adversary: str, seed: int, keep_moves: bool = True) -> None:
        self.game, self.agent, self.adversary, self.seed, self.keeps_moves = game, agent, adversary, seed, keep_moves
        self.seconds = 0.0
        """Time spent playing."""
        self._width = len(COLUMNS) + len(game.parties)
        self._table = array("d")
        self._last_moves: tuple[Array, Array] | None = None
        self._moves = {"action": MoveStore(game.player.dim), "reply": MoveStore(game.adversary.dim)}

    def _append(self, figures: tuple[float, ...], action: Array, reply: Array, loss: Array) -> None:
        """Add a round; ``figures`` are the columns before the moves, and ``loss`` has the game's shift in it."""
        moves = (self._moves["action"].add(action), self._moves["reply"].add(reply)) if self.keeps_moves else (-1, -1)
        self._table.fromlist([*figures, *moves, *loss.tolist()])
        self._last_moves = action, reply

    def __len__(self) -> int:
        return len(self._table) // self._width

    def _rows(self) -> Array:
        """A view of the table. No round can be added while it lives, so callers copy what they need."""
        return np.frombuffer(self._table).reshape(-1, self._width)

    def _column(self, name: str) -> Array:
        return self._rows()[:, COLUMNS.index(name)].copy()

    def _moves_of(self, seat: str, rows: slice) -> Array:
        if not self.keeps_moves:
            raise BlackwellError("This history has no moves. Play with Match(..., keep_moves=True) to keep them.")
        store = self._moves[seat]
        numbers = self._rows()[rows, COLUMNS.index(seat)].astype(int).tolist()
        return np.array([store[number] for number in numbers]).reshape(-1, store.dim)

    @property
    def actions(self) -> Array:
        """The player's moves."""
        return self._moves_of("action", slice(None))

    @property
    def replies(self) -> Array:
        """The adversary's moves."""
        return self._moves_of("reply", slice(None))

    def moves(self, t: int) -> tuple[Array, Array]:
        """The action and the reply of round ``t``, counted from 1, without unpacking the other rounds'.

        A match that keeps no moves still has those of its last round.
        """
        if not 1 <= t <= len(self):
            raise BlackwellError(f"There is no round {t}; choose one from 1 to {len(self)}.")
        if t == len(self) and self._last_moves:
            return self._last_moves[0].copy(), self._last_moves[1].copy()
        return self._moves_of("action", slice(t - 1, t))[0], self._moves_of("reply", slice(t - 1, t))[0]

    def _has_moves(self, t: int) -> bool:
        return t > 0 and (self.keeps_moves or (t == len(self) and self._last_moves is not None))

    @property
    def losses(self) -> Array:
        """Each party's loss."""
        return self._rows()[:, len(COLUMNS) :] - self.game.shift

    @property
    def averages(self) -> Array:
        """Each party's average loss so far."""
        totals = self._rows()[:, len(COLUMNS) :].cumsum(axis=0)
        return totals / np.arange(1, len(totals) + 1)[:, None] - self.game.shift

    @property
    def distances(self) -> Array:
        """The distance from the average loss to ``(αS)↓``."""
        return self._column("distance")

    @property
    def scales(self) -> Array:
        """The least β with the average loss in ``(βS)↓``."""
        return self._column("scale")

    @property
    def bounds(self) -> Array:
        """The agent's bound on the distance; nan for an agent without a proof."""
        return self._column("bound")

    @property
    def proved_scales(self) -> Array:
        """The scale β̄ that the agent has proved; nan for an agent that reports none."""
        return self._column("proved_scale")

    @property
    def oracle_calls(self) -> OracleCalls:
        """The agent's oracle calls in all."""
        return OracleCalls(*(int(self._column(f"{seat}_calls").sum()) for seat in OracleCalls._fields))

    def summary(self) -> dict[str, object]:
        """The outcome as plain values that strict JSON can hold. A figure that is absent or infinite is None."""

        def last(name: str) -> float | None:
            return finite(self._column(name)[-1]) if len(self) else None

        return {
            "game": self.game.name,
            "agent": self.agent,
            "adversary": self.adversary,
            "seed": self.seed,
            "rounds": len(self),
            "parties": list(self.game.parties),
            "target": self.game.ceilings().tolist(),
            "average_loss": self.averages[-1].tolist() if len(self) else None,
            **{name: last(name) for name in ("distance", "scale", "bound", "proved_scale")},
            "guaranteed_scale": self.game.guaranteed_scale,
            "seconds": self.seconds,
            "oracle_calls": self.oracle_calls._asdict(),
        }

    # The file formats belong to storage, which builds on this package. These are the only imports that go upward.

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run, with its game, to one file. A failed write leaves an older file whole."""
        from blackwell_env.storage._runs import save_run

        save_run(self, path)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> History:
        """Read a run that :meth:`save` wrote."""
        from blackwell_env.storage._runs import load_run

        return load_run(path)

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write a row for each round."""
        from blackwell_env.storage._runs import export_rounds

        export_rounds(self, path)

    def __repr__(self) -> str:
        return f"<History of {self.game.name}: {self.agent} against {self.adversary}, {len(self)} rounds>"
