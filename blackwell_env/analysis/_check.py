"""Is the target approachable?"""

from __future__ import annotations

import math
from dataclasses import dataclass

from blackwell_env._base.arrays import as_number
from blackwell_env._base.text import finite
from blackwell_env.analysis._bracket import Bracket, BracketProgress, bracket
from blackwell_env.analysis._resolution import Resolution
from blackwell_env.analysis._trivial import proved_trivial
from blackwell_env.display._scale import scale_note
from blackwell_env.errors import RAISE_THE_TARGET, WITNESS_MARGIN, Contradiction, Witness, unshifted
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.sets import OracleSet
from blackwell_env.solver._effort import Effort
from blackwell_env.typing import GameLike


@dataclass(frozen=True, eq=False)
class Report:
    """What :func:`check` found. ``str(report)`` says it in words."""

    game: Game
    verdict: str
    """"approachable", "not approachable" or "undecided"."""
    scale_low: float
    """The least approachable scale of the target is at least this."""
    scale_high: float
    """It is at most this."""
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
        if self.scale_low == math.inf:
            least = "No multiple of the target is approachable."
        return "\n".join((f"{self.verdict.capitalize()}. {least}", *self.advice))


def check(
    game: GameLike = DEFAULT_GAME,
    seconds: float = 30.0,
    precision: float = 0.005,
    progress: BracketProgress | None = None,
) -> Report:
    """Prove the target approachable or not, and bracket its least approachable scale.

    The question is about ``S↓``, the target with everything below it, which is what a list of ceilings means. Whether
    the average can be kept in S itself is another question, and is not decided.

    Args:
        seconds: the time budget. The bracket is true whenever it ends. A call to a user's own solver is not cut short.
        precision: stop once there is a verdict and the bracket is this narrow, relative to its lower end.
        progress: called now and then with the share of the time used and the bracket so far.
    """
    game = make_game(game)
    seconds = as_number(seconds, "The time budget", positive=True)
    precision, effort = as_number(precision, "The precision", positive=True), Effort(seconds=seconds)
    try:
        trivial = proved_trivial(game, Effort(seconds=seconds / 4, exact_solvers=True))
        found = bracket(game, effort, precision, decide=True, progress=progress)
    except Contradiction as error:
        return Report(game, "undecided", 0.0, math.inf, False, None, _assumptions(game), (str(error),))
    resolution, hardest, witness = Resolution(game), found.hardest, None
    if hardest.forced > hardest.allowed * resolution.witness_margin(game.target.ceilings):
        witness = unshifted(hardest, game.shift)
        verdict, advice = "not approachable", [witness.explain(game.parties), RAISE_THE_TARGET]
    elif found.high <= resolution.most_scale(game.target.ceilings):
        cells = f", in {found.cells} cell(s)" if found.cells else ""
        verdict, advice = "approachable", [f"The proof covers every direction{cells}."]
    else:
        verdict, advice = "undecided", [_why_undecided(game, found, effort)]
    if trivial:
        advice.append(
            f"The game is trivial: no play can leave the target scaled by {game.guaranteed_scale:.4g}, so every "
            "distance is 0. Compare agents by their scale, or lower the target, make the priorities uneven, or use "
            "`--oracle exact`. `blackwell suggest` looks for a contest on the same data."
        )
    if note := scale_note(game):
        advice.append(note)
    return Report(game, verdict, found.low, found.high, trivial, witness, _assumptions(game), tuple(advice))


def _why_undecided(game: Game, found: Bracket, effort: Effort) -> str:
    if found.high <= WITNESS_MARGIN and (found.low >= 1 / WITNESS_MARGIN or effort.used < 1):
        shifted = f", once the losses are shifted by up to {game.shift.max():.3g}" if game.shift.any() else ""
        return f"The target is nearer the frontier than floating point can tell{shifted}. Raise or lower it a little."
    raising = f", or raise the target by the factor {found.high:.7g}." if found.high < math.inf else "."
    rough = [moves for moves in (game.player, game.adversary) if moves.ratio != 1]
    if effort.used >= 1:
        return f"Allow more seconds{raising}"
    if any(getattr(moves, "exact", None) is None for moves in rough):
        return f"These oracles prove no more; give an exact solver or a relaxation{raising}"
    if rough:
        return f"The instance is too large for its exact solver to settle this. Try a smaller one{raising}"
    return f"The losses range too widely for floating point to settle this. Make the largest less extreme{raising}"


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
    return (
        *lines,
        "The target is compact and not negative. The verdict is about its downward closure: less loss is allowed.",
    )
