"""Scenes as the data that the board draws, the same for a live page and for a file."""

from __future__ import annotations

import time
from collections.abc import Sequence

from blackwell_env._base.arrays import Array
from blackwell_env.display import describe_parties, display_of
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.sets import Box
from blackwell_env.view.dashboard._plain import Data, packed_floats, plain, text
from blackwell_env.view.dashboard.frames._picture import Picture
from blackwell_env.view.dashboard.frames._story import Narrator, introduction
from blackwell_env.view.dashboard.frames._wording import in_page_words
from blackwell_env.view.dashboard.play._contestant import Questions
from blackwell_env.view.scene import COARSE, NO_TRAIL, HalfSpace, Pair, Reach, Scene, target_corners

_STORY = "The player tries to hold every party's average loss to the target."


class Frames:
    """Works out the frames of one game, for the planes of ``pairs``."""

    def __init__(self, game: Game, pairs: Sequence[Pair], picture: Picture | None = None) -> None:
        self.game, self.pairs = game, pairs
        self.picture = picture or Picture(game)
        self.narrator = Narrator(game)
        self.reach = Reach(game, pairs)
        self._rest_until = 0.0

    def stage(self) -> Data:
        """What stays the same through a match."""
        game = self.game
        parties = zip(game.parties, describe_parties(game), strict=True)
        return {
            "name": text(game.name),
            "story": text(game.about.story or _STORY),
            "notes": [text(in_page_words(note, game)) for note in self.narrator.notes()],
            "introduction": introduction(game),
            "parties": [{"name": text(name), "about": text(about)} for name, about in parties],
            "lossName": text(display_of(game).loss),
            "floor": plain(-game.shift),
            "ceilings": plain(game.ceilings()),
            "alpha": game.guaranteed_scale,
            "corners": plain(target_corners(game, self.pairs)),
            "box": isinstance(game.target, Box),
            "wholeReach": self.reach.whole,
            "pair": list(self.pairs[0]),
        }

    def scene(self, history: History, t: int, seconds: float, spacing: float = NO_TRAIL) -> Scene:
        """Round ``t``. An oracle that overruns ``seconds`` is spared for a while, and scenes then have no region."""
        started = time.monotonic()
        resting = started < self._rest_until and seconds < 0.1
        scene = Scene.of(history, t, spacing, None if resting else self.reach, seconds)
        if (taken := time.monotonic() - started) > 10 * seconds:
            self._rest_until = started + 4 * taken
        return scene

    def frame(self, scene: Scene) -> Data:
        """What a round looks like."""
        return {
            "t": scene.t,
            "standings": [standing(scene)],
            "before": plain(scene.before),
            "nearest": plain(scene.nearest),
            "infeasible": plain(scene.infeasible_average),
            **self.exchange(scene.half_space, scene.reach, scene.action, scene.reply, scene.loss),
        }

    def exchange(
        self,
        half_space: HalfSpace | None,
        reach: Array | None,
        action: Array | None,
        reply: Array | None,
        loss: Array | None,
    ) -> Data:
        """An action and a reply, whether played or only being chosen."""
        return {
            "halfSpace": half_space and {**half_space._asdict(), "w": plain(half_space.w)},
            "reach": plain(reach) or [],
            "action": self.picture.marks("player", action),
            "reply": self.picture.marks("adversary", reply),
            "loss": plain(loss),
        }

    def told(self, history: History, scene: Scene, questions: Questions) -> Data:
        """A round in words."""
        if not scene.t:
            return {}
        details = self.narrator.details(history, scene, questions)
        return {
            "captions": [text(caption) for caption in self.narrator.captions(history, scene)],
            "details": [[heading, text(line)] for heading, line in details],
        }


def standing(scene: Scene) -> Data | None:
    """Where an agent stands after the scene's round."""
    if not scene.t:
        return None
    return {name: plain(column[-1]) for name, column in _columns(scene).items()}


def trail(history: History, t: int) -> Data:
    """Where an agent stood at ever sparser rounds up to ``t``."""
    scene = Scene.of(history, t, COARSE)
    return {
        "rounds": scene.rounds.tolist(),
        **{name: packed_floats(column) for name, column in _columns(scene).items()},
    }


def _columns(scene: Scene) -> dict[str, Array]:
    return {
        "average": scene.averages,
        "distance": scene.distances,
        "scale": scene.scales,
        "bound": scene.bounds,
        "proved": scene.proved_scales,
    }
