"""Values as people type them."""

from __future__ import annotations

import re

from blackwell_env.errors import BlackwellError

_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,\s']\d{3})+")
_GROUPED_BY_POINTS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")
_MULTIPLES = {"k": 10**3, "m": 10**6}


def count(value: str) -> int:
    """A whole number, 0 or more: 10000, 10,000, 1e4 or 10k."""
    text = value.strip().lower()
    if text.isdecimal():
        return int(text)
    if _GROUPED.fullmatch(text):
        return int(re.sub(r"\D", "", text))
    multiple = _MULTIPLES.get(text[-1:], 1)
    found = _real(text[:-1] if multiple > 1 else text)
    # 10.000 is ten thousand in half of Europe, and ten elsewhere.
    if found is None or found < 0 or not round(found * multiple, 6).is_integer() or _GROUPED_BY_POINTS.fullmatch(text):
        raise BlackwellError(f"Cannot read {value!r}. Give a whole number, 0 or more, such as 10000 or 1e4.")
    return round(found * multiple)


def number(value: str) -> float:
    """A number: 0.5, 1/2, or 0,5 where the comma cannot mark thousands."""
    text = value.strip()
    if _GROUPED.fullmatch(text):
        raise BlackwellError(f"{text!r} could have decimals or thousands. Use a decimal point and no grouping.")
    found = _real(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    if found is None:
        raise BlackwellError(f"Cannot read {value!r}. Give a number, such as 2, 0.5 or 1/2.")
    return found


def share(value: str) -> float:
    """A number, or a percentage: 0.02 or 2%."""
    text = value.strip()
    return number(text[:-1]) / 100 if text.endswith("%") else number(text)


def numbers(value: str) -> list[float]:
    """The numbers in "0.5,1.7", "0.5 1.7", "[1/2, 1.7]", "0,5; 1,7" or "1:3"."""
    text = value.strip().strip("[]()").strip()
    parts = re.split(r"\s*[;:]\s*|\s+", text)
    if len(parts) > 1 and all("," not in part or _DECIMAL_COMMA.fullmatch(part) for part in parts):
        parts = [part.replace(",", ".") for part in parts]
    else:
        parts = text.split(",")
    found = [real for real in map(_real, parts) if real is not None]
    if len(found) < len(parts):
        raise BlackwellError(f"Cannot read {value!r}. Give numbers with commas between, such as 0.5,1.7.")
    return found


def switch(value: str) -> bool:
    """1 for on, and 0 for off."""
    if value not in ("0", "1"):
        raise BlackwellError(f"Cannot read {value!r}. Give 1 or 0.")
    return value == "1"


def _real(text: str) -> float | None:
    text = text.replace("\N{MINUS SIGN}", "-")
    try:
        if "/" not in text:
            return float(text)
        above, below = map(float, text.split("/"))
        return above / below
    except (ValueError, ZeroDivisionError):
        return None
