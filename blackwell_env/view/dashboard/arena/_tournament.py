"""Each chosen agent against each chosen adversary."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from blackwell_env.game import Game
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.arena._run import ArenaRun, Ending, played
from blackwell_env.view.dashboard.play._jobs import Stopped
from blackwell_env.view.dashboard.play._setup import Setup


class TournamentRun(ArenaRun):
    """A match that fails gets its error for a result, and the rest go on."""

    def __init__(
        self, setup: Setup, game: Game, agents: Mapping[str, object], adversaries: Mapping[str, object]
    ) -> None:
        super().__init__(setup, game)
        self._agents, self._adversaries = agents, adversaries
        self._cells: dict[tuple[str, ...], Ending | str] = {}

    def result(self, key: list[str]) -> Ending:
        found = self._cells[tuple(key)]
        assert isinstance(found, Ending)
        return found

    def _work(self, game: Game) -> None:
        for agent, adversary in product(self._agents, self._adversaries):
            self._cells[agent, adversary] = self._play(game, agent, adversary)

    def _play(self, game: Game, agent: str, adversary: str) -> Ending | str:
        done, count = len(self._cells), len(self._agents) * len(self._adversaries)
        setup = replace(self.setup, agent=self._agents[agent], adversary=self._adversaries[adversary])
        doing = f"Match {done + 1} of {count}: {agent} against {adversary}"
        try:
            self._progress(done / count, doing)
            return played(setup, game, lambda share: self._progress((done + share) / count, doing))
        except Stopped:
            raise
        except (Exception, SystemExit) as error:
            return self._in_words(error)

    def _findings(self) -> Data:
        rows = [[self._cell(agent, adversary) for adversary in self._adversaries] for agent in self._agents]
        notes = [text(f"{agent}: {note}") for agent in self._agents for note in self._notes_on(agent)]
        return {"agents": list(self._agents), "adversaries": list(self._adversaries), "cells": rows, "notes": notes}

    def _notes_on(self, agent: str) -> list[str]:
        """The premises that failed in its matches and, once it has proved a scale in each, the weakest such proof."""
        found = {adversary: self._cells.get((agent, adversary)) for adversary in self._adversaries}
        ended = {adversary: one for adversary, one in found.items() if isinstance(one, Ending)}
        notes = [f"Against {adversary}: {warning}" for adversary, one in ended.items() for warning in one.warnings]
        if ended and len(ended) == len(found) and all(one.proof for one in ended.values()):
            notes.append(max(ended.values(), key=lambda one: one.scale_bound).proof)
        return notes

    def _cell(self, agent: str, adversary: str) -> Data | None:
        found = self._cells.get((agent, adversary))
        return {"error": found} if isinstance(found, str) else found and found.data(self.game.guaranteed_scale)
