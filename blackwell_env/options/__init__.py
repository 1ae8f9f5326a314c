"""The table of game options. The commands' flags, the board's settings and the page's address are made from it."""

from __future__ import annotations

from blackwell_env.options._option import FILE, NUMBER, NUMBERS, PARTIES, SHARE, SWITCH, TARGET, TEXT, Option, one_of

_DATA = ("data", "format")
_TABLE = (
    Option("data", FILE, "Your own instance.", in_settings=False),
    Option(
        "parties",
        PARTIES,
        "A number, colours, an attribute, FILE or FILE:COLUMN, or a list such as a,a,b,b.",
        depends_on=_DATA,
    ),
    Option("names", None, "A name for each party.", depends_on=(*_DATA, "parties")),
    Option("budget", NUMBER, "How many things the easy side may choose in a round."),
    Option(
        "past",
        FILE,
        "A table of earlier days. The adversary plays days like these, and needs no budget.",
        shared=False,
        depends_on=_DATA,
    ),
    Option("gap", SHARE, "How far from the best a model's solver may stop; 2% by default.", shared=False),
    Option("premium", SHARE, "How much dearer than the cheapest a model's plan may be; 100% by default.", shared=False),
    Option(
        "target",
        TARGET,
        "A ceiling for each party, such as 0.5,1.7, or auto.",
        depends_on=(*_DATA, "parties", "past"),
        in_settings=False,
    ),
    Option(
        "two_sided", SWITCH, "In a finite game, the average must reach the target, not only stay below.", shared=False
    ),
    Option(
        "priorities",
        NUMBERS,
        "The proportions of an automatic target, such as 1,3.",
        depends_on=(*_DATA, "parties", "target"),
        in_settings=False,
    ),
    Option(
        "oracle",
        one_of("approx", "gw", "exact", "worst"),
        "The real algorithm (for cuts also gw), an exact one, or the worst that the ratio allows.",
    ),
    Option("ratio", NUMBER, "The ratio of the worst oracle, or of one that can be adjusted.", depends_on=("oracle",)),
    Option(
        "format",
        TEXT,
        "How to read the data, where it leaves doubt: a format, settings or both, such as adjlist or csv,header=no.",
    ),
    Option("forecasts", NUMBER, "How many forecasts there are, from 0 to 1.", shared=False),
    Option("alpha", None, "The counterexample's name for the ratio.", shared=False),
)
OPTIONS = {option.name: option for option in _TABLE}


def outdated_by(name: str) -> list[str]:
    """The options whose values no longer fit once the option ``name`` has changed."""
    return [option.name for option in OPTIONS.values() if name in option.depends_on]
