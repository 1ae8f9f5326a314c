/** The target and its scaled copy, the frontier, and the witness against a target that lies beyond it. */

import { figure } from "../kit/format.js";
import { between, cut, hull, line, polygon } from "../kit/geometry.js";
import { symbol } from "../kit/symbols.js";

/** @import {Pen} from "../kit/dom.js" */
/** @import {Board, Point, XY} from "../types.js" */
/** @import {Chart} from "./chart.js" */

const FAR = 1e4;
/** @type {XY[]} */
const WITHIN = [[-1, 1]];
/** @type {XY[]} */
const BESIDE = [
  [-1, -1],
  [1, 1],
  [0, -1],
  [1, 0],
  [1, -1],
];

/**
 * All that lies at or below some pixels.
 * @param {Chart} chart
 * @param {XY[]} pixels
 */
function below(chart, pixels) {
  const tops = chart.lone ? pixels.map(([x]) => /** @type {XY} */ ([x, -FAR])) : pixels;
  /** @type {XY[]} */
  const far = tops.flatMap(([x, y]) => [
    [-FAR, y],
    [x, FAR],
  ]);
  return hull([...tops, ...far, [-FAR, FAR]]);
}

/**
 * All that lies between some pixels.
 * @param {Chart} chart
 * @param {XY[]} pixels
 */
function within(chart, pixels) {
  const band = pixels.flatMap(([x]) => [chart.top, chart.bottom].map((y) => /** @type {XY} */ ([x, y])));
  return pixels.length === 1 ? pixels : hull(chart.lone ? band : pixels);
}

/**
 * @param {Board} board
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {Point | null} dragged The ceilings that the user is holding.
 * @param {boolean} aiming Whether the user is at the target's corner, and so wants the whole frontier.
 * @returns {(pen: Pen) => void} Writes the labels.
 */
export function drawTargets(board, chart, pen, dragged, aiming) {
  const { stage, aim } = board.data;
  const corners = dragged ? [dragged.map((ceiling, party) => ceiling - stage.floor[party])] : stage.corners;
  const pixelsAt = (/** @type {number} */ scale) =>
    corners.map((corner) => chart.at(corner.map((one, party) => stage.floor[party] + scale * one)));
  const scaled = stage.alpha !== 1 && board.shows("scaled target");
  const [inner, outer] = [pixelsAt(1), pixelsAt(stage.alpha)];
  const region = stage.twoSided ? within(chart, inner) : below(chart, inner);
  if (scaled) pen.path("scaled", polygon(below(chart, outer)));
  pen.path("target", polygon(region));
  for (const pixels of scaled ? [inner, outer] : [inner]) {
    const edge = [...pixels].sort((a, b) => a[0] - b[0]);
    if (stage.twoSided) chart.room.shun([...region, region[0]]);
    else chart.room.shun([[chart.left, edge[0][1]], ...edge, [edge[edge.length - 1][0], chart.bottom]]);
  }
  // A target that is one point is far smaller than all that lies below it, and the counterexample turns on that.
  const points = !stage.box && corners.length === 1 ? [inner[0], ...(scaled ? [outer[0]] : [])] : [];
  for (const pixel of points) pen.path("target-point", symbol("circle", pixel, 0.25 * chart.em));

  const witness = board.shows("verdict") ? aim.verdict?.witness : null;
  const frontierLabels = board.shows("frontier")
    ? drawFrontier(board, chart, pen, aiming || Boolean(witness && !board.data.scene.t))
    : null;
  const ceilings = dragged ?? stage.ceilings;
  const rest = witness?.w.reduce((sum, w, party) => (stage.pair.includes(party) ? sum : sum + w * ceilings[party]), 0);
  const forced = witness && chart.boundary(witness, rest);
  if (forced?.ends.length === 2) {
    const band = cut(cut(chart.frame, forced.beyond).part, (pixel) => chart.em - forced.beyond(pixel)).part;
    pen.path("witness-band", polygon(band));
    pen.path("witness", line(forced.ends));
    chart.room.shun(forced.ends);
  }

  return (labels) => {
    if (forced?.ends.length === 2) {
      const anchors = [0.5, 0.7, 0.3, 0.85, 0.15].map((share) => between(forced.ends[0], forced.ends[1], share));
      const text = board.data.scene.t ? "witness" : "witness: no average gets below this";
      chart.label(labels, "adversary", text, anchors, 0.6 * chart.em);
    }
    /** @type {(text: string, corner: XY, lowest: number) => void} */
    const name = (text, corner, lowest) => {
      const down = [0, 0.15, 0.3, 0.5, 0.7].map((share) => between(corner, [corner[0], lowest], share));
      const count = chart.room.taken.length;
      chart.label(labels, "target", text, down, 0.45 * chart.em, WITHIN);
      if (chart.room.taken.length === count) chart.label(labels, "target", text, down, 0.7 * chart.em, BESIDE);
    };
    /** @type {(pixels: XY[]) => XY} */
    const cornerOf = (pixels) => {
      const [x, y] = [...pixels].sort((a, b) => a[0] - b[0])[Math.floor(pixels.length / 2)];
      return [x, chart.lone ? chart.top + chart.em : y];
    };
    if (stage.twoSided) {
      chart.label(labels, "target", "target", chart.lone ? [cornerOf(inner)] : region, 0.6 * chart.em);
      return;
    }
    points.forEach((pixel, i) => chart.label(labels, "target", i ? "αS" : "S", [pixel], 0.4 * chart.em, [[-1, -1]]));
    name("target", cornerOf(inner), chart.bottom);
    // The scaled target's name must not stray into the target.
    const lowest = cornerOf(inner)[1] - chart.em;
    const thin = !chart.lone && cornerOf(outer)[1] > lowest - 1.5 * chart.em;
    const scaledName = `target × ${figure(stage.alpha)}`;
    if (scaled && thin) chart.label(labels, "target", scaledName, [cornerOf(outer)], 0.7 * chart.em, BESIDE);
    else if (scaled) name(scaledName, cornerOf(outer), lowest);
    frontierLabels?.(labels);
  };
}

