"""The dashboard's state and all that can be done to it, without a widget."""

from __future__ import annotations

import threading
import time
from dataclasses import replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env.analysis import check
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.registry import make_adversary
from blackwell_env.view.dashboard._matches import Play, Stopped
from blackwell_env.view.dashboard._setup import Setup, Upload, title

QUICK_CHECK, LONG_CHECK = 2.0, 30.0
_MADE_STALE = {
    "data": ("format", "parties", "names", "target", "priorities"),
    "parties": ("names", "target", "priorities"),
    "target": ("priorities",),
    "oracle": ("ratio",),
}


class Verdict(NamedTuple):
    """What ``check`` says of the target: in a word, and in full."""

    word: str
    text: str
    trivial: bool = False


class Desk:
    """Each method does all that it says or raises and changes nothing. Some return a line for the user.

    Only one may run at a time. ``stop`` may be set from another thread, and ends the long ones early.
    """

    def __init__(self, setup: Setup) -> None:
        self.play = Play.start(setup, setup.build_game())
        self.previous: Play | None = None
        self.stop = threading.Event()
        self._verdicts: WeakKeyDictionary[Game, Verdict] = WeakKeyDictionary()

    @property
    def verdict(self) -> Verdict | None:
        """None until the game has been checked."""
        return self._verdicts.get(self.play.game)

    def advance(self, count: int = 1, seconds: float = float("inf")) -> int:
        """Move on by up to ``count`` rounds, first through those already played, and say by how many."""
        start, deadline = self.play.shown, time.monotonic() + seconds
        goal = min(start + count, self.play.setup.rounds)
        self.play.shown = min(goal, self.play.played)
        if self.play.shown < goal and not self.play.live:
            self._adopt(self.play.branch(self.stop.is_set))
        while self.play.shown < goal:
            self.play.step()
            if self.stop.is_set() or time.monotonic() > deadline:
                break
        return self.play.shown - start

    def look_at(self, t: int) -> None:
        """Show an earlier or a later round."""
        self.play.shown = min(max(t, 0), self.play.played)

    def branch(self, adversary: Any = None) -> str:
        """Drop the rounds after the one shown, to play on from there."""
        self._adopt(self.play.branch(self.stop.is_set, adversary))
        name = title("adversary", self.play.setup.adversary)
        return f"Branched after round {self.play.shown:,}, against {name}. Undo brings the other rounds back."

    def move(self, seat: str, move: Array) -> None:
        """Play the round after the one shown with the user's move."""
        play = self.play
        move = getattr(play.game, seat).validate(move, "Your move")
        if not play.live:
            play = play.branch(self.stop.is_set)
        play.step(*((move, None) if seat == "player" else (None, move)))
        if play is not self.play:
            self._adopt(play)

    def hint(self, seat: str) -> Array:
        """Greedy's reply to the coming action, or the oracle's answer to the latest reply."""
        play, game = self.play, self.play.game
        if seat == "player":
            reply = play.history.moves(play.shown)[1] if play.shown else game.adversary.ceilings
            return game.player.minimize(game.loss.given_reply(reply.clip(0)).sum(axis=0))
        if (action := play.coming_action()) is None:
            raise BlackwellError("The player has no move waiting. Look back at an earlier round, or press Branch.")
        greedy = make_adversary("greedy")
        greedy.reset(game)
        return np.asarray(greedy.reply(action, play.position()))

    def change(self, **changes: Any) -> str | None:
        """Start again with some of the setup changed. While looking back, another adversary branches instead."""
        play = self.play
        if changes.keys() == {"adversary"} and 0 < play.shown < play.played:
            return self.branch(changes["adversary"])
        setup = replace(play.setup, **changes)
        rebuild = not changes.keys().isdisjoint(("game", "options"))
        self._adopt(Play.start(setup, setup.build_game() if rebuild else play.game))
        return None

    def set_option(self, name: str, value: Any) -> str | None:
        """Start again with one of the game's options changed, and without those that it makes stale."""
        stale = () if (name, value) == ("target", "auto") else _MADE_STALE.get(name, ())
        options = {key: old for key, old in self.play.setup.options.items() if key not in stale} | {name: value}
        try:
            return self.change(options=options)
        except BlackwellError:
            if name != "ratio" or options.get("oracle") == "worst" or not self.play.setup.takes("oracle"):
                raise
        self.change(options=options | {"oracle": "worst"})
        return "This game's algorithm has a ratio of its own, so the oracle is now the worst that your ratio allows."

    def load(self, upload: Upload) -> str:
        """Show a saved run."""
        with upload.on_disk() as path:
            history = History.load(path)
        self._adopt(Play.of_saved(history, self.play.setup))
        return (
            f"Loaded {upload.name}: {history.agent} against {history.adversary}, {len(history):,} rounds. "
            f"To play on, its replies are first given again to {title('agent', self.play.setup.agent)}."
        )

    def undo(self) -> None:
        """Swap with the match that the last reset, change or branch put aside."""
        if self.previous is not None:
            self.play, self.previous = self.previous, self.play

    def check(self, seconds: float = QUICK_CHECK) -> None:
        """Find the verdict on the target."""

        def progress(*_: float) -> None:
            if self.stop.is_set() and seconds > QUICK_CHECK:
                raise Stopped

        game = self.play.game
        try:
            for moves in (game.player, game.adversary):  # an oracle's first call may compile it, and use up the time
                moves.from_scores(np.zeros(moves.dim))
            report = check(game, seconds, progress=progress)
            self._verdicts[game] = Verdict(report.verdict, str(report), report.trivial)
        except Stopped:
            raise
        except Exception as error:  # a game that cannot be checked can still be looked at
            self._verdicts[game] = Verdict("not checked", str(error))

    def _adopt(self, play: Play) -> None:
        # A match without rounds must not push out one that has some.
        if self.play.played or self.previous is None or not self.previous.played:
            self.previous = self.play
        self.play = play
