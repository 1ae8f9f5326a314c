"""The board's state and all that can be done to it, without a widget."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from blackwell_env._base.arrays import Array, as_count
from blackwell_env._base.seats import SeatName
from blackwell_env.display import terms_of
from blackwell_env.display._parties import shown_parties
from blackwell_env.errors import BlackwellError, Witness
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.options import outdated_by
from blackwell_env.strategy import Adversary, Position
from blackwell_env.view.dashboard.play._by_hand import MoveByHand
from blackwell_env.view.dashboard.play._contestant import keep_spare
from blackwell_env.view.dashboard.play._data_file import DataFile
from blackwell_env.view.dashboard.play._hints import Hints
from blackwell_env.view.dashboard.play._jobs import JobControl
from blackwell_env.view.dashboard.play._matches import HandMove, Matches
from blackwell_env.view.dashboard.play._setup import DEFAULT_ADVERSARY, Preferences, Setup, Upload, title

_MOST_MATCHES_KEPT = 5


class _Move(NamedTuple):
    """What Undo needs to take back a move by hand."""

    before: int
    draft: MoveByHand


class WitnessAdversary(Adversary):
    """Repeats the one reply that proves the target impossible."""

    screen_name = "witness"

    def __init__(self, witness: Witness) -> None:
        self._reply = witness.reply

    def reply(self, action: Array, position: Position) -> Array:
        return self._reply


class Session:
    """Each method does all that it says, or raises and changes nothing. Some return a line for the user.

    Only one may run at a time. The long ones report to ``progress``, through which another thread may cancel them.

    Args:
        seat: the seat that the user plays by hand, whose strategy rests meanwhile.
        played: rounds of the setup's game to open on.
    """

    def __init__(self, setup: Setup, seat: SeatName | None = None, played: History | None = None) -> None:
        game = setup.build_game()
        self.matches = Matches.start(setup, game) if played is None else Matches.of_saved(played, setup)
        keep_spare(self.game)
        self.preferences = Preferences()
        self.progress = JobControl()
        self.seat: SeatName | None = None
        self.draft: MoveByHand | None = None
        self._undone: list[Matches | _Move] = []
        self._hints: Hints | None = None
        self._options_of: dict[Any, Any] = {}
        self.refused: DataFile | None = None
        self._fit_pair()
        self.take_seat(seat)

    @property
    def setup(self) -> Setup:
        return self.matches.setup

    @property
    def game(self) -> Game:
        return self.matches.game

    @property
    def history(self) -> History:
        return self.matches.history

    @property
    def can_undo(self) -> bool:
        return bool(self._undone)

    # Through the rounds

    def advance(self, count: int = 1, seconds: float = float("inf")) -> int:
        """Move on by up to ``count`` rounds, first through those already played, and say by how many.

        A user who holds a seat plays the move in hand in each new round.
        """
        start, deadline = self.matches.shown, time.monotonic() + seconds
        goal = min(start + count, self.setup.rounds)
        self.matches.shown = max(start, min(goal, self.matches.played))
        if self.matches.shown < goal:
            hand = self._ready_move()
            while self.matches.shown < goal:
                self._step(hand)
                if self.progress.cancelled or time.monotonic() > deadline:
                    break
        return self.matches.shown - start

    def look_at(self, t: int) -> None:
        """Show an earlier or a later round."""
        self.matches.shown = min(max(t, 0), self.matches.played)

    def branch(self, adversary: Any = None) -> str:
        """Drop the rounds after the one shown, to play on from there."""
        self._adopt(self.matches.branch(self.matches.shown, self.progress, adversary))
        name = title("adversary", self.setup.adversary)
        return f"Branched after round {self.matches.shown:,}, against {name}. Undo brings the other rounds back."

    def undo(self) -> None:
        """Take back the last move by hand, or bring back the match that a reset, a change or a branch put aside."""
        if not self._undone:
            return
        last = self._undone[-1]
        self._show(last if isinstance(last, Matches) else self.matches.branch(last.before, self.progress))
        if isinstance(last, _Move) and self.draft is not None and last.draft.terms is self.draft.terms:
            self.draft = last.draft
        self._undone.pop()

    # By hand

    def take_seat(self, seat: SeatName | None) -> None:
        """Play ``seat`` by hand from here on, or with None hand it back to its strategy."""
        if seat != self.seat:
            self.seat, self.draft = seat, seat and MoveByHand(terms_of(self.game, seat))
        if not self.matches.played:
            self.matches.name_seats(seat)

    def move(self) -> None:
        """Play the round after the one shown with the move in hand."""
        if self.matches.over:
            raise BlackwellError("The match is over. Start again, or allow more rounds under Settings.")
        self._step(self._ready_move())

    def hint(self) -> None:
        """Put a good move in hand: that of ``blackwell`` as the player, and of ``press`` as the adversary."""
        assert self.draft is not None
        hints, self._hints = self._hints, None  # one that is cancelled may still be at work
        if hints is None or hints.game is not self.game:
            hints = Hints(self.game)
        position = self.matches.position()
        if self.seat == "player":
            work = partial(hints.action, position)
        elif (action := self.matches.coming_action()) is not None:
            work = partial(hints.reply, action, position)
        else:
            raise BlackwellError("The player has no move waiting. Look back at an earlier round, or start again.")
        self.draft, self._hints = MoveByHand.of(self.draft.terms, self.progress.wait_for(work)), hints

    def _ready_move(self) -> HandMove | None:
        return None if self.seat is None or self.draft is None else HandMove(self.seat, self.draft.mixture())

    def _step(self, hand: HandMove | None) -> None:
        matches = self.matches
        if not matches.live:
            matches = matches.branch(matches.shown, self.progress)
        matches.step(hand)
        if matches is not self.matches:
            self._adopt(matches)
        elif hand is not None and self.draft is not None:
            self._undone.append(_Move(matches.shown - 1, self.draft))

    # Settings

    def change(self, **changes: Any) -> str | None:
        """Start again with some of the setup changed. While looking back, another adversary branches instead."""
        if changes.keys() == {"adversary"} and 0 < self.matches.shown < self.matches.played:
            return self.branch(changes["adversary"])
        setup, rebuilt = replace(self.setup, **changes), not changes.keys().isdisjoint(("game", "options"))
        self.start(setup, self.progress.wait_for(setup.build_game) if rebuilt else self.game)
        return None

    def start(self, setup: Setup, game: Game) -> None:
        """Start a match on a game that is already built."""
        matches = Matches.start(setup if game is self.game else _without_witness(setup), game)
        self.progress()
        self._adopt(matches)

    def choose_game(self, game: Game | str) -> None:
        """Start another game. Each keeps its own options, such as its data, for when the user comes back to it."""
        self.refused, self._options_of[self.setup.game] = None, self.setup.options
        self.change(game=game, options=self._options_of.get(game, {}))

    def set_rounds(self, rounds: int) -> None:
        """Let the match end sooner or later."""
        rounds, played = as_count(rounds, "The number of rounds"), self.matches.played
        if rounds < played:
            raise BlackwellError(f"{played:,} rounds have been played. Allow at least as many, or start again first.")
        if played:
            self.matches.setup = replace(self.setup, rounds=rounds)
        else:
            self._show(Matches.start(replace(self.setup, rounds=rounds), self.game))

    def set_option(self, name: str, value: Any) -> str | None:
        """Start again with one of the game's options changed, and without those that it makes stale."""
        stale = () if (name, value) == ("target", "auto") else outdated_by(name)
        options = {key: old for key, old in self.setup.options.items() if key not in stale} | {name: value}
        try:
            return self.change(options=options)
        except BlackwellError:
            if name != "ratio" or options.get("oracle") == "worst" or not self.setup.takes("oracle"):
                raise
        self.change(options=options | {"oracle": "worst"})
        return "This game's algorithm has a ratio of its own, so the oracle is now the worst that your ratio allows."

    @property
    def data_file(self) -> DataFile | None:
        """The upload that was last refused, or else the one in play."""
        return self.refused or DataFile.of(self.setup)

    def play_on(self, file: DataFile) -> None:
        """Start again on the user's data, without the options that described the old.

        A file that is refused is kept, since another way of reading it may be all that it needs.
        """
        self.refused, old = file, self.setup
        kept = {name: value for name, value in old.options.items() if name not in outdated_by("data")}
        options = {"data": file.upload, "format": file.format}
        self.change(game=file.game, options=kept | options if file.game == old.game else options)
        self.refused, self._options_of[old.game] = None, old.options

    def aim(self, ceilings: Sequence[float]) -> None:
        """Start again with a box as the target. The game is not built again, so this is quick on any file."""
        if self.game.two_sided:  # its target is the point, and has no ceilings
            self.set_option("target", list(ceilings[: len(shown_parties(self.game))]))
            return
        setup, game, about = self.setup, self.game.with_target(list(ceilings)), self.game.about
        if about.options is not None and "target" in about.options:
            game.about = replace(game.about, options={**about.options, "target": list(ceilings)})
        if setup.takes("target"):
            kept = {name: value for name, value in setup.options.items() if name not in outdated_by("target")}
            setup = replace(setup, options=kept | {"target": list(ceilings)})
        self.start(setup, game)

    def load(self, upload: Upload) -> str:
        """Show a saved run."""
        with upload.on_disk() as path:
            history = History.load(path)
        self._adopt(Matches.of_saved(history, _without_witness(self.setup)))
        self.take_seat(None)
        return f"Loaded {upload.name}: {history.agent} against {history.adversary}, {len(history):,} rounds."

    def _adopt(self, matches: Matches) -> None:
        # A run of changes without a round between them is undone at once.
        if self.matches.played or not self._undone:
            self._undone.append(self.matches)
            kept = [place for place, one in enumerate(self._undone) if isinstance(one, Matches)]
            if len(kept) > _MOST_MATCHES_KEPT:
                del self._undone[: kept[0] + 1]
        self._show(matches)

    def _show(self, matches: Matches) -> None:
        if matches.game is not self.game:
            keep_spare(matches.game)
        same_moves = matches.game.loss is self.game.loss
        self.matches = matches
        if not same_moves:
            self.draft = self.seat and MoveByHand(terms_of(self.game, self.seat))
            self._fit_pair()
        self.take_seat(self.seat)

    def _fit_pair(self) -> None:
        self.preferences.pair = 0, min(1, len(shown_parties(self.game)) - 1)


def _without_witness(setup: Setup) -> Setup:
    """A witness is about one target, so another target gets the usual adversary."""
    return replace(setup, adversary=DEFAULT_ADVERSARY) if isinstance(setup.adversary, WitnessAdversary) else setup
