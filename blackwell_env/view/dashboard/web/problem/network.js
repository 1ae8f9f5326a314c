/** Vertices, cities, sets or items, which can be pointed at and chosen, by mouse or by keyboard. */

import { element, Pen, setAttributes, shape, show, watcher } from "../kit/dom.js";
import { percent } from "../kit/format.js";
import { ARROWS, clamp } from "../kit/geometry.js";
import { PanAndZoom } from "./camera.js";
import { movesShown } from "./marks.js";
import { factsOf, writeNames } from "./names.js";
import { Painter, paletteOf, shares } from "./paint.js";
import { Spots } from "./spots.js";

/** @import {Board, Moment, Part, Seat} from "../types.js" */

/** @type {Seat[]} */
const SEATS = ["player", "adversary"];
/** @type {number[]} */
const NO_ORDER = [];
const FEW = 60;

/**
 * @param {Board} board
 * @returns {Part & {tools: Element}} The tools are its buttons, for the panel's heading.
 */
export function network(board) {
  const [back, front, pointer] = [element("canvas"), element("canvas"), element("canvas")];
  const names = shape("svg");
  const label = "The moves. Arrow keys go from thing to thing, and Enter chooses one.";
  const attributes = { class: "bw-surface", tabindex: 0, role: "application", "aria-label": label };
  const surface = element("div", attributes, back, front, pointer, names);
  const tip = element("div", { class: "bw-tip", role: "status", hidden: true });
  const lens = new PanAndZoom(board, surface, clicked);
  const canvas = element("div", "bw-canvas bw-network", surface, tip);
  const pen = new Pen(names);
  const [replaced, moved, renamed, marked, pointed] = [watcher(), watcher(), watcher(), watcher(), watcher()];
  /** @type {Spots | null} */
  let spots = null;
  /** @type {number | null} */
  let current = null;
  let palette = paletteOf(canvas);

  /** @param {MouseEvent} event */
  function thingAt(event) {
    const named = event.target instanceof SVGElement ? event.target.dataset.thing : undefined;
    return named ? Number(named) : (spots?.thingNear(lens.pixelOf(event)) ?? null);
  }

  /** @param {number | null} thing */
  function pointAt(thing) {
    if (thing !== current) board.redraw();
    current = thing;
  }

  /** @param {number} thing The seat that the user holds gets it; with no seat, a click takes the adversary's. */
  function choose(thing) {
    const { menus, picture } = board.data;
    const allowed = menus.seat ? [menus.seat] : board.shows("seats") ? [...SEATS].reverse() : [];
    const seat = allowed.find((one) => {
      const { clicks, first, count } = picture.seats[one];
      return clicks === "things" && thing >= first && thing < first + count;
    });
    const shared = SEATS.every((one) => picture.seats[one].clicks === "things" && picture.seats[one].first === 0);
    if (seat) board.send("pick", { seat: shared ? null : seat, thing: thing - picture.seats[seat].first });
  }

  /** @param {PointerEvent} event */
  function clicked(event) {
    const seat = board.data.menus.seat ?? (board.shows("seats") ? "adversary" : null);
    const onEdges = seat && board.data.picture.seats[seat].clicks === "edges";
    const thing = onEdges ? spots?.edgeNear(lens.pixelOf(event)) : thingAt(event);
    if (thing == null) return;
    if (onEdges) board.send("pick", { seat, thing });
    else choose(thing);
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const way = ARROWS[event.key];
    if (!spots?.count) return;
    if (way) {
      const next = current === null ? 0 : spots.neighbour(current, way);
      if (!spots.inSight(next)) lens.centreOn(spots.at(next));
      pointAt(next);
    } else if (event.key === "Enter" && current !== null) choose(current);
    else if ("+=-".includes(event.key)) lens.zoomBy(event.key === "-" ? 0.5 : 2, spots.at(current ?? 0));
    else return;
    event.preventDefault();
  }

  surface.addEventListener("pointermove", (event) => pointAt(event.buttons ? null : thingAt(event)));
  surface.addEventListener("pointerleave", () => pointAt(null));
  surface.addEventListener("keydown", pressed);
  surface.addEventListener("focus", () => pointAt(current ?? 0));
  surface.addEventListener("blur", () => pointAt(null));
  // Only Tab brings the focus here, so that after a click the arrow keys still step through the rounds.
  surface.addEventListener("mousedown", (event) => {
    event.preventDefault();
    board.root.focus({ preventScroll: true });
  });

  /**
   * @param {Spots} where
   * @param {number} thing
   * @param {ReturnType<typeof movesShown>} moves
   */
  function describe(where, thing, moves) {
    const { picture, size, radius } = where;
    const party = board.data.stage.parties[picture.owners[thing]];
    const states = SEATS.flatMap((seat) => {
      const share = shares(moves[seat], picture.seats[seat].first)(thing);
      return share ? [`${picture.seats[seat].state}: ${percent(share)}`] : [];
    });
    const lines = [party?.name, factsOf(picture, thing).join(" · "), ...states].filter(Boolean);
    tip.replaceChildren(element("b", {}, picture.labels[thing]), ...lines.map((one) => element("span", {}, one)));
    const [x, y] = where.at(thing);
    const left = x < size[0] / 2 ? x + 2 * radius + 8 : x - 2 * radius - 8 - tip.offsetWidth;
    const top = clamp(y - tip.offsetHeight / 2, 0, size[1] - tip.offsetHeight);
    tip.style.translate = `${clamp(left, 0, size[0] - tip.offsetWidth)}px ${top}px`;
  }

  /** @param {Moment} moment */
  function draw(moment) {
    const { picture, scene, stage } = board.data;
    if (picture.kind === "tables") return;
    if (replaced(picture)) {
      current = null;
      lens.reset();
      lens.crowded = picture.labels.length > FEW;
      show(lens.buttons, lens.crowded || picture.kind === "network" || picture.kind === "map");
    }
    if (moved(picture, board.look, lens.camera) || !spots) {
      palette = paletteOf(canvas);
      spots = new Spots(picture, [canvas.clientWidth, canvas.clientHeight], board.em, lens.camera);
      new Painter(back, spots, palette).backdrop();
      setAttributes(surface, { "data-zoom": lens.camera.zoom.toFixed(2) });
    }
    const [moves, hand] = [movesShown(board, moment), moment.choosing ? scene.hand : undefined];
    const order = hand?.ordered ? hand.chosen : NO_ORDER;
    if (renamed(spots, order)) writeNames(pen, spots, order);
    const contents = SEATS.flatMap((seat) => [moves[seat]?.amounts, String(moves[seat]?.ends)]);
    if (marked(spots, hand, board.litParty, ...contents)) {
      const painter = new Painter(front, spots, palette);
      for (const seat of SEATS) painter.linkMarks(seat, moves[seat]);
      if (hand) painter.choice(hand);
      painter.things(moves.player, stage.parties.length, picture.owners.length ? board.litParty : null);
      painter.rings(moves.adversary);
    }
    if (!pointed(spots, current, ...(current === null ? [] : contents))) return;
    for (const layer of [tip, pointer]) show(layer, current !== null);
    setAttributes(surface, { "data-pointing": current !== null });
    if (current === null) return;
    new Painter(pointer, spots, palette).highlight(current);
    describe(spots, current, moves);
  }

  return { element: canvas, tools: lens.buttons, draw };
}
