"""What the board shows of the coming round while the user chooses a move."""

from __future__ import annotations

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SeatName
from blackwell_env.display import number
from blackwell_env.strategy import Reasoning
from blackwell_env.view.dashboard._plain import Data, plain, text
from blackwell_env.view.dashboard.frames._frames import Frames
from blackwell_env.view.dashboard.frames._wording import at_scale, briefly, by_party
from blackwell_env.view.dashboard.play._by_hand import MoveByHand
from blackwell_env.view.dashboard.play._matches import Matches
from blackwell_env.view.scene import HalfSpace, Scene, blackwells_half_space

_REACH_SECONDS = 0.05


def hand_data(seat: SeatName, draft: MoveByHand) -> Data:
    """The state of the controls for the move in hand."""
    terms, choice = draft.terms, draft.choice
    names = [
        terms.things[part.choice[0]] if draft.pure_moves and part.choice else f"{terms.words.noun} {place}"
        for place, part in enumerate(draft.parts, 1)
    ]
    return {
        "seat": seat,
        "prompt": text(terms.prompt),
        "tally": text(terms.tally(choice)),
        "chosen": list(choice) if terms.things else [],
        "faults": terms.faults(choice) if choice else [],
        "ordered": terms.ordered,
        "pureMoves": draft.pure_moves,
        "numbers": terms.picks == "numbers",
        "written": text(terms.write(choice)),
        "parts": [{"name": text(name), "share": share} for name, share in zip(names, plain(draft.shares), strict=True)],
        "editing": draft.editing,
    }


def coming_data(frames: Frames, matches: Matches, scene: Scene, seat: SeatName, draft: MoveByHand) -> Data | None:
    """The next round as it would go with the move in hand; None if there is no next round to choose for."""
    game, narrator, t = frames.game, frames.narrator, scene.t
    average = scene.averages[-1] if t else None
    action, reply = (draft.sketch(), None) if seat == "player" else (matches.coming_action(), draft.sketch())
    if matches.over or (seat == "adversary" and action is None):
        return None
    reasoning = None if seat == "player" else _coming_reasoning(matches)
    if reasoning is not None and reasoning.w is not None:
        half_space = HalfSpace.of_agent(game, reasoning)
    else:
        half_space = None if average is None else blackwells_half_space(game, average, scaled=seat != "player")

    def pulled(loss: Array) -> Array:
        return loss if average is None else average + (loss - average) / (t + 1)

    objection = draft.objection()
    weighed = action is not None and (seat == "adversary" or objection is None)
    reach = frames.reach(action, half_space, _REACH_SECONDS) if action is not None and weighed else None
    if action is not None and reply is not None:
        loss = game.loss(action, reply) - game.shift
    else:
        loss = None if reach is None else max(reach, key=lambda one: game.scale(pulled(one)))

    region = narrator.region(half_space, reach, reasoning)
    captions = [narrator.direction(matches.history, t + 1, half_space, average, reasoning), "", "", ""]
    if seat == "player":
        captions[1] = objection or region or "The blue region is every loss that a reply to your move could cause."
        captions[2] = _last_reply(frames, scene)
    else:
        captions[1] = f"The player has committed. {region}"
        captions[2] = objection or ("" if loss is None else f"Your reply would cause ({by_party(loss, game)}).")
    if loss is not None:
        lead = "At worst, the" if seat == "player" else "The"
        now = f" It is at {number(scene.scales[-1])} now." if t else ""
        captions[3] = f"{lead} average would go to the dashed circle, {at_scale(game, game.scale(pulled(loss)))}.{now}"
    return {
        **frames.exchange(half_space, reach, action, reply, loss),
        "average": None if loss is None else plain(pulled(loss)),
        "captions": [text(caption) for caption in captions],
    }


def _coming_reasoning(matches: Matches) -> Reasoning | None:
    if matches.shown < len(matches.history):
        return matches.history.reasoning(matches.shown + 1)
    match = matches.contestants[0].match
    return match.agent.reasoning if match is not None and match.agent is not None else None


def _last_reply(frames: Frames, scene: Scene) -> str:
    if scene.reply is None or scene.loss is None:
        return "The adversary will see your move, and then reply."
    terms = frames.picture.terms["adversary"]
    reply = briefly(terms.describe(scene.reply), 70)
    return f"The last reply: {reply}. Its loss was ({by_party(scene.loss, frames.game)})."
