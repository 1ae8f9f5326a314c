/** One round in the plane: the half-space, the losses that were possible, the one that came, and its pull. */

import { arrow, between, cut, foot, gap, hull, line, middle, moved, polygon } from "../kit/geometry.js";
import { AROUND } from "../kit/labels.js";
import { symbol } from "../kit/symbols.js";
import { averagesSince } from "../trails.js";

/** @import {Pen} from "../kit/dom.js" */
/** @import {Board, Exchange, Moment, Point, XY} from "../types.js" */
/** @import {Shape} from "../kit/symbols.js" */
/** @import {Chart} from "./chart.js" */
/** @typedef {[seen: boolean, kind: string, text: string, anchors: XY[], distance: number, ways?: XY[]]} Label */

/**
 * @param {Board} board
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {Moment} moment
 * @returns {(pen: Pen) => void} Writes the labels.
 */
export function drawRound(board, chart, pen, moment) {
  const { scene } = board.data;
  const exchange = (moment.choosing && scene.coming) || scene;
  const edge = exchange.halfSpace && board.shows("half-space") ? chart.boundary(exchange.halfSpace) : null;
  const calm = moment.brisk ? 0.55 : 1;
  const ofRegion = board.shows("reach") ? drawRegion(chart, pen, exchange, edge, calm * moment.action) : [];
  const ofEdge = edge ? drawEdge(board, chart, pen, edge, calm * moment.direction) : [];
  const ofAverage = drawAverages(board, chart, pen, moment);
  // Each label has its room from the start of the animation, so that none has to move when another appears.
  return (labels) => {
    if (moment.brisk) return;
    for (const [seen, ...label] of [...ofAverage, ...ofEdge, ...ofRegion]) chart.label(seen ? labels : null, ...label);
  };
}

/**
 * @param {Board} board
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {NonNullable<ReturnType<Chart["boundary"]>>} edge
 * @param {number} opacity
 * @returns {Label[]}
 */
export function drawEdge(board, chart, pen, { beyond, outward, ends }, opacity) {
  const { stage } = board.data;
  const { em } = chart;
  const [aimed] = [1, stage.alpha]
    .map((scale) => chart.at(stage.ceilings.map((one, i) => stage.floor[i] + scale * (one - stage.floor[i]))))
    .sort((a, b) => Math.abs(beyond(a)) - Math.abs(beyond(b)));
  const visible = ends.length === 2;
  const base = visible ? foot(aimed, ends[0], ends[1], 0.08) : aimed;
  // Where the arrow has no room beyond the edge, it ends on the edge.
  const start = chart.room.holds(moved(base, outward, 3 * em)) ? base : moved(base, outward, -2.6 * em);
  const tip = moved(start, outward, 2.6 * em);
  if (visible) {
    const inside = cut(chart.frame, (pixel) => -beyond(pixel)).part;
    for (const depth of [0.6, 1.3]) {
      pen.path("band", polygon(cut(inside, (pixel) => beyond(pixel) + depth * em).part), 0.6 * opacity);
    }
    pen.path("edge", line(ends), opacity);
    chart.room.shun(ends);
  }
  pen.path("edge", arrow(start, tip, 0.55 * em), opacity);
  chart.room.take(between(start, tip, 0.5), 0.5 * em);
  const seen = opacity > 0.5;
  const name = stage.parties.length > 2 ? "half-space's shadow" : "edge of the\nhalf-space";
  if (!visible) return [[seen, "edge", "w: the edge is out of sight", [tip], 0.5 * em]];
  const along = [0.2, 0.8, 0.35, 0.65, 0.5].map((share) => between(ends[0], ends[1], share));
  const side = /** @type {XY} */ (outward.map((one) => (Math.abs(one) < 0.2 ? 0 : Math.sign(one))));
  return [
    start === base
      ? [seen, "edge", "w", [moved(tip, outward, 0.2 * em)], 2, [side, ...AROUND]]
      : [seen, "edge", "w", [start], 0.4 * em],
    [seen, "edge", name, along, 4, [[-side[0], -side[1]], side]],
  ];
}

/**
 * The polygon of the losses that are possible, from its corners.
 * @param {Chart} chart
 * @param {Point[]} reach
 */
export function regionOf(chart, reach) {
  const { stage } = chart;
  const least = chart.at(stage.floor);
  /** @type {(pixel: XY) => XY[]} */
  const spread = ([x, y]) => {
    if (chart.lone)
      return [x, stage.wholeReach ? x : least[0]].flatMap((u) => [-1, 1].map((side) => at(u, y + side * chart.em)));
    return stage.wholeReach ? [at(x, y)] : [at(x, y), at(least[0], y), at(x, least[1]), least];
  };
  return hull(reach.flatMap((loss) => spread(chart.at(loss))));
}

