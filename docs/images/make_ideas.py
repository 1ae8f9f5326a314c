"""Make the pictures of docs/ideas.md. In the project's folder, run: python -m docs.images.make_ideas

They are plainer than the package's own figures, since each shows one idea. Every point in them comes from a real match.
"""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike
from PIL import Image

from blackwell_env import Game, Match, make_game
from blackwell_env.analysis import frontier
from blackwell_env.arena import search_plans
from blackwell_env.view import plot_frontier, plot_problem
from blackwell_env.view.figures._style import (
    ADVERSARY,
    DIRECTION,
    PLAYER,
    SCALED_FILL,
    TARGET,
    TARGET_FILL,
    TARGET_INK,
    dress,
    new_figure,
)

FOLDER = Path(__file__).parent
ROUNDS = 1000
# Where a label clears the trail and the names of the boxes.
_LABELS = {"tight": (8, -12), "blackwell": (8, -12), "paper": (52, 0)}


def bridge() -> Game:
    """A row is the town that posts the guard, and a column is the town that the collector visits."""
    tables = [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]
    return make_game("matrix", data=tables, names=["North", "South"], target=[0.25, 0.25])


def plane(ax: Axes, game: Game, title: str, size: float, names: tuple[str, str] = ("target", "scaled\ntarget")) -> None:
    """Two parties' losses, with the target and, if α is above 1, the scaled target."""
    boxes = [(game.guaranteed_scale, SCALED_FILL, names[1])] if game.guaranteed_scale > 1 else []
    for scale, colour, name in [*boxes, (1, TARGET_FILL, names[0])]:
        width, height = scale * game.ceilings()
        ax.add_patch(Rectangle((0, 0), width, height, fc=colour, ec=TARGET))
        ax.annotate(name, (0, height), (2, -3), textcoords="offset points", va="top", size=8, color=TARGET_INK)
    dress(ax, title, *(f"loss of {party}" for party in game.parties))
    ax.set(xlim=(0, size), ylim=(0, size), aspect="equal")


def dot(ax: Axes, place: ArrayLike, words: str, colour: str = PLAYER, shift: tuple[int, int] = (7, 5)) -> None:
    ax.plot(*np.asarray(place), "o", color=colour, mec="white", ms=9, clip_on=False, zorder=5)
    ax.annotate(words, place, shift, textcoords="offset points", size=9, color=colour, annotation_clip=False)


def worst_matches(game: Game, titles: dict[str, str], size: float) -> Figure:
    """Each agent's average under the most harmful plan that the search finds."""
    figure = new_figure(9.6, 3.4)
    for ax, (agent, title) in zip(figure.subplots(1, len(titles)), titles.items(), strict=True):
        history = Match(game, agent, search_plans(game, agent, rounds=ROUNDS).best.name, ROUNDS).run()
        plane(ax, game, title, size)
        ax.plot(*history.averages.T, color=PLAYER, lw=0.7, alpha=0.5)
        dot(ax, history.averages[-1], f"scale {history.scales[-1]:.2f}", shift=_LABELS.get(agent, (8, 6)))
    return figure


def half_space() -> Figure:
    """The same position, answered by a fair coin and by Blackwell's rule."""
    game, figure = bridge(), new_figure(8, 4.3)
    match = Match(game, "blackwell", "press")
    for reply in [1, 0], [0, 1], [1, 0], [1, 0], [0, 1], [1, 0]:
        average = match.step(reply).average
    chosen = match.step()
    corner, along = game.ceilings(), np.array([-chosen.w[1], chosen.w[0]])
    actions = {"A fair coin: one reply crosses the line": [0.5, 0.5], "Blackwell's rule: no reply does": chosen.action}
    for ax, (title, action) in zip(figure.subplots(1, 2), actions.items(), strict=True):
        plane(ax, game, title, 1.05)
        ax.axline(corner, corner + along, color=DIRECTION)
        ax.annotate("", average, corner, arrowprops={"arrowstyle": "->", "color": DIRECTION, "shrinkB": 5, "lw": 1.5})
        ax.annotate("w", (corner + average) / 2, (-8, 5), textcoords="offset points", color=DIRECTION, weight="bold")
        dot(ax, average, "the average so far")
        losses = np.array([game.loss(action, reply) for reply in np.eye(2)])
        ax.plot(*losses.T, color=ADVERSARY, ls=":", clip_on=False)
        for loss, town in zip(losses, game.parties, strict=True):
            dot(ax, loss, f"if {town} is visited", ADVERSARY, (36, 5))
    return figure


def closure() -> Figure:
    game, figure = make_game("counterexample"), new_figure(4.2, 3.8)
    ax = figure.add_subplot()
    plane(ax, game, "Below αS, but never at it", 2.9, ("S↓", "(αS)↓"))
    dot(ax, game.ceilings(), "S", TARGET_INK)
    dot(ax, game.guaranteed_scale * game.ceilings(), "αS", TARGET_INK)
    dot(ax, Match(game, rounds=20).run().averages[-1], "the average")
    return figure


def save(figure: Figure, name: str) -> None:
    """Write a picture with a palette, which takes a third of the space."""
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    picture = Image.open(stream).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(FOLDER / f"ideas-{name}.png", optimize=True)


def main() -> None:
    plain = {"constant": "Always the same town", "fixed": "A fair coin", "blackwell": "Adapting"}
    save(worst_matches(bridge(), plain, 1.05), "mixing")
    save(half_space(), "half-space")
    save(plot_frontier(frontier(bridge())).figure, "frontier")
    save(plot_problem(Match("vertex-cover", "paper", "press", rounds=11).run()).figure, "cover")
    save(closure(), "closure")
    save(worst_matches(make_game("vertex-cover"), {name: name for name in ("leader", "paper", "tight")}, 3.6), "agents")


if __name__ == "__main__":
    main()
