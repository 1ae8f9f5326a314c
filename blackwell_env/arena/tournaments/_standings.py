"""A tournament's results."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from blackwell_env._base.text import aligned, finite
from blackwell_env.arena.tournaments._folder import Folder, Settings
from blackwell_env.arena.tournaments._one_match import FIGURES, MatchResult, Pairing, Row
from blackwell_env.errors import BlackwellError
from blackwell_env.storage._spreadsheet import write_csv
from blackwell_env.typing import FilePath

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMNS = (*Pairing._fields, *FIGURES, "error", "scale_bound", "revision", "warning")
_MOST_SHOWN = 5


class Standings:
    """What :func:`tournament` returns. Print it for a row for each pairing, and the ranking of the agents."""

    folder: Path | None = None
    """Where the matches are kept."""
    unwritten: tuple[str, ...] = ()
    """What could not be written to the folder that was asked for, and where it went instead."""

    def __init__(self, settings: Settings, outcomes: Mapping[Pairing, MatchResult]) -> None:
        sides = [tuple(settings[side]) for side in ("games", "agents", "adversaries")]
        self.games, self.agents, self.adversaries = sides
        self.seeds, self.rounds = settings["seeds"], settings["rounds"]
        self.draw = bool(settings.get("draw"))
        # Matches end in any order; the results do not.
        ranks = {
            pairing: (*map(tuple.index, sides, pairing), pairing.seed)
            for pairing in outcomes
            if all(map(tuple.__contains__, sides, pairing))
        }
        self._outcomes = {pairing: outcomes[pairing] for pairing in sorted(ranks, key=ranks.__getitem__)}

    @staticmethod
    def load(folder: FilePath) -> Standings:
        """The matches in a tournament's folder, whether or not it has finished."""
        stored = Folder(folder)
        standings = Standings(stored.settings(), stored.outcomes())
        standings.folder = stored.path
        return standings

    @property
    def matches(self) -> list[Row]:
        """A row for each match: who played, its final figures, and its ``error`` and ``warning`` or None."""
        return [
            {
                **pairing._asdict(),
                **outcome.figures,
                **{name: getattr(outcome, name) for name in ("error", "scale_bound", "revision", "warning")},
            }
            for pairing, outcome in self._outcomes.items()
        ]

    @property
    def notes(self) -> list[str]:
        """What a reader must know: agents whose matches mix two revisions, warnings, and scales of signed losses."""
        played = {pairing: outcome for pairing, outcome in self._outcomes.items() if outcome.error is None}
        revisions = {(pairing.agent, outcome.revision) for pairing, outcome in played.items()}
        mixed = (
            f"The matches of {agent} mix an earlier version of it with a later one, which plays differently; the "
            "column `revision` tells them apart. Name a new folder to play them all again."
            for agent in self.agents
            if sum(name == agent for name, _ in revisions) > 1
        )
        warned = [row for row in self.matches if row["warning"]]
        lines = ["{game}, {agent} against {adversary}, seed {seed}: {warning}".format(**row) for row in warned]
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [f"The column `warning` has {len(lines) - _MOST_SHOWN:,} more such matches."]
        return [*mixed, *lines, *dict.fromkeys(filter(None, (outcome.scale_note for outcome in played.values())))]

    @property
    def ranking(self) -> list[Row]:
        """On each game, the agents from best to worst, each judged by its worst match.

        A row has ``game``, ``rank`` and ``agent``, the ``adversary``, ``scale`` and ``distance`` of the match with the
        greatest scale, and how many matches ``failed``. An agent with a failed match comes after those without.
        """
        by_game: dict[str, dict[str, list[Row]]] = {}
        for match in self.matches:
            by_game.setdefault(match["game"], {}).setdefault(match["agent"], []).append(match)
        rows = []
        for game, agents in by_game.items():
            worst = sorted(map(_worst_of, agents.values()), key=_demerit)
            demerits = list(map(_demerit, worst))
            rows += [{"game": game, "rank": demerits.index(_demerit(row)) + 1, **row} for row in worst]
        return rows

    def summary(self) -> dict[str, object]:
        """The results as plain values that strict JSON can hold. A figure that is absent or infinite is None."""
        rows, ranking = (
            [row | {"scale": finite(row["scale"])} for row in each] for each in (self.matches, self.ranking)
        )
        failed = sum(row["error"] is not None for row in rows)
        sizes: dict[str, object] = {"seeds": self.seeds, "rounds": self.rounds, "draw": self.draw}
        return sizes | {"failed": failed, "matches": rows, "ranking": ranking, "notes": self.notes}

    def to_csv(self, path: FilePath) -> None:
        """Write a row for each match."""
        write_csv(path, _COLUMNS, (row.values() for row in self.matches))

    def to_frame(self) -> pandas.DataFrame:
        """A pandas data frame with a row for each match."""
        try:
            import pandas
        except ImportError:
            raise BlackwellError("A data frame needs pandas. Run: pip install pandas") from None
        floats = dict.fromkeys((*FIGURES[:5], "scale_bound"), float)
        return pandas.DataFrame(self.matches, columns=_COLUMNS).astype(floats)

    def plot_heat_map(self, figure: str = "scale", *, ax: Axes | None = None) -> Axes:
        """Draw each pairing's final "scale" or "distance", as the mean over the seeds."""
        from blackwell_env.arena.tournaments._figures import heat_map

        return heat_map(self, figure, ax)

    def plot_curves(self, game: str | None = None, adversary: str | None = None, *, ax: Axes | None = None) -> Figure:
        """Draw each agent's mean distance, in a band from the least to the most over the seeds.

        There is a panel for each game and adversary. To draw on ``ax``, name one of each.
        """
        from blackwell_env.arena.tournaments._figures import distance_curves

        return distance_curves(self, game, adversary, ax)

    def _played(self) -> dict[tuple[str, ...], list[MatchResult]]:
        """For each game, agent and adversary, the matches that ended well."""
        groups: dict[tuple[str, ...], list[MatchResult]] = {}
        for pairing, outcome in self._outcomes.items():
            groups.setdefault(pairing[:3], []).extend([outcome] if outcome.error is None else [])
        return groups

    def __str__(self) -> str:
        rows: list[Sequence[object]] = [
            ("game", "agent", "adversary", "seeds", "mean scale", "worst", "mean distance", "worst")
        ]
        for names, outcomes in self._played().items():
            scales, distances = (
                [each.figures[name] for each in outcomes] or [math.nan] for name in ("scale", "distance")
            )
            rows.append((*names, len(outcomes), np.mean(scales), max(scales), np.mean(distances), max(distances)))
        ranking: list[Sequence[object]] = [("game", "rank", "agent", "worst adversary", "scale", "distance", "")]
        for row in self.ranking:
            figures = [row[name] for name in ("game", "rank", "agent", "adversary", "scale", "distance")]
            ranking.append((*figures, f"{row['failed']} failed" if row["failed"] else ""))
        heading = "The agents, each judged by its worst adversary:"
        tables = "\n".join([aligned(rows), "", heading, "", aligned(ranking), *self._failures()])
        return "\n\n".join((tables, *self.notes))

    def _failures(self) -> list[str]:
        failed = [row for row in self.matches if row["error"] is not None]
        lines = list(dict.fromkeys("- {game}, {agent} against {adversary}: {error}".format(**row) for row in failed))
        more = ["- and others"] if len(lines) > _MOST_SHOWN else []
        heading = f"{len(failed):,} of {len(self._outcomes):,} matches failed:"
        return ["", heading, *lines[:_MOST_SHOWN], *more] if failed else []

    def __repr__(self) -> str:
        return f"<Standings of {len(self._outcomes):,} matches of {self.rounds:,} rounds>"


def _worst_of(matches: Sequence[Row]) -> Row:
    """An agent's row of the ranking."""
    played = [match for match in matches if match["error"] is None]
    worst = max(played, key=lambda match: (match["scale"], match["distance"]), default=None)
    figures = {name: worst and worst[name] for name in ("adversary", "scale", "distance")}
    return {"agent": matches[0]["agent"], **figures, "failed": len(matches) - len(played)}


def _demerit(row: Row) -> tuple[bool, float]:
    return row["failed"] > 0, math.inf if row["scale"] is None else row["scale"]