/**
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {Exchange} exchange
 * @param {ReturnType<Chart["boundary"]>} edge
 * @param {number} opacity
 * @returns {Label[]}
 */
function drawRegion(chart, pen, { reach, halfSpace }, edge, opacity) {
  const region = regionOf(chart, reach);
  if (!region.length) return [];
  pen.path("reach", polygon(region), opacity);
  const outside = edge && region.some((pixel) => edge.beyond(pixel) > 1) ? cut(region, edge.beyond).part : [];
  pen.path("excess", polygon(outside), opacity);
  chart.room.shun([...region, region[0]]);
  const centre = middle(region);
  const within = [0, 0.35, 0.6].flatMap((share) => region.map((corner) => between(centre, corner, share)));
  const sides = region.map((corner, i) => between(corner, region[(i + 1) % region.length], 0.5));
  const slight =
    halfSpace?.source === "agent" && outside.every((pixel) => Number(edge?.beyond(pixel)) < 1.5 * chart.em);
  const crossing = outside.length ? [middle(outside), ...outside] : [];
  return [
    [opacity > 0.5, "adversary", slight ? "slack" : "sticks out", crossing, 0.7 * chart.em],
    [opacity > 0.5, "player", "possible\nlosses", region.length > 1 ? [...within, ...sides] : [], 3],
  ];
}

/**
 * @param {Board} board
 * @param {Chart} chart
 * @param {Pen} pen
 * @param {Moment} moment
 * @returns {Label[]}
 */
function drawAverages(board, chart, pen, moment) {
  const { scene, menus } = board.data;
  const [own, rival] = scene.standings;
  const { em } = chart;
  /** @type {Label[]} */
  const labels = [];
  /** @type {(kind: string, outline: Shape, pixel: XY, name: string, size?: number, grown?: number) => void} */
  const mark = (kind, outline, pixel, name, size = 0.42, grown = 1) => {
    pen.path(kind, symbol(outline, pixel, grown * size * em));
    chart.room.take(pixel, (size + 0.15) * em);
    if (name) labels.unshift([grown > 0.5, kind, name, [pixel], 0.9 * em]);
  };
  /** @type {(lane: number, head: XY) => string} */
  const trail = (lane, head) => {
    const past = averagesSince(board.data, lane, 1).slice(0, -1);
    return line([...past.map((point) => chart.at(point)), head]);
  };

  if (rival) {
    pen.path("trail bw-rival", trail(1, chart.at(rival.average)));
    mark("rival-average", "square", chart.at(rival.average), menus.agents[1]);
  }
  const after = own && chart.at(own.average);
  const before = scene.before ? chart.at(scene.before) : after;
  const head = before && after && between(before, after, moment.pull);
  if (head) pen.path("trail bw-own", trail(0, head));

  const coming = moment.choosing ? scene.coming : null;
  if (scene.loss && before && coming) mark("loss-past", "diamond", chart.at(scene.loss), "last loss", 0.32);
  if (scene.loss && before && !coming) {
    const loss = chart.at(scene.loss);
    pen.path("pull", line([before, between(before, loss, Math.min(3 * moment.pull, 1))]));
    chart.room.shun([before, loss]);
    mark("loss", "diamond", loss, "this round's loss", 0.52, moment.reply);
  }
  if (coming?.loss && coming.average) {
    const [loss, next] = [chart.at(coming.loss), chart.at(coming.average)];
    if (head) pen.path("pull", line([head, loss]));
    if (head) chart.room.shun([head, loss]);
    mark("loss", "diamond", loss, scene.hand?.seat === "player" ? "worst loss" : "loss of your reply", 0.52);
    mark("next-average", "circle", next, gap(next, head ?? loss) > em ? "next average" : "", 0.5);
  }
  if (!head || (!scene.before && moment.pull === 0)) return labels;
  /** @type {(kind: string, outline: Shape, point: Point | null, name: string) => void} */
  const tether = (kind, outline, point, name) => {
    if (!point || moment.pull < 1) return;
    pen.path("tether", line([head, chart.at(point)]));
    mark(kind, outline, chart.at(point), name, 0.24);
  };
  tether("infeasible", "triangle", scene.infeasible, "infeasible average");
  if (board.shows("half-space")) tether("nearest", "circle", scene.nearest, "");
  mark("average", "circle", head, rival ? menus.agents[0] : "average", 0.42);
  return labels;
}

/** @type {(x: number, y: number) => XY} */
const at = (x, y) => [x, y];
