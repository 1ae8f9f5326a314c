"""What happened in a match, a row for each round."""

from __future__ import annotations

import os
from array import array
from contextlib import suppress
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from blackwell_env._base.arrays import Array, first
from blackwell_env._base.text import finite
from blackwell_env.errors import BlackwellError, Witness
from blackwell_env.game import Game
from blackwell_env.history._moves import MOST_SOLUTIONS, MixtureStore, MoveStore, Solutions
from blackwell_env.history._warnings import breach_warning, unforeseen_warning
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import Reasoning

__all__ = ["History", "OracleCalls", "Solutions"]

FIGURES = ("distance", "scale", "bound", "proved_scale", "scale_bound")
CALLS = ("player_calls", "adversary_calls")
MOVES = ("action", "reply", "committed")
REASONS = ("level", "slack", "steps", "free")
# A row of the table holds these, then each party's loss, then each party's entry of w. What is absent is nan.
COLUMNS = (*FIGURES, "unforeseen", "severity", *CALLS, *REASONS, *MOVES)

# Decomposing a point takes time and memory that grow with the square of its length.
_MOST_DECOMPOSED = 1000


class OracleCalls(NamedTuple):
    """The agent's calls to each set's approximation oracle. Exact sets are not counted."""

    player: int
    adversary: int