/**
 * @param {Board} board
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {boolean} whole Whether to add what is impossible, and what one fixed mixture can do.
 * @returns {((pen: Pen) => void) | null}
 */
function drawFrontier(board, chart, pen, whole) {
  const { frontier } = board.data.aim;
  if (!frontier) return null;
  /** @param {Point[]} boxes The border of all that lies at or above them. */
  const border = (boxes) => {
    const pixels = boxes.map((box) => chart.at(box)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    if (!pixels.length) return [];
    return /** @type {XY[]} */ ([[pixels[0][0], -FAR], ...pixels, [FAR, pixels[pixels.length - 1][1]]]);
  };
  const [proved, impossible, fixed] = [frontier.approachable, frontier.outer, frontier.fixed].map(border);
  if (whole && impossible.length) {
    pen.path("impossible", polygon([...impossible, [FAR, FAR], [-FAR, FAR], [-FAR, -FAR]]));
  }
  if (whole) pen.path("fixed", line(fixed));
  pen.path("frontier", line(proved), whole ? 1 : 0.7);

  return (labels) => {
    const along = (/** @type {XY[]} */ pixels) => {
      const corners = pixels.slice(1, -1);
      const halfway = corners.slice(1).map((corner, i) => between(corner, corners[i], 0.5));
      const wanted = chart.left + 0.45 * (chart.right - chart.left);
      return [...corners, ...halfway].sort((a, b) => Math.abs(a[0] - wanted) - Math.abs(b[0] - wanted));
    };
    chart.label(labels, "target", frontier.rough ? "frontier, or lower" : "frontier", along(proved), 5, [[1, -1]]);
    if (!whole) return;
    chart.label(labels, "quiet", "best without adapting", along(fixed), 4, [[1, -1]]);
    chart.label(labels, "quiet", "impossible", along(impossible), chart.em, [[-1, 1]]);
  };
}
