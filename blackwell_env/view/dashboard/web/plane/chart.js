/** The plane of two parties on the screen: which part of it is shown, and its axes. */

import { figure, ticks } from "../kit/format.js";
import { cut, dot, line, rectangle, unit } from "../kit/geometry.js";
import { fitted, Room, widthOf } from "../kit/labels.js";
import { averagesSince } from "../trails.js";

/** @import {Pen} from "../kit/dom.js" */
/** @import {Data, HalfSpace, Point, Stage, XY} from "../types.js" */
/** @typedef {{low: XY, high: XY}} Limits */

/** A region may run out of the picture, once showing it all would make the target this many times smaller. */
const MOST_WIDENING = 7;

export class Chart {
  /**
   * @param {Stage} stage
   * @param {Limits} wanted What must be seen. It fills the picture, which two targets need; with only one, both
   *   axes get the same unit where they can, so that right angles look right.
   * @param {XY} size
   * @param {number} em
   */
  constructor(stage, { low, high }, [width, height], em) {
    this.stage = stage;
    this.em = em;
    /** With one party there is no second axis, and all lies on a line. */
    this.lone = stage.parties.length === 1;
    const widest = Math.max(...ticks(low[1], high[1], 6).map((tick) => widthOf(figure(tick, 6), 0.85 * em)), em);
    this.left = this.lone ? em : Math.ceil(widest / em + 2) * em;
    this.top = 0.5 * em;
    this.right = Math.max(width - 0.7 * em, this.left + 1);
    this.bottom = Math.max(height - 2.8 * em, this.top + 1);
    const units = [(this.right - this.left) / (high[0] - low[0]), (this.bottom - this.top) / (high[1] - low[1])];
    const least = Math.min(...units);
    /** Pixels for one unit of each party's loss. */
    this.units = !this.lone && stage.alpha === 1 && Math.max(...units) < 2 * least ? [least, least] : units;
    this.low = low;
    this.frame = rectangle(this.left, this.top, this.right, this.bottom);
    this.room = new Room(this);
  }

  /** @type {(point: Point) => XY} */
  at(point) {
    const [across, up] = this.stage.pair;
    const y = this.lone ? (this.top + this.bottom) / 2 : this.bottom - (point[up] - this.low[1]) * this.units[1];
    return [this.left + (point[across] - this.low[0]) * this.units[0], y];
  }

  /** @type {(pixel: XY) => XY} The two parties' losses at a pixel. */
  lossesAt([x, y]) {
    return [this.low[0] + (x - this.left) / this.units[0], this.low[1] + (this.bottom - y) / this.units[1]];
  }

  /**
   * A half-space in this plane. With more parties it is the shadow, in which the others lose the least that they can.
   * @param {HalfSpace} halfSpace
   * @param {number} [rest] What the other parties add to the weighted loss, if not that least.
   */
  boundary({ w, level }, rest) {
    const { pair, floor } = this.stage;
    const others = w.map((weight, party) => (pair.includes(party) ? 0 : weight));
    const own = [w[pair[0]], this.lone ? 0 : w[pair[1]]];
    if (others.some((weight) => weight < 0) || own.every((weight) => weight === 0)) return null;
    const edge = level - (rest ?? dot(others, floor));
    /** @type {XY} */
    const slope = [own[0] / this.units[0], -own[1] / this.units[1]];
    /** Pixels beyond the edge. */
    const beyond = (/** @type {XY} */ pixel) => (dot(own, this.lossesAt(pixel)) - edge) / Math.hypot(...slope);
    return { beyond, outward: unit(slope), ends: cut(this.frame, beyond).crossings };
  }

  /**
   * Write `text` beside the first anchor that has room.
   * @param {Pen | null} pen With none, the room is only kept for it.
   * @param {string} kind
   * @param {string} text
   * @param {XY[]} anchors
   * @param {number} distance
   * @param {XY[]} [ways]
   */
  label(pen, kind, text, anchors, distance, ways) {
    const [size, lines] = [0.88 * this.em, text.split("\n")];
    const width = Math.max(...lines.map((one) => widthOf(one, size))) + 4;
    const centre = this.room.place(anchors, [width, 1.25 * size * lines.length], distance, ways);
    if (!centre) return;
    lines.forEach((one, i) => {
      const y = centre[1] + 1.15 * size * (i - (lines.length - 1) / 2);
      pen?.text(`label bw-label-${kind}`, [centre[0], y], i < lines.length - 1 ? `${one} ` : one);
    });
  }