class History:
    """The rounds of a match so far. Each array has a row for each round, and is yours to change.

    Methods that take a round count from 1, and are quick however long the history is.
    """

    def __init__(self, game: Game, agent: str, adversary: str, seed: int, keep_moves: bool = True) -> None:
        self.game, self.agent, self.adversary, self.seed, self.keeps_moves = game, agent, adversary, seed, keep_moves
        self.seconds = 0.0
        """Time spent playing."""
        self.confidence: float | None = None
        """In drawn play, the probability with which the bounds hold in all rounds at once."""
        self.witness: Witness | None = None
        """The proof that the target is not approachable, if the agent found one and played on."""
        self.has_reasons = True
        """False for a run that was saved in format 1, which kept none."""
        self._dates: tuple[str, ...] = ()
        parties = len(game.parties)
        self._width = len(COLUMNS) + 2 * parties
        self._losses, self._directions = slice(len(COLUMNS), -parties), slice(-parties, None)
        self._no_direction = [nan] * parties
        self._table, self._totals = array("d"), array("d")
        self._last_moves: tuple[Array, Array, Array] | None = None
        self._moves = {"action": MoveStore(game.player.dim), "reply": MoveStore(game.adversary.dim)}
        self._mixtures = MixtureStore(self._moves["action"])

    def _append(
        self, row: list[Any], moves: tuple[Array, Array, Array], mixture: Mixture | None, loss: Array, why: Reasoning
    ) -> None:
        """Add a round. ``row`` has its figures and calls, ``moves`` follows MOVES, and ``loss`` has the shift in it."""
        w, level, slack, _, _, steps = why
        row = [nan if figure is None else figure for figure in (*row, level, slack, steps, why.free)]
        if self.keeps_moves:
            actions, (action, reply, committed) = self._moves["action"], moves
            number = actions.add(committed)
            if mixture is not None and number not in self._mixtures.starts and len(mixture) > 1:
                self._mixtures.add(number, mixture)
            row += number if action is committed else actions.add(action), self._moves["reply"].add(reply), number
        else:
            row += -1, -1, -1
        row += loss.tolist()
        try:
            row += self._no_direction if w is None else w.tolist()
            if len(row) != self._width:
                raise TypeError
            self._table.fromlist(row)
        except (AttributeError, TypeError):
            self._table.fromlist(self._with_odd_reasons(row, w))
        self._last_moves = moves

    def _with_odd_reasons(self, row: list[float], w: object) -> list[float]:
        """An agent's reasons have no effect on play, so what is no number is kept as absent and not refused."""
        listed = isinstance(w, list | tuple) and len(w) == len(self._no_direction)
        cells = [*row[: self._losses.start + len(self._no_direction)], *(w if listed else self._no_direction)]  # type: ignore[misc]
        return [float(cell) if isinstance(cell, int | float | np.number) else nan for cell in cells]

    def __len__(self) -> int:
        return len(self._table) // self._width

    @property
    def dates(self) -> tuple[str, ...]:
        """Each round's date, if the replies came from a file with dates; otherwise empty. A later round has ""."""
        return self._dates and self._dates[: len(self)] + ("",) * (len(self) - len(self._dates))

    def _rows(self) -> Array:
        """A view of the table. No round can be added while it lives, so callers copy what they need."""
        return np.frombuffer(self._table).reshape(-1, self._width)

    def _column(self, name: str) -> Array:
        return self._rows()[:, COLUMNS.index(name)].copy()

    def _row(self, t: int) -> dict[str, float]:
        if not 1 <= t <= len(self):
            raise self._no_round(t)
        return dict(zip(COLUMNS, self._rows()[t - 1].tolist(), strict=False))

    def _positions(self, rounds: ArrayLike) -> np.ndarray:
        positions = np.asarray(rounds, np.int64).reshape(-1) - 1
        if (at := first((positions < 0) | (positions >= len(self)))) is not None:
            raise self._no_round(positions[at] + 1)
        return positions

    def _no_round(self, t: int) -> BlackwellError:
        return BlackwellError(f"There is no round {t}; choose one from 1 to {len(self)}.")

    def _moves_of(self, column: str, rows: slice) -> Array:
        if not self.keeps_moves:
            raise BlackwellError("This history has no moves. Play with Match(..., keep_moves=True) to keep them.")
        store = self._moves["reply" if column == "reply" else "action"]
        numbers = self._rows()[rows, COLUMNS.index(column)].astype(int).tolist()
        return np.array([store[number] for number in numbers]).reshape(-1, store.dim)

    def _move(self, column: str, t: int) -> Array:
        if not 1 <= t <= len(self):
            raise self._no_round(t)
        if t == len(self) and self._last_moves:
            return self._last_moves[MOVES.index(column)].copy()
        return self._moves_of(column, slice(t - 1, t))[0]

    @property
    def draw(self) -> bool:
        """Whether one real solution was drawn from the action in each round."""
        return self.confidence is not None

    @property
    def actions(self) -> Array:
        """The player's moves; in drawn play, the solutions that were drawn."""
        return self._moves_of("action", slice(None))

    @property
    def replies(self) -> Array:
        """The adversary's moves."""
        return self._moves_of("reply", slice(None))

    def moves(self, t: int) -> tuple[Array, Array]:
        """The action and the reply of round ``t``, counted from 1, without unpacking the other rounds'.

        A match that keeps no moves still has those of its last round.
        """
        return self._move("action", t), self._move("reply", t)

    def committed(self, t: int) -> Array:
        """The point that the adversary saw in round ``t``. Unless the play is drawn, it is the action."""
        return self._move("committed", t)

    def solutions(self, t: int) -> Solutions:
        """The real solutions that the point of round ``t`` mixes. A point whose solutions are unknown counts as one."""
        if kept := self._mixtures.get(int(self._row(t)["committed"])):
            return kept
        moves, point = self.game.player, self.committed(t)
        mixture = Mixture.pure(point)
        if moves.dim <= _MOST_DECOMPOSED:
            with suppress(BlackwellError):  # a saved run holds no code, so a user's own set cannot split a point
                mixture = moves.decompose(point)
        return Solutions(len(mixture), mixture.heaviest(MOST_SOLUTIONS))

    def _has_moves(self, t: int) -> bool:
        return t > 0 and (self.keeps_moves or (t == len(self) and self._last_moves is not None))

    @property
    def losses(self) -> Array:
        """Each party's loss."""
        return self._rows()[:, self._losses] - self.game.shift

    @property
    def averages(self) -> Array:
        """Each party's average loss so far."""
        totals = self._rows()[:, self._losses].cumsum(axis=0)
        return totals / np.arange(1, len(totals) + 1)[:, None] - self.game.shift

    def averages_at(self, rounds: ArrayLike) -> Array:
        """The average loss after each of some rounds."""
        positions, parties = self._positions(rounds), len(self.game.parties)
        # The running totals are made when first asked for, and then only extended.
        if (known := len(self._totals) // parties) < len(self):
            steps = np.vstack((self._totals[-parties:] or np.zeros(parties), self._rows()[known:, self._losses]))
            self._totals.frombytes(steps.cumsum(axis=0)[1:].tobytes())
        totals = np.frombuffer(self._totals).reshape(-1, parties)[positions]
        return totals / (positions[:, None] + 1) - self.game.shift

    def figures_at(self, rounds: ArrayLike) -> Array:
        """The distance, the scale and the bound after each of some rounds."""
        positions = self._positions(rounds)
        return self._rows()[positions, :3]

    @property
    def distances(self) -> Array:
        """The distance from the average loss to ``(αS)↓``."""
        return self._column("distance")

    @property
    def scales(self) -> Array:
        """The least β with the average loss in ``(βS)↓``."""
        return self._column("scale")

    @property
    def scores(self) -> dict[str, float]:
        """The game's own figure after the last round by its name, such as "swap regret"; empty if it has none."""
        score = self.game.about.display and self.game.about.display.score
        return {score.name: score.of(self.averages_at([len(self)])[0])} if score and len(self) else {}

    @property
    def bounds(self) -> Array:
        """The agent's bound on the distance; nan for an agent without a proof."""
        return self._column("bound")

    @property
    def scale_bounds(self) -> Array:
        """The agent's bound on the scale; nan for an agent that gives none."""
        return self._column("scale_bound")

    @property
    def unforeseen(self) -> NDArray[np.bool_]:
        """Whether the reply lay outside the adversary's set."""
        return self._column("unforeseen") == 1

    @property
    def severities(self) -> Array:
        """For an unforeseen day of a game with a past, the least multiple of past days that covers it; else nan."""
        return self._column("severity")

    @property
    def warnings(self) -> tuple[str, ...]:
        """A few sentences for each premise that did not hold: unforeseen replies, and a figure above its bound."""
        return tuple(filter(None, (unforeseen_warning(self), breach_warning(self))))

    @property
    def proved_scales(self) -> Array:
        """The β̄ ≤ α for which the bound holds for ``(β̄S)↓`` too; nan for an agent that reports none."""
        return self._column("proved_scale")

    @property
    def oracle_calls(self) -> OracleCalls:
        """The agent's oracle calls in all."""
        return OracleCalls(*(int(self._column(name).sum()) for name in CALLS))

    def calls(self, t: int) -> OracleCalls:
        """The agent's oracle calls in round ``t``."""
        row = self._row(t)
        return OracleCalls(*(int(row[name]) for name in CALLS))

    @property
    def directions(self) -> Array:
        """The ``w`` by which the agent weighed the losses; nan for an agent that gives none."""
        return self._rows()[:, self._directions].copy()

    @property
    def levels(self) -> Array:
        """Where the half-space that the agent aimed at ended, with the game's shift in it; or nan."""
        return self._column("level")

    @property
    def slacks(self) -> Array:
        """How far the agent's certified value was above the level; or nan."""
        return self._column("slack")

    def reasoning(self, t: int) -> Reasoning | None:
        """The agent's reasons in round ``t``, without the infeasible point. None if the run has no reasons."""
        row = {name: None if isnan(value) else value for name, value in self._row(t).items()}
        if not self.has_reasons:
            return None
        w = self._rows()[t - 1, self._directions].copy()
        steps = int(finite(row["steps"]) or 0)
        why = Reasoning(None if np.isnan(w).any() else w, row["level"], row["slack"], None, row["proved_scale"], steps)
        return why.as_free() if row["free"] else why

    def summary(self) -> dict[str, object]:
        """The outcome as plain values that strict JSON can hold. A figure that is absent or infinite is None.

        ``draw`` and ``confidence`` are there only after drawn play, and ``witness`` only if there is one.
        """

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
            **{name: last(name) for name in FIGURES},
            "unforeseen": int(self.unforeseen.sum()),
            "severity": finite(np.fmax.reduce(self.severities, initial=nan)),
            "warnings": list(self.warnings),
            "guaranteed_scale": self.game.guaranteed_scale,
            "seconds": self.seconds,
            "oracle_calls": self.oracle_calls._asdict(),
            **{name.replace(" ", "_"): value for name, value in self.scores.items()},
            **({"draw": True, "confidence": self.confidence} if self.draw else {}),
            **({"witness": _plain_witness(self.witness)} if self.witness else {}),
        }

    # The file formats belong to storage, which builds on this package. These are the only imports that go upward.

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run, with its game, to one file. A failed write leaves an older file whole."""
        from blackwell_env.storage._runs import save_run

        save_run(self, path)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> History:
        """Read a run that :meth:`save` wrote, or the recorded days of a rota."""
        from blackwell_env.storage._rotas import load_history

        return load_history(path)

    def to_csv(self, path: str | os.PathLike[str], *, solutions: bool | None = None) -> None:
        """Write a row for each round, as CSV or to a name that ends in .xlsx.

        ``solutions`` adds both moves by their labels, by default after drawn play.
        """
        from blackwell_env.storage._rounds import export_rounds

        export_rounds(self, path, self.draw and self.keeps_moves if solutions is None else solutions)

    def __repr__(self) -> str:
        return f"<History of {self.game.name}: {self.agent} against {self.adversary}, {len(self)} rounds>"


def _plain_witness(witness: Witness) -> dict[str, object]:
    return {name: np.asarray(value).tolist() for name, value in vars(witness).items()}
