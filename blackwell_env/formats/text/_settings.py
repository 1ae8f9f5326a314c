"""The ``format`` option: a format's name and settings, such as "csv,header=no"."""

from __future__ import annotations

from collections.abc import Collection

from blackwell_env.errors import BlackwellError, unknown_name

_YES_OR_NO = {
    **dict.fromkeys(("yes", "true", "on"), "yes"),
    **dict.fromkeys(("no", "false", "off"), "no"),
}
_SWITCHES = ("header", "rownames", "bipartite", "rounding", "symmetrize", "payoffs", "pairs", "stacked")
_CHOICES = {
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "blank": " "},
    "decimal": {"point": ".", "comma": ","},
    "sets": {"rows": "rows", "columns": "columns"},
    **dict.fromkeys(_SWITCHES, _YES_OR_NO),
}
COLUMNS = ("source", "target", "weight", "label", "lat", "lon", "x", "y", "value", "set", "element", "cost")
_SETTINGS = (*_CHOICES, *COLUMNS, "capacity", "sheet", "skip")
_OTHER_SPELLINGS = {"latitude": "lat", "longitude": "lon", "from": "source", "to": "target", "sep": "separator"}


def parse_format(format: str | None, names: Collection[str]) -> tuple[str | None, dict[str, str]]:
    """Which of ``names`` the option gives, if any, and its settings. A switch's bare name means yes."""
    if format is None:
        return None, {}
    if not isinstance(format, str):
        raise unknown_name("format", format, names)
    name, settings = None, {}
    for part in format.split(","):
        word, equals, value = map(str.strip, part.partition("="))
        word = _OTHER_SPELLINGS.get(word.lower(), word.lower())
        if equals:
            settings[word] = _checked(word, value)
        elif word == "losses":
            settings["payoffs"] = "no"
        elif word in _SWITCHES:
            settings[word] = "yes"
        elif word not in names:
            raise unknown_name("format", part, (*names, "payoffs", "losses"))
        elif name is not None:
            raise BlackwellError(f"The format is given as both {name} and {word}. Keep one.")
        else:
            name = word
    return name, settings


def _checked(setting: str, value: str) -> str:
    if setting not in _SETTINGS:
        raise unknown_name("setting of the format", setting, _SETTINGS)
    if setting == "skip" and not (value.isascii() and value.isdecimal() and len(value) < 10):
        raise BlackwellError(f"skip is a number of rows; got {value!r:.60}. Give one such as skip=2.")
    if setting not in _CHOICES:
        return value
    if value.lower() not in _CHOICES[setting]:
        raise unknown_name(f"value of {setting}", value, _CHOICES[setting])
    return _CHOICES[setting][value.lower()]
