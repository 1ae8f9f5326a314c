"""Proofs that cover a whole cell of directions.

Give each corner ``w_a`` of a cell an action ``x_a`` and a point ``p_a`` of S, and answer ``w = Σ μ_a w_a`` with
``x = Σ μ_a x_a``. Then ``⟨w, ℓ(x, y) − β Σ μ_a p_a⟩`` is a quadratic form in ``μ ≥ 0``, so it is at most 0 on the whole
cell if each of its coefficients is, for every ``y``: one condition for each pair of corners. The error shrinks with the
square of the cell's width, which lets targets with no room to spare be proved. One fixed mixture is the plainest
such proof: one action and one point, with a condition for each corner.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import ratios_to
from blackwell_env.convex import ConvexSet
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._search import Search
from blackwell_env.solver._task import Candidate, Task

# A cell's LP has a row for each pair of corners and reply, so it gets few atoms, but whole actions among them.
_MOST_ATOMS = 16
# The sizes of a cell's LP, and of the products that check its pairs, beyond which one cell takes seconds.
_MOST_PAYOFFS, _MOST_PRODUCTS = 1_000_000, 300_000_000


@dataclass(frozen=True, eq=False)
class Cell:
    """A simplex of directions, in all of which ``bound`` times the target is approachable."""

    corners: Array
    """One a row."""
    bound: float
    rows: Array
    values: Array
    """The proof holds for every box ``u`` with ``rows @ u ≥ values``."""

    @staticmethod
    def unproved(corners: Array) -> Cell:
        return Cell(corners, math.inf, corners, np.full(len(corners), math.inf))

    def aimed_at(self, box: Array) -> Cell:
        """The same proof, for another target."""
        return replace(self, bound=float(ratios_to(self.values, self.rows @ box).max()))


class Prover:
    """Finds better proofs for cells. Each method returns the cell with the better of its proof and the new one."""

    def __init__(self, game: Game, effort: Effort, single: Search) -> None:
        self.target: ConvexSet = game.target
        self._single, self._paired = single, Search(game.player, game.adversary, game.loss, effort, _MOST_ATOMS)
        d, _, m = game.loss.shape
        self.can_interpolate = d**3 * (d + 1) / 2 * max(m, d) <= _MOST_PRODUCTS
        self._parties = d

    @property
    def _can_tune(self) -> bool:
        """Whether an LP can choose the corners' actions together."""
        pool, d = self._paired.pool, self._parties
        atoms = len(pool.atoms) if pool.has_all_atoms else _MOST_ATOMS + 2 * d
        return d**2 * (d + 1) / 2 * atoms * max(len(pool.generators), d) <= _MOST_PAYOFFS

    def by_one_action(self, cell: Cell, goal: float, most_steps: int) -> Cell:
        point = np.asarray(self.target.maximize(cell.corners.mean(axis=0)))
        return self._proved(cell, self._single, cell.corners[:, None], point[None], goal, most_steps)

    def by_interpolation(self, cell: Cell, goal: float, actions: Array) -> Cell:
        """``actions`` has one for each corner. One LP mixes them anew, since each was chosen for its corner alone."""
        corners, d = cell.corners, self._parties
        points = np.array([self.target.maximize(w + 1e-9 * corners.mean(axis=0)) for w in corners])
        a, b = np.triu_indices(d)
        conditions = np.zeros((a.size, d, d))
        conditions[np.arange(a.size), b] += corners[a]
        conditions[np.arange(a.size), a] += corners[b]
        return self._proved(cell, self._paired, conditions, points, goal, int(self._can_tune), actions)

    @staticmethod
    def _proved(
        cell: Cell,
        search: Search,
        conditions: Array,
        points: Array,
        goal: float,
        most_steps: int,
        start: Array | None = None,
    ) -> Cell:
        allowed = np.einsum("rgd,gd->r", conditions, points)
        conditions = conditions / np.where(allowed > 0, allowed, 1)[:, None, None]
        search.pool.prune()
        goal = goal / (1 + 1e-8) if allowed.all() else 0.0
        task = search.solve(conditions, goal, most_steps, start=start)
        proof = task.proved if allowed.all() else _sparing(task, allowed == 0)
        worst = np.array(proof.worst)
        bound = float(np.where((allowed > 0) | (worst <= 0), worst, math.inf).max())
        if bound > cell.bound:
            return cell
        return Cell(cell.corners, bound, conditions.sum(axis=1), worst)


def _sparing(task: Task, strict: np.ndarray) -> Candidate:
    """The LP trades a little of the loss that must be 0 for less of the others. Drop the atoms that let any in."""
    harmless = task.pool.payoffs(task.conditions[strict]).max(axis=(2, 3), initial=0) == 0
    weights = task.proved.weights * harmless[: len(task.proved.weights)]
    if not weights.any(axis=0).all():
        return task.proved
    again = Task(task.pool, task.conditions, 0.0, math.inf, task.effort)
    again.try_actions(weights / weights.sum(axis=0), rigorous=True)
    return again.proved
