"""A session as the data of the board's traits."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import astuple, replace
from typing import Any

from blackwell_env.analysis import Frontier
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.frames._choosing import coming_data, hand_data
from blackwell_env.view.dashboard.frames._frames import Frames, frontier_data, verdict_data
from blackwell_env.view.dashboard.frames._wording import in_page_words, line_on
from blackwell_env.view.dashboard.play._address import Address
from blackwell_env.view.dashboard.play._insights import GameInsights, Verdict
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._settings import SPEEDS, Settings
from blackwell_env.view.scene import NO_TRAIL, Scene

_BRISK_SECONDS, _CALM_SECONDS = 0.003, 0.3
# While rounds fly by, the trails are sent again whenever they have grown by this factor.
_TRAIL_GROWTH = 1.03


class Presenter:
    """Each part of the data is worked out again only when what it depends on has changed."""

    def __init__(
        self,
        session: Session,
        settings: Settings,
        insights: GameInsights,
        address: Address,
        inside: Callable[[Frames], Data],
    ) -> None:
        self._session, self._settings, self._insights, self._address = session, settings, insights, address
        self._frames = Frames(session.game, [session.preferences.pair])
        self._kept: dict[str, tuple[tuple[Any, ...], Any]] = {}
        self._inside = inside
        self.dragged: list[float] | None = None
        """The ceilings that the user is dragging the target to."""

    def traits(self, brisk: bool = False) -> dict[str, Any]:
        """With ``brisk``, rounds pass too quickly to be read, so they are not told in words."""
        session, insights = self._session, self._insights
        matches, preferences, frames = session.matches, session.preferences, self._current_frames()
        setup, stretch = matches.setup, int(math.log(matches.played or 1, _TRAIL_GROWTH)) if brisk else -matches.played
        names = matches.history.agent, matches.history.adversary
        choices = setup, session.game, session.seat, astuple(preferences), session.refused
        verdict = insights.verdict if self.dragged is None else insights.verdict_on(self.dragged)
        return {
            "stage": self._keep("stage", (frames,), frames.stage),
            "picture": frames.picture.data,
            "trails": self._keep("trails", (matches, setup, stretch, frames), lambda: self._trails(frames)),
            "scene": self._scene(frames, brisk),
            "inside": self._inside(frames),
            "menus": self._keep("menus", (*choices, *names), self._menus),
            "aim": {
                "verdict": verdict_data(verdict, session.game),
                "frontier": self._keep("frontier", (insights.frontier,), lambda: frontier_data(insights.frontier)),
                "contest": insights.contest and insights.contest.offer,
            },
        }

    def scenes(self, spacing: float, seconds: float) -> list[Scene]:
        """The round shown, for the agent and for its rival."""
        matches, frames = self._session.matches, self._current_frames()
        (first, *rivals), t = matches.contestants, matches.shown
        scene = frames.scene(first.history, t, seconds, spacing)
        if self._session.preferences.infeasible:
            scene = replace(scene, infeasible_average=first.infeasible_average(t))
        return [scene, *(Scene.of(rival.history, t, spacing) for rival in rivals)]

    def findings(self) -> tuple[Verdict | None, Frontier | None]:
        """What is known of the target so far."""
        return self._insights.verdict, self._insights.frontier

    def _keep(self, name: str, causes: tuple[Any, ...], work: Callable[[], Any]) -> Any:
        if name not in self._kept or self._kept[name][0] != causes:
            self._kept[name] = causes, work()
        return self._kept[name][1]

    def _current_frames(self) -> Frames:
        game, pair, old = self._session.game, self._session.preferences.pair, self._frames
        impossible = (verdict := self._insights.verdict) is not None and verdict.impossible
        if game is not old.game or pair != old.pairs[0] or impossible != old.impossible:
            self._frames = Frames(game, [pair], old.picture if game.loss is old.game.loss else None, impossible)
        return self._frames

    def _trails(self, frames: Frames) -> list[Data]:
        matches = self._session.matches
        return [frames.trail(contestant.history, matches.played) for contestant in matches.contestants]

    def _scene(self, frames: Frames, brisk: bool) -> Data:
        session, matches = self._session, self._session.matches
        causes = matches, matches.setup, matches.shown, frames, session.preferences.infeasible, brisk
        scene, data = self._keep("round", causes, lambda: self._round(frames, brisk))
        data = data | {"played": matches.played, "live": matches.live, "canUndo": session.can_undo}
        if session.seat is not None and session.draft is not None:
            seat, draft = session.seat, session.draft
            data["hand"] = self._keep("hand", (draft,), lambda: hand_data(seat, draft))
            if not brisk:
                data["coming"] = self._keep(
                    "coming", (*causes, draft), lambda: coming_data(frames, matches, scene, seat, draft)
                )
        return data

    def _round(self, frames: Frames, brisk: bool) -> tuple[Scene, Data]:
        scene, *rivals = self.scenes(NO_TRAIL, _BRISK_SECONDS if brisk else _CALM_SECONDS)
        first = self._session.matches.contestants[0]
        data = frames.frame(first.history, scene, rivals)
        return scene, data if brisk else data | frames.told(first.history, scene, first.questions.get(scene.t, {}))

    def _menus(self) -> Data:
        session, menus = self._session, self._settings.menus
        setup, preferences, contestants = session.setup, session.preferences, session.matches.contestants
        opponents = {
            seat: {**menus[kind].data(choice), "line": text(line_on(kind, choice))}
            for seat, kind, choice in (("player", "agent", setup.agent), ("adversary", "adversary", setup.adversary))
        }
        return {
            "game": menus["game"].data(setup.game),
            "file": setup.data_name and text(setup.data_name),
            "hasData": setup.options.get("data") is not None,
            "takesData": setup.takes("data"),
            "takesTarget": setup.takes("target"),
            "opponents": opponents,
            "seat": session.seat,
            "agents": [text(contestant.history.agent) for contestant in contestants],
            "rounds": setup.rounds,
            "speed": {"value": preferences.speed, "options": list(SPEEDS)},
            "theme": preferences.theme,
            "fields": self._settings.fields(),
            "address": self._address.written(),
            "preview": self._preview(),
        }

    def _preview(self) -> Data | None:
        session, file = self._session, self._session.data_file
        if file is None:
            return None
        parties = session.setup.options.get("parties")
        state = {"refused": file is session.refused, "party": text(parties) if isinstance(parties, str) else None}
        preview = self._keep("preview", (file,), file.preview)
        return preview | state | {"notes": in_page_words(preview["notes"], session.game)}
