/** The bounds on their way to the half-space's edge, or Frank-Wolfe's gap on its way to ξ. */

import { element, Pen, setAttributes, setText, shape } from "../kit/dom.js";
import { figure, whole } from "../kit/format.js";
import { clamp, line } from "../kit/geometry.js";
import { symbol } from "../kit/symbols.js";

/** @import {Board, XY} from "../types.js" */
/** @import {Progress, View} from "./types.js" */

/** An early lower bound may be far off. It gets this many times the room of all else, and then runs along the foot. */
const MOST_ROOM_BELOW = 2;
const MOST_DOTS = 30;

/**
 * @param {Board} board
 * @returns {View}
 */
export function progress(board) {
  const [title, verdict, picture] = [element("span"), element("b", "bw-passed"), shape("svg", { role: "img" })];
  const canvas = element("div", "bw-canvas", picture);
  const pen = new Pen(picture);
  return {
    element: element("section", "bw-panel bw-progress", element("h2", {}, title, verdict), canvas),
    draw({ chart }) {
      setText(title, chart.title);
      setText(verdict, chart.verdict && `✓ ${chart.verdict}`);
      setAttributes(picture, { "aria-label": chart.title });
      drawChart(pen, chart, [canvas.clientWidth, canvas.clientHeight], board.em);
      pen.finish();
    },
  };
}

/** @type {(pen: Pen, chart: Progress, size: XY, em: number) => void} */
function drawChart(pen, { series, level, count, across }, [width, height], em) {
  const [left, right, top, bottom] = [0.5 * em, width - 7 * em, 0.7 * em, height - 1.7 * em];
  const [low, high] = limits(series, level.value);
  /** @type {(point: XY) => XY} */
  const at = ([step, value]) => [
    left + (right - left) * (count > 1 ? (step - 1) / (count - 1) : 0.5),
    bottom - (bottom - top) * clamp((value - low) / (high - low), 0, 1),
  ];
  const edge = at([1, level.value])[1];
  pen.path("band", `M${left} ${edge}H${right}V${bottom}H${left}Z`, 0.6);
  pen.path("axis", `M${left} ${bottom}H${right}`);
  pen.path("edge", `M${left} ${edge}H${right}`);
  const names = [{ kind: "edge", text: `${level.name} ${figure(level.value)}`, y: edge }];
  let latest = 0;
  for (const [kind, points] of Object.entries(series).filter(([, some]) => some.length)) {
    const [pixels, last] = [points.map(at), points[points.length - 1]];
    pen.path(`bound bw-bound-${kind}`, line(pixels));
    const dots = (pixels.length > MOST_DOTS ? pixels.slice(-1) : pixels).map((one) => symbol("circle", one, 0.2 * em));
    pen.path(`bound-dots bw-bound-${kind}`, dots.join(""));
    names.push({ kind, text: `${kind} ${figure(last[1])}`, y: at(last)[1] });
    latest = Math.max(latest, last[0]);
  }
  names.sort((a, b) => a.y - b.y);
  let free = top;
  names.forEach(({ kind, text, y }, i) => {
    free = clamp(y, free, bottom + 0.8 * em - 1.1 * em * (names.length - 1 - i));
    pen.text(`label bw-label-${kind}`, [right + 0.6 * em, free], text, "start");
    free += 1.1 * em;
  });
  const caption = latest ? `${across} ${whole(latest)} of ${whole(count)}` : `before the first ${across}`;
  pen.text("tick", [(left + right) / 2, bottom + em], caption);
}

/** @type {(series: Progress["series"], level: number) => XY} */
function limits({ lower = [], ...others }, level) {
  const values = [level, ...Object.values(others).flatMap((points) => points.map(([, value]) => value))];
  const lowers = lower.map(([, value]) => value);
  const [least, most] = [Math.min(...values), Math.max(...values, ...lowers)];
  const span = most - least || Math.abs(level) || 1;
  const low = Math.min(least, Math.max(Math.min(...lowers), least - MOST_ROOM_BELOW * span));
  return [low - 0.15 * span, most + 0.1 * span];
}