  /** @param {Pen} pen */
  drawAxes(pen) {
    const { left, top, right, bottom, em, stage } = this;
    const high = this.lossesAt([right, top]);
    const title = (/** @type {number} */ axis, /** @type {number} */ room) =>
      fitted(`${stage.parties[stage.pair[axis]].name}: ${stage.lossName}`, 0.92 * em, room);
    for (const tick of ticks(this.low[0], high[0], (right - left) / (5.5 * em))) {
      const x = left + (tick - this.low[0]) * this.units[0];
      const text = figure(tick, 6);
      pen.path("grid", `M${x.toFixed(1)} ${top}V${bottom}`);
      if (x + widthOf(text, 0.85 * em) / 2 < right + 0.7 * em) pen.text("tick", [x, bottom + 0.85 * em], text);
    }
    pen.text("axis-title", [(left + right) / 2, bottom + 2.1 * em], title(0, right - left));
    pen.path("axis", line(this.lone ? this.frame.slice(2) : [...this.frame.slice(2), this.frame[0]]));
    if (this.lone) return;
    for (const tick of ticks(this.low[1], high[1], (bottom - top) / (5 * em))) {
      const y = bottom - (tick - this.low[1]) * this.units[1];
      pen.path("grid", `M${left} ${y.toFixed(1)}H${right}`);
      pen.text("tick", [left - 0.4 * em, y], figure(tick, 6), "end");
    }
    const transform = `translate(${0.65 * em} ${(top + bottom) / 2}) rotate(-90)`;
    pen.put("text", { class: "bw-axis-title", transform, "text-anchor": "middle" }, title(1, bottom - top));
  }
}

/**
 * Limits that hold both targets and all that this round draws, and all that `earlier` held.
 * @param {Data} data
 * @param {...(Limits | null)} earlier
 * @returns {Limits}
 */
export function wideLimits({ stage, scene, trails }, ...earlier) {
  const { floor, ceilings, alpha, pair } = stage;
  const spans = pair.map((party) => alpha * (ceilings[party] - floor[party]));
  const averages = trails.flatMap((_, lane) => averagesSince({ scene, trails }, lane, scene.t / 4));
  const losses = [scene, scene.coming].flatMap((one) => [...(one?.reach ?? []), ...(one?.loss ? [one.loss] : [])]);
  if (stage.inSight) losses.push(stage.inSight);
  const ends = pair.map((party, axis) => {
    const furthest = (/** @type {Point[]} */ points) => Math.max(0, ...points.map((one) => one[party] - floor[party]));
    const most = MOST_WIDENING * Math.max(...spans) || Infinity;
    const alike = Math.max(...spans) < 4 * Math.min(...spans);
    const needed = Math.max(
      1.2 * (alike ? Math.max(...spans) : spans[axis]),
      1.1 * furthest(averages),
      1.1 * Math.min(furthest(losses), most),
    );
    const span = needed || Math.max(...spans) || 1;
    const high = Math.max(floor[party] + span, ...earlier.map((one) => one?.high[axis] ?? -Infinity));
    return [floor[party] - 0.03 * (high - floor[party]), high];
  });
  return { low: [ends[0][0], ends[1][0]], high: [ends[0][1], ends[1][1]] };
}

/**
 * Limits around the last stretch of the trail.
 * @param {Data} data
 * @param {Limits} wide
 * @returns {Limits}
 */
export function closeLimits({ stage, scene, trails }, wide) {
  const since = 2 ** (Math.floor(Math.log2(scene.t || 1)) - 2);
  const points = scene.t
    ? [...averagesSince({ scene, trails }, 0, since), ...(scene.nearest ? [scene.nearest] : [])]
    : [stage.ceilings];
  const ends = stage.pair.map((party, axis) => {
    const values = points.map((point) => point[party]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = Math.max(0.4 * (most - least), 0.02 * (wide.high[axis] - wide.low[axis]));
    return [least - margin, most + margin];
  });
  return { low: [ends[0][0], ends[1][0]], high: [ends[0][1], ends[1][1]] };
}
