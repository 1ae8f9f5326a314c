"""What a backtest found, as figures and in words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.files import FilePath, atomic_write
from blackwell_env._base.text import aligned, counted, finite
from blackwell_env.display import number, party_titles, terms_of
from blackwell_env.display._scale import scale_note
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.planning._promise import promise_of
from blackwell_env.storage._spreadsheet import write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TITLES = {"cheapest": "cheapest plan", "single": "fairest single plan", "mixture": "fairest mixture", "tight": "rota"}
# Less than this share is not worth changing plans for, and another seed would move the rota's scale by as much.
_AS_FAIR = 0.02


@dataclass(frozen=True, eq=False)
class Course:
    """One way to plan the days."""

    losses: Array = field(repr=False)
    """Each party's loss, a row for each day."""
    average_loss: Array
    scale: float
    """The least multiple of the ceilings that the averages meet."""
    cost: float
    """Over all the days: a model's own objective, and in other games the sum of the parties' losses."""
    changes: int | None
    """On how many days the solution was not that of the day before. None for a mixture, which has no order."""
    solutions: list[tuple[float, Array]] = field(repr=False)
    """Each solution with its share of the days, the most used first."""

    @staticmethod
    def of(game: Game, losses: Array, solutions: list[tuple[float, Array]], changes: int | None) -> Course:
        """The course that has these losses and solutions."""
        cost, average = float(losses.sum()), losses.mean(axis=0)
        if objective := game.about.objective:
            cost = len(losses) * (
                sum(share * objective.costs.dot(plan) for share, plan in solutions) + objective.constant
            )
        return Course(losses, average, game.scale(average), float(cost), changes, solutions)


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """What :func:`backtest` found. ``print`` gives the report, and a notebook shows the page."""

    history: History
    """The rota's days, which can be saved, exported and opened on the board."""
    courses: Mapping[str, Course]
    """"cheapest", "single" and "mixture", which know all the days beforehand and never adapt, and "tight"."""
    hold: int
    single_is_proved: bool
    """Whether no single solution is fairer. Otherwise "single" is the fairest that was found."""
    notes: tuple[str, ...]
    """What was skipped or assumed in reading the days."""

    @property
    def scales(self) -> dict[str, float]:
        """Each course's scale."""
        return {name: course.scale for name, course in self.courses.items()}

    @property
    def one_plan_suffices(self) -> bool:
        """Whether one solution, kept throughout, was about as fair as the rota, or fairer."""
        return self._as_fair_as_the_rota("single")

    def _as_fair_as_the_rota(self, name: str) -> bool:
        game = self.history.game
        # With signed losses the shift is in the scale, and would make any difference look small.
        margin = _AS_FAIR * (1 if not game.shift.any() else np.ptp(list(self.scales.values())))
        return bool(self.scales[name] <= self.scales["tight"] * (1 + margin))

    @property
    def verdict(self) -> str:
        """The answer to "would this have helped?", in a few sentences."""
        cheapest, single, rota = (_percent(self.scales[name]) for name in ("cheapest", "single", "tight"))
        days = f"Over these {counted(len(self.history), 'day')}"
        if self._as_fair_as_the_rota("cheapest"):
            return (
                f"One plan does as well as rotating, and it is the cheapest. {days}, keeping it leaves the worst-off "
                f"party at {cheapest} of its ceiling, and the rota at {rota}."
            )
        if self.one_plan_suffices:
            return (
                f"One plan does as well as rotating. {days}, the fairest single plan leaves the worst-off party at "
                f"{single} of its ceiling, the rota at {rota}, and the cheapest plan at {cheapest}. That plan was "
                f"chosen in hindsight, and {self._price('single')}."
            )
        found = "" if self.single_is_proved else " that was found"
        return (
            f"Rotating would have helped. {days}, the rota leaves the worst-off party at {rota} of its ceiling, where "
            f"the cheapest plan leaves it at {cheapest}, and the fairest single plan{found} at {single}. The rota "
            f"{self._price('tight')}, and changes its plan {counted(self.courses['tight'].changes or 0, 'time')}."
        )

    def _price(self, name: str) -> str:
        cost, least = self.courses[name].cost, self.courses["cheapest"].cost
        verb, other = ("gains", "the best") if self._cost_word == "gain" else ("costs", "the cheapest")
        if abs(cost - least) <= 1e-9 * abs(least):
            return f"{verb} the same as {other} plan"
        amount = _percent(abs(cost / least - 1)) if least > 0 else number(abs(cost - least))
        return f"{verb} {amount} {'more' if cost > least else 'less'} than {other} plan"

    @property
    def _cost_word(self) -> str:
        objective = self.history.game.about.objective
        return "loss" if objective is None else "gain" if objective.maximised else "cost"

    def table(self) -> list[list[Any]]:
        """A header, a row of daily averages for each party, and rows for the scale, the cost and the changes."""
        game, courses = self.history.game, self.courses.values()
        averages = np.column_stack([*(course.average_loss for course in courses), game.ceilings()]).tolist()
        return [
            ["party", *map(TITLES.get, self.courses), "ceiling"],
            *([title, *row] for title, row in zip(party_titles(game), averages, strict=True)),
            ["scale", *(course.scale for course in courses), ""],
            [f"total {self._cost_word}", *(course.cost for course in courses), ""],
            ["changes of plan", *("" if course.changes is None else course.changes for course in courses), ""],
        ]

    def _sections(self) -> dict[str, list[str]]:
        """The paragraphs that follow the table, under their headings."""
        history, terms = self.history, terms_of(self.history.game, "player")
        plans = {name: terms.describe(self.courses[name].solutions[0][1]) for name in ("cheapest", "single")}
        kept = "each day" if self.hold == 1 else f"every {self.hold} days"
        how = [
            "A party's figure is its average for a day, and its ceiling is the average that it is promised against the "
            "worst days. The scale is the highest share of a ceiling that any party bears.",
            f"The rota chooses a plan {kept}, from the days before alone. The fairest single plan and the fairest "
            "mixture are chosen in hindsight, so nobody could have known them.",
            f"The cheapest plan: {plans['cheapest']}.",
            f"The fairest single plan{'' if self.single_is_proved else ' that was found'}: {plans['single']}.",
            scale_note(history.game),
        ]
        promise = [promise_of(history), *history.warnings]
        return {"What happened": list(filter(None, how)), "The promise against the worst days": promise}

    def summary(self) -> dict[str, object]:
        """The results as plain values that strict JSON can hold. An infinite scale is None."""
        played, terms = self.history.summary(), terms_of(self.history.game, "player")
        courses = self.courses.items()
        return {
            **{key: played[key] for key in ("game", "parties", "target", "guaranteed_scale", "unforeseen", "severity")},
            "days": len(self.history),
            "hold": self.hold,
            "scales": {name: finite(course.scale) for name, course in courses},
            "average_loss": {name: course.average_loss.tolist() for name, course in courses},
            "total_cost": {name: course.cost for name, course in courses},
            "changes": {name: course.changes for name, course in courses},
            "plans": {name: terms.amounts(self.courses[name].solutions[0][1]) for name in ("cheapest", "single")},
            "single_is_proved": self.single_is_proved,
            "one_plan_suffices": self.one_plan_suffices,
            "verdict": self.verdict,
            "promise": promise_of(self.history),
            "warnings": played["warnings"],
        }

    def plot(self) -> Figure:
        """Each party's share of its ceiling under each course, and the highest share day by day."""
        from blackwell_env.planning._figure import plot_courses

        return plot_courses(self.history, {TITLES[name]: course.losses for name, course in self.courses.items()})

    def to_csv(self, path: FilePath) -> None:
        """Write the table, as CSV or to a name that ends in .xlsx."""
        header, *rows = self.table()
        write_csv(path, header, rows)

    def to_html(self, path: FilePath) -> None:
        """Write one page with the verdict, the figure, the table and the promise. It needs nothing else to open."""
        from blackwell_env.planning._page import whole_page

        with atomic_write(path) as stream:
            stream.write(whole_page(self._repr_html_()).encode(errors="replace"))

    def _repr_html_(self) -> str:
        from blackwell_env.planning._page import article

        return article(self.verdict, self.plot(), self._readable_table(), self._sections())

    def _readable_table(self) -> list[list[str]]:
        return [[number(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in self.table()]

    def __str__(self) -> str:
        sections = ["\n".join((f"{heading}:", *lines)) for heading, lines in self._sections().items()]
        return "\n\n".join((self.verdict, aligned(self._readable_table()), *sections))

    def __repr__(self) -> str:
        return f"<Backtest of {self.history.game.name} on {counted(len(self.history), 'day')}>"


def _percent(share: float) -> str:
    return f"{number(100 * share)}%"
