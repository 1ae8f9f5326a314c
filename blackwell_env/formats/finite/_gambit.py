"""Gambit's strategic form (.nfg), with a list of payoffs or a list of outcomes."""

from __future__ import annotations

import itertools
import math
import re
from typing import NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env.formats.finite._signs import as_losses
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.tables._records import told_apart
from blackwell_env.formats.text._numbers import header_count, integers, numbered, reals
from blackwell_env.formats.text._source import Source, quoted

START = re.compile(r"^[^\S\n]*NFG\s+1\s+[RD]\b", re.MULTILINE)
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[{}"\n]|[^\s{}",]+', re.DOTALL)


class _Token(NamedTuple):
    line: int
    text: str
    inside: list[_Token] | None = None
    """What stands between its braces, if it is a group."""

    @property
    def is_text(self) -> bool:
        return self.text.startswith('"')


def read_nfg(source: Source) -> Payoffs:
    start = START.search(source.text)
    if start is None:
        raise source.error(1, 'found no "NFG 1 R", with which a Gambit game starts. Check the format.')
    # The title and the comment are the only text outside braces.
    tokens = [token for token in _parse(source, start.end()) if not token.is_text]
    if len(tokens) < 2 or not tokens[0].inside or len(tokens[1].inside or ()) != len(tokens[0].inside):
        raise source.error(source.line_at(start.end()), "expected the players, and strategies for each. Add them.")
    players = told_apart(source, _names(tokens[0].inside))
    counts = [
        len(entry.inside) if entry.inside else header_count(source, entry.text, entry.line, "strategies")
        for entry in tokens[1].inside or ()
    ]
    # The first player's strategy changes fastest.
    tensor = _payoffs(source, tokens[2:], len(players), math.prod(counts)).reshape(-1, counts[0], len(players)).T
    strategies = [
        told_apart(source, _names(entry.inside)) if entry.inside else numbered(count)
        for entry, count in zip(tokens[1].inside or (), counts, strict=True)
    ]
    replies = tuple(", ".join(reversed(profile)) for profile in itertools.product(*reversed(strategies[1:])))
    if len(players) > 2:
        source.notes.append(f"The agent plays for {quoted(players[0])}, and the adversary for all the other players.")
    game = Payoffs(np.ascontiguousarray(tensor), None, players, strategies[0], replies if all(replies) else None)
    return as_losses(source, game, called_payoffs=True)


def _parse(source: Source, start: int) -> list[_Token]:
    stack: list[list[_Token]] = [[]]
    line = source.line_at(start)
    for text in (found[0] for found in _TOKEN.finditer(source.text, start)):
        if text == '"' or (text == "}" and len(stack) == 1):
            raise source.error(line, f"this {text} has no partner. Correct the line{source.if_cut(line)}.")
        if text == "{":
            stack.append([])
            stack[-2].append(_Token(line, text, stack[-1]))
        elif text == "}":
            stack.pop()
        elif text != "\n":
            stack[-1].append(_Token(line, text))
        line += text.count("\n")
    if len(stack) > 1:
        raise source.error(source.last_line, 'a "{" is never closed, so the file looks truncated. Get a complete copy.')
    return stack[0]


def _names(tokens: list[_Token]) -> list[str]:
    return [re.sub(r"\\(.)", r"\1", token.text[1:-1]) if token.is_text else token.text for token in tokens]


def _payoffs(source: Source, tokens: list[_Token], players: int, profiles: int) -> Array:
    """Each player's payoff in each profile of strategies, in the file's order."""
    if not tokens or tokens[0].inside is None:
        source.expect([token.line for token in tokens], players * profiles, "payoffs")
        return _numbers(source, tokens)
    outcomes = [np.zeros(players)]
    for outcome in tokens[0].inside:
        outcomes.append(_numbers(source, [token for token in outcome.inside or () if not token.is_text]))
        if len(outcomes[-1]) != players:
            raise source.error(outcome.line, f"the outcome needs a payoff for each of {players} players. Correct it.")
    lines = [token.line for token in tokens[1:]]
    source.expect(lines, profiles, "outcomes")
    chosen = integers(source, [token.text for token in tokens[1:]], lines, "outcome")
    if (at := first(chosen >= len(outcomes))) is not None:
        raise source.error(lines[at], f"there is no outcome {chosen[at]}. Correct the number, or add the outcome.")
    return np.array(outcomes)[chosen]


def _numbers(source: Source, tokens: list[_Token]) -> Array:
    return reals(source, [token.text for token in tokens], [token.line for token in tokens], "payoff")
