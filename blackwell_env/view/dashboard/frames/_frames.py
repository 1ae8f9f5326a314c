"""Scenes as the data that the board draws, the same for a live page and for a file."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import Array, norm
from blackwell_env.analysis import Frontier
from blackwell_env.display import describe_parties, display_of
from blackwell_env.display._parties import shown_parties
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.sets import Box
from blackwell_env.view.dashboard._plain import Data, packed_floats, plain, text
from blackwell_env.view.dashboard.frames._outcome import misses, place, proof
from blackwell_env.view.dashboard.frames._picture import Picture
from blackwell_env.view.dashboard.frames._story import Narrator, introduction
from blackwell_env.view.dashboard.frames._wording import in_page_words
from blackwell_env.view.dashboard.play._contestant import Questions
from blackwell_env.view.dashboard.play._insights import Verdict
from blackwell_env.view.scene import COARSE, NO_TRAIL, HalfSpace, Pair, Reach, Scene, shift_in_words, target_corners
from blackwell_env.view.scene._geometry import folded

_STORY = "The player tries to hold every party's average loss to the target."
# A frontier whose proofs are further apart than this share is labelled as rough.
_FINE_GAP = 0.05


class Frames:
    """Works out the frames of one game, for the planes of ``pairs``.

    Args:
        impossible: whether the target is proved not to be approachable. Distances are then to the target itself, since
            a distance of 0 to the scaled target would pass for a success.
    """

    def __init__(
        self, game: Game, pairs: Sequence[Pair], picture: Picture | None = None, impossible: bool = False
    ) -> None:
        self.game, self.pairs, self.impossible = game, pairs, impossible
        self.picture = picture or Picture(game)
        self.narrator = Narrator(game, impossible)
        self.reach = Reach(game, pairs)
        self._rest_until = 0.0

    def stage(self) -> Data:
        """What stays the same through a match."""
        game = self.game
        parties = zip(shown_parties(game), describe_parties(game), strict=False)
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
            "impossible": self.impossible,
            "shift": shift_in_words(game),
            "corners": plain(target_corners(game, self.pairs)),
            "box": isinstance(game.target, Box) and not game.two_sided,
            "twoSided": game.two_sided,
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

    def frame(self, history: History, scene: Scene, rivals: Sequence[Scene]) -> Data:
        """What a round looks like."""
        return {
            "t": scene.t,
            "standings": [self._standing(one) for one in (scene, *rivals)],
            "outcome": self._outcome(history, scene),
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
            "captions": [text(caption) for caption in self.narrator.captions(history, self._measured(scene))],
            "details": [[heading, text(line)] for heading, line in details],
        }

    def trail(self, history: History, t: int) -> Data:
        """Where an agent stood at ever sparser rounds up to ``t``, and the premises that have failed in its match."""
        scene = self._measured(Scene.of(history, t, COARSE))
        return {
            "rounds": scene.rounds.tolist(),
            "warnings": [text(warning) for warning in history.warnings],
            **{name: packed_floats(column) for name, column in _columns(scene).items()},
        }

    def _standing(self, scene: Scene) -> Data | None:
        if not scene.t:
            return None
        return {name: plain(column[-1]) for name, column in _columns(self._measured(scene)).items()}

    def _outcome(self, history: History, scene: Scene) -> Data | None:
        if not scene.t:
            return None
        scale = scene.scales[-1]
        failing, where = self.impossible and misses(scale), place(self.game, scene.averages[-1], scale)
        lead = f"The target is impossible, and is missed: {where}." if failing else f"{where[0].upper()}{where[1:]}."
        return {"place": text(lead), "proof": proof(history, scale, scene.scale_bounds[-1]), "failing": bool(failing)}

    def _measured(self, scene: Scene) -> Scene:
        game = self.game
        if not self.impossible or game.guaranteed_scale == 1:
            return scene
        distances = np.array([norm(game.target.excess(average + game.shift)) for average in scene.averages])
        return replace(scene, distances=distances, bounds=np.full_like(distances, np.nan))


def verdict_data(verdict: Verdict | None, game: Game) -> Data | None:
    """Whether the target is approachable, with the reasons and the witness."""
    if verdict is None:
        return None
    witness = verdict.witness
    return {
        "word": verdict.word,
        "text": text(in_page_words(verdict.text, game)) if verdict.text else "",
        "trivial": verdict.trivial,
        "witness": witness and {"w": plain(folded(game, witness.direction)), "level": plain(witness.forced)},
    }


def frontier_data(found: Frontier | None) -> Data | None:
    """The corners of the frontier's three curves."""
    if found is None:
        return None
    boxes = {name: plain(getattr(found, name)) for name in ("approachable", "outer", "fixed")}
    return boxes | {"rough": found.gap > _FINE_GAP}


def _columns(scene: Scene) -> dict[str, Array]:
    return {
        "average": scene.averages,
        "distance": scene.distances,
        "scale": scene.scales,
        "bound": scene.bounds,
        "scaleBound": scene.scale_bounds,
    }
