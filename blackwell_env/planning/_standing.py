"""Where a rota stands."""

from __future__ import annotations

from dataclasses import dataclass

from blackwell_env._base.text import aligned, counted, number
from blackwell_env.display import party_titles
from blackwell_env.display._words import MOST_NAMED, joined
from blackwell_env.history import History
from blackwell_env.planning._promise import promise_of

_KEYS = ("game", "parties", "target", "guaranteed_scale", "average_loss", "scale", "unforeseen", "severity", "warnings")


@dataclass(frozen=True, eq=False)
class Standing:
    """What :meth:`Rota.report` gives. ``print`` says it in words."""

    history: History
    """The recorded days in order of date, which can be saved, exported and opened on the board."""
    pending: tuple[str, ...]
    """The dates that were issued and are not yet recorded."""

    def summary(self) -> dict[str, object]:
        """The same as plain values that strict JSON can hold. Before any day is recorded, the figures are None."""
        played = self.history.summary()
        return {key: played[key] for key in _KEYS} | {"days": len(self.history), "pending": list(self.pending)}

    def __str__(self) -> str:
        history, game = self.history, self.history.game
        state, columns = "No day has been recorded yet.", {"ceiling": game.ceilings()}
        if len(history):
            columns = {"average": history.averages[-1], **columns}
            state = (
                f"After {counted(len(history), 'recorded day')}, from {history.dates[0]} to {history.dates[-1]}, the "
                f"worst-off party averages {number(history.scales[-1])} times its ceiling."
            )
        if self.pending:
            state += f" Waiting to be recorded: {joined(self.pending[:MOST_NAMED], len(self.pending))}."
        table = aligned([("party", *columns), *zip(party_titles(game), *columns.values(), strict=True)])
        return "\n\n".join((state, table, promise_of(history), *history.warnings))
