"""Which column holds what. Each reading is scored by the header's words, the cells, and the sense that it makes."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from blackwell_env.formats.tables._records import Column, Records
from blackwell_env.formats.text._source import Doubt, Source, listed, quoted
from blackwell_env.formats.text._table import column_name, words_in

# The scale of all scores. A point is a slight hint, such as that two columns stand side by side.
NAMED = 10.0
"""A column has one of the role's names. That outweighs a misfit, so that its wrong cells are reported as mistakes."""
HINTED = 4.0
"""One word of its title is such a name, as in "weight_kg"."""
MISFIT = -6.0
"""Its cells cannot have the role."""
_CLOSE = 1.5
"""A reading that leads by less is in doubt."""
LIKELY = 2.0
"""A reading that leads by this much is taken, and a note names the other."""
_MOST_TRIED = 12


@dataclass(frozen=True)
class Role:
    """What a column may hold."""

    setting: str
    names: tuple[str, ...] = ()
    """What such a column is called, the likeliest first."""
    fit: Callable[[Column], float] = lambda column: 0.0
    """What a column's cells say for it or against it."""

    def naming(self, title: str) -> float:
        if (name := column_name(title)) in self.names:
            return NAMED - self.names.index(name) / len(self.names)
        return HINTED * any(word in self.names for word in words_in(title))

    def score(self, column: Column) -> float:
        return self.naming(column.title) + self.fit(column)


def of_numbers(column: Column) -> float:
    return 0.0 if column.is_numeric and not column.is_index else MISFIT


class Casting(NamedTuple):
    """A column for each role."""

    score: float
    columns: tuple[Column, ...]


def named_by(header: Sequence[str], roles: Sequence[Role], least: float = HINTED) -> list[int]:
    """A column for each role, if the header alone names just one best for each; otherwise none."""
    found = []
    for role in roles:
        scores = [role.naming(title) for title in header[:200]]
        best = max(scores, default=0)
        if best < least or (best == HINTED and scores.count(best) > 1):
            return []
        found.append(scores.index(best))
    return found if len(set(found)) == len(found) else []


def castings(records: Records, roles: Sequence[Role], sense: Callable[..., float] | None = None) -> list[Casting]:
    """The readings that the user's settings leave, the best first. ``sense`` scores a reading's columns together.

    Readings that score alike come in the order of their columns.
    """
    choices = []
    for role in roles:
        if (chosen := records.find(role.setting)) is not None:
            choices.append([(NAMED, records.column(chosen))])
        else:
            scored = [(role.score(column), column) for column in records.columns]
            able = sorted((pair for pair in scored if pair[0] > MISFIT), key=lambda pair: -pair[0])
            choices.append(able[:_MOST_TRIED])
    found = []
    for choice in itertools.product(*choices):
        scores, columns = zip(*choice, strict=True)
        if len({column.at for column in columns}) == len(roles):
            found.append(Casting(sum(scores) + (sense(*columns) if sense else 0), columns))
    return sorted(found, key=lambda casting: (-casting.score, [column.at for column in casting.columns]))


def close_to_the_best(ranked: Sequence[Casting]) -> list[Casting]:
    return [casting for casting in ranked if casting.score > ranked[0].score - _CLOSE]


def cast(
    records: Records,
    roles: Sequence[Role],
    what: str,
    sense: Callable[..., float] | None = None,
    *,
    alike: bool = False,
    enough: float = 0.0,
    remedy: str = "",
) -> tuple[Column, ...]:
    """Each role's column. A close call is a doubt, and so is a choice that no title and no cell speaks for.

    Args:
        what: the roles in words.
        alike: whether it makes no difference which of the columns has which role.
        enough: the score that the columns' places alone can give.
        remedy: what settles a doubt in a table that takes no settings.
    """
    source, ranked = records.source, castings(records, roles, sense)
    if not ranked:
        columns = f"the columns {listed(records.header)}" if records.header else f"the {records.width} columns"
        settings = ",".join(f"{role.setting}=COLUMN" for role in roles)
        remedy = remedy or f"Give --format {settings}."
        raise source.error(records.line, f"cannot tell which of {columns} hold {what}. {remedy}")
    if alike:
        firsts: dict[frozenset[int], Casting] = {}
        for casting in ranked:
            firsts.setdefault(frozenset(column.at for column in casting.columns), casting)
        ranked = list(firsts.values())
    best = ranked[0]
    # Of two columns that are each named for a role, the one with the likelier name is meant.
    is_named = best.score > len(roles) * (NAMED - _CLOSE)
    unfounded = records.is_named and best.score <= enough
    rivals = ranked[: max(len(close_to_the_best(ranked)), 1 + unfounded)]
    if is_named or len(rivals) == 1:
        titles = (column.title for column in best.columns)
        is_told = all(role.setting in source.settings for role in roles) or all(map(Role.naming, roles, titles))
        if records.header and not (is_told or alike or remedy):
            source.notes.append(f"The columns were read as with --format {as_format(roles, best.columns)}.")
        return best.columns
    readings = {_in_words(casting): as_format(roles, casting.columns) for casting in rivals[:3]}
    if remedy:
        raise Doubt(f"{source.where(records.line)}: {what} could be {', or '.join(readings)}. {remedy}")
    raise source.doubt(records.line, what, readings)


def settle(source: Source, setting: str, lead: float, subject: str, yes: str, no: str, line: int | None = None) -> bool:
    """Whether a switch is on: as the user says, or else by the ``lead`` that the reading ``yes`` has over ``no``."""
    if (chosen := source.switch(setting)) is not None:
        return chosen
    if abs(lead) < _CLOSE:
        raise source.doubt(line, subject, {yes: f"{setting}=yes", no: f"{setting}=no"})
    if abs(lead) < HINTED:
        taken, other, word = (yes, no, "no") if lead > 0 else (no, yes, "yes")
        subject = subject[0].upper() + subject[1:]
        source.notes.append(f"{subject} was read as {taken}; if it is {other}, give --format {setting}={word}.")
    return lead > 0


def _in_words(casting: Casting) -> str:
    return " and ".join(quoted(column.title) if column.title else f"column {column.setting}" for column in casting[1])


def as_format(roles: Sequence[Role], columns: Sequence[Column]) -> str:
    """The settings that give the roles to these columns."""
    return ",".join(f"{role.setting}={column.setting}" for role, column in zip(roles, columns, strict=True))
