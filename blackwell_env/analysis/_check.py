"""Is the target approachable?"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from blackwell_env._arrays import Array, as_number
from blackwell_env._text import finite
from blackwell_env.analysis._bracket import ROUNDING, bracket
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import RAISE_THE_TARGET, Witness, unshifted, witness_for
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.sets import OracleSet
from blackwell_env.solver._effort import Effort


@dataclass(frozen=True, eq=False)
class Report:
    """What :func:`check` found. ``str(report)`` says it in words."""

    game: Game
    verdict: str
    """"approachable", "not approachable" or "undecided"."""
    scale_low: float
    scale_high: float
    """The least approachable scale of the target lies between the two."""
    trivial: bool
    """Whether it is proved that no play can leave ``(αS)↓``."""
    witness: Witness | None
    """The proof of "not approachable"."""
    assumptions: tuple[str, ...]
    """The paper's assumptions, and on what each rests."""
    advice: tuple[str, ...]
    """Why the verdict is what it is, and what to change."""

    def summary(self) -> dict[str, object]:
        """The report as plain values that strict JSON can hold. An infinite scale is None."""
        witness = self.witness
        return {
            "game": self.game.name,
            "verdict": self.verdict,
            "parties": list(self.game.parties),
            "target": self.game.ceilings().tolist(),
            "scale_low": finite(self.scale_low),
            "scale_high": finite(self.scale_high),
            "guaranteed_scale": self.game.guaranteed_scale,
            "trivial": self.trivial,
            "witness": witness
            and {
                "direction": witness.direction.tolist(),
                "reply": witness.reply.tolist(),
                "forced": witness.forced,
                "allowed": witness.allowed,
                "explanation": witness.explain(self.game.parties),
            },
            "assumptions": list(self.assumptions),
            "advice": list(self.advice),
        }

    def __str__(self) -> str:
        least = f"The least approachable scale of the target is between {self.scale_low:.5g} and {self.scale_high:.5g}."
        return "\n".join((f"{self.verdict.capitalize()}. {least}", *self.advice))


def check(
    game: Game | str = DEFAULT_GAME,
    seconds: float = 30.0,
    precision: float = 0.005,
    progress: Callable[[float, float, float], None] | None = None,
) -> Report:
    """Prove the target approachable or not, and bracket its least approachable scale.

    Args:
        seconds: the time budget. The bracket is true whenever it ends. A call to a user's own solver is not cut short.
        precision: stop once there is a verdict and the bracket is this narrow, relative to its lower end.
        progress: called now and then with the share of the time used and the bracket so far.
    """
    game = make_game(game)
    effort = Effort(seconds=as_number(seconds, "The time budget", positive=True))
    trivial = _is_trivial(game, effort)
    found = bracket(
        game,
        effort,
        as_number(precision, "The precision", positive=True),
        decide=True,
        progress=progress,
    )
    hardest = found.hardest
    witness = witness_for(hardest.direction, hardest.reply, hardest.forced, hardest.allowed)
    if witness:
        witness = unshifted(witness, game.shift)
        verdict, advice = "not approachable", [witness.explain(game.parties), RAISE_THE_TARGET]
    elif found.high <= 1 + ROUNDING:
        verdict, advice = "approachable", [f"The proof covers every direction, in {found.cells} cell(s)."]
    else:
        remedy = "Allow more seconds" if effort.used >= 1 else "These oracles prove no more; give an exact solver"
        verdict, advice = "undecided", [f"{remedy}, or raise the target by the factor {found.high:.5g}."]
    if trivial:
        advice.append(
            f"The game is trivial: no play can leave the target scaled by {game.guaranteed_scale:.4g}, so every "
            "distance is 0. Compare agents by their scale, or lower the target, make the priorities uneven, or use "
            "`--oracle exact`."
        )
    return Report(game, verdict, found.low, found.high, trivial, witness, _assumptions(game), tuple(advice))


def is_trivial(game: Game) -> bool:
    """Whether it is proved, by a few calls to the adversary's oracle, that no play can leave ``(αS)↓``."""
    return _is_trivial(game, Effort(work=1e5))


def _is_trivial(game: Game, effort: Effort) -> bool:
    corners, replies = game.player._corners(), game.adversary._corners()
    for action in game.player.ceilings[None] if corners is None else corners:
        outcomes = game.loss.given_action(action)
        if replies is not None:
            losses = replies @ outcomes.T
        else:
            losses = np.array([[_most(game.adversary, gains) for gains in outcomes]])
            found = np.array([game.adversary.support(gains) for gains in outcomes])
            if _inside(game, found) and not _inside(game, losses[0]):
                exact = (effort.solve_exactly(game.adversary, gains) for gains in outcomes)
                losses = np.minimum(losses, [answer.bound if answer else math.inf for answer in exact])
        if not all(_inside(game, loss) for loss in losses):
            return False
    return True


def _most(replies: ConvexSet, gains: Array) -> float:
    return min(replies.support(gains) / replies.ratio, float(gains @ replies.ceilings))


def _inside(game: Game, loss: Array) -> bool:
    return game.target.scale(loss) <= game.guaranteed_scale * (1 + 1e-12)


def _assumptions(game: Game) -> tuple[str, ...]:
    """Game has refused whatever breaks an assumption that can be tested, so this says what each one rests on."""
    lines = ["Losses are finite and not negative" + (", after a shift." if game.shift.any() else ".")]
    for seat, moves in (("player", game.player), ("adversary", game.adversary)):
        if isinstance(moves, OracleSet):
            lines.append(
                f"The {seat}'s oracle declares ratio {moves.ratio:.4g}, which is taken on trust. "
                f"Its answers are checked: not negative, and within radius {moves.radius:.4g}."
            )
        else:
            lines.append(f"The {seat}'s set, {moves!r}, is exact, compact and not negative.")
    return (*lines, "The target is compact and not negative.")
