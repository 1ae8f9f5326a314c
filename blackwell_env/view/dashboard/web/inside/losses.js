/** The plane of losses at one step: the half-space, the regions of both points, and the bounds beside the edge. */

import { element, Pen, setAttributes, shape, watcher } from "../kit/dom.js";
import { between, line, middle, polygon } from "../kit/geometry.js";
import { symbol } from "../kit/symbols.js";
import { Chart, wideLimits } from "../plane/chart.js";
import { drawEdge, regionOf } from "../plane/round.js";
import { drawTargets } from "../plane/targets.js";

/** @import {Board, XY} from "../types.js" */
/** @import {Limits} from "../plane/chart.js" */
/** @import {Losses, View} from "./types.js" */

/**
 * @param {Board} board
 * @returns {View}
 */
export function losses(board) {
  const [axes, clipped, names] = [shape("g"), shape("svg"), shape("g")];
  const label = { role: "img", "aria-label": "The half-space, and the losses that a reply could cause" };
  const canvas = element("div", "bw-canvas", shape("svg", label, axes, clipped, names));
  const pens = [axes, clipped, names].map((layer) => new Pen(layer));
  const targetsOnly = { shows: (/** @type {string} */ part) => part === "scaled target" };
  const another = watcher();
  /** @type {Limits | null} They only grow within a round, so that its steps can be compared. */
  let limits = null;

  return {
    element: element("section", "bw-panel bw-inside-losses", element("h2", {}, "Losses"), canvas),
    draw({ losses: data, t, afresh }) {
      const { stage, scene } = board.data;
      const seen = { ...scene, coming: null, loss: data.loss, reach: [...data.real, ...data.infeasible] };
      limits = wideLimits({ ...board.data, scene: seen, trails: [] }, another(stage, t, afresh) ? null : limits);
      const chart = new Chart(stage, limits, [canvas.clientWidth, canvas.clientHeight], board.em);
      const [x, y, width, height] = [chart.left, chart.top, chart.right - chart.left, chart.bottom - chart.top];
      setAttributes(clipped, { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
      const [axisPen, pen, labelPen] = pens;
      chart.drawAxes(axisPen);
      const nameTargets = drawTargets({ ...board, ...targetsOnly }, chart, pen, null, false);
      drawStep(board, chart, pen, labelPen, data);
      nameTargets(labelPen);
      for (const one of pens) one.finish();
    },
  };
}

/** @type {(board: Board, chart: Chart, pen: Pen, labels: Pen, data: Losses) => void} */
function drawStep(board, chart, pen, labels, data) {
  const { halfSpace, loss } = data;
  const [outer, inner] = [data.infeasible, data.real].map((corners) => regionOf(chart, corners));
  pen.path("infeasible-reach", polygon(outer));
  pen.path("reach", polygon(inner));
  const edge = halfSpace && chart.boundary(halfSpace);
  if (edge) drawEdge(board, chart, pen, edge, 1);
  if (loss) {
    pen.path("loss", symbol("diamond", chart.at(loss), 0.45 * chart.em));
    chart.room.take(chart.at(loss), 0.6 * chart.em);
  }
  /** @type {(ends: XY[]) => XY[]} */
  const along = ([from, to]) => [0.5, 0.25, 0.75, 0.1, 0.9].map((share) => between(from, to, share));
  for (const kind of /** @type {const} */ (["upper", "lower"])) {
    const level = data[kind];
    const ends = halfSpace && level !== null ? chart.boundary({ ...halfSpace, level })?.ends : undefined;
    if (ends?.length !== 2) continue;
    pen.path(`bound bw-bound-${kind}`, line(ends));
    chart.label(labels, kind, kind, along(ends), 4);
  }
  /** @type {(region: XY[]) => XY[]} */
  const within = (region) => (region.length ? [middle(region), ...region] : []);
  chart.label(labels, "player", "losses of s", within(inner), 3);
  chart.label(
    labels,
    "player",
    "losses of x",
    [...outer].sort((a, b) => a[1] - a[0] - b[1] + b[0]),
    3,
  );
  if (edge?.ends.length === 2) chart.label(labels, "edge", "edge", along(edge.ends), 4);
}
