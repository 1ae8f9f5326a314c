/** The scale and the distance over time, on a logarithmic axis of rounds. */

import { element, Pen, setAttributes, setText, shape, watcher } from "./kit/dom.js";
import { figure, INFINITE, ticks } from "./kit/format.js";
import { clamp, line, polygon, rectangle } from "./kit/geometry.js";
import { widthOf } from "./kit/labels.js";
import { symbol } from "./kit/symbols.js";
import { course, unpack } from "./trails.js";

/** @import {Board, Data, Figure, Part, Stage, XY} from "./types.js" */
/** @typedef {{title: string, remark: string, meaning: string}} Words */
/**
 * @typedef {object} Axis
 * @property {(value: number) => number} height From 0 at the bottom to 1 at the top.
 * @property {number[]} marks
 * @property {[string, number][]} zones The class and the top of each shaded band.
 */

const LANES = /** @type {const} */ ([
  ["own", "average", "circle"],
  ["rival", "rival-average", "square"],
]);

/**
 * @param {Board} board
 * @returns {Part}
 */
export function curves(board) {
  const charts = [
    chart(board, "scale", "scaleBound", scaleAxis, scaleWords),
    chart(board, "distance", "bound", distanceAxis, distanceWords),
  ];
  return {
    element: element("div", "bw-curves", ...charts.map((one) => one.element)),
    draw: (moment) => charts.forEach((one) => one.draw(moment)),
  };
}

/**
 * @param {Board} board
 * @param {Figure} name
 * @param {Figure} proof What the agent can prove about it.
 * @param {(data: Data) => Axis} axisOf
 * @param {(stage: Stage) => Words} wordsOf
 * @returns {Part}
 */
function chart(board, name, proof, axisOf, wordsOf) {
  const [title, remark] = [element("span"), element("small")];
  const [value, aside] = [element("output", { "aria-live": "off" }), element("small")];
  const svg = shape("svg", { role: "img", "aria-label": `The ${name} over the rounds` });
  const canvas = element("div", "bw-canvas", svg);
  const [pen, changed, resized] = [new Pen(svg), watcher(), watcher()];
  let [width, height] = [0, 0];

  function draw() {
    const { data, em } = board;
    const { scene, trails, menus } = data;
    if (resized(board.look)) [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!changed(scene.standings, trails, data.stage, menus, board.look)) return;
    const [own, rival] = scene.standings;
    const words = wordsOf(data.stage);
    setText(title, words.title);
    setText(remark, words.remark);
    setAttributes(panel, { title: words.meaning, "data-failing": scene.outcome?.failing });
    setText(value, own ? figure(own[name]) : "");
    const proved = own?.[proof] == null ? "" : `┄ bound ${figure(own[proof])}`;
    setAttributes(aside, { "data-rival": Boolean(rival) });
    setText(aside, rival ? `■ ${menus.agents[1]}: ${figure(rival[name])}` : proved);

    const axis = axisOf(data);
    const widest = Math.max(2.2 * em, ...axis.marks.map((mark) => widthOf(figure(mark), 0.85 * em)));
    const [left, top, right, bottom] = [widest + 0.5 * em, 0.5 * em, width - 0.5 * em, height - 1.4 * em];
    const decades = Math.log10(Math.max(menus.rounds, scene.played, 10));
    const x = (/** @type {number} */ t) => left + ((right - left) * Math.log10(t)) / decades;
    const y = (/** @type {number} */ figure) =>
      bottom - (bottom - top) * clamp(axis.height(figure), 0, figure >= INFINITE ? 1 : 3);
    for (const [kind, level] of axis.zones) pen.path(kind, polygon(rectangle(left, y(level), right, bottom)));
    let above = Infinity;
    for (const mark of axis.marks) {
      if (above - y(mark) < 0.95 * em) continue;
      above = y(mark);
      pen.path("grid", `M${left} ${above.toFixed(1)}H${right}`);
      pen.text("tick", [left - 0.35 * em, above], figure(mark), "end");
    }
    // The last tick ends at its place, where the others are centred on theirs.
    const apart = Math.max(4.5 * em, 1.6 * widthOf(figure(10 ** Math.floor(decades)), 0.85 * em));
    const stride = Math.ceil((apart * decades) / Math.max(right - left, 1));
    for (let power = 0; power <= decades; power += stride) {
      const anchor = x(10 ** power) > right - 2 * em ? "end" : "middle";
      pen.text("tick", [x(10 ** power), bottom + 0.85 * em], power ? figure(10 ** power) : "round 1", anchor);
    }
    scene.standings.forEach((standing, lane) => {
      if (!standing || !trails[lane]) return;
      const [curve, head, outline] = LANES[lane];
      const points = (/** @type {Figure} */ column) =>
        course(data, lane, column).map(([t, one]) => /** @type {XY} */ ([x(t), y(one)]));
      const drawn = points(name);
      pen.path(`proof bw-${curve}`, line(points(proof)));
      pen.path(`curve bw-${curve}`, line(drawn));
      pen.path(head, symbol(outline, drawn[drawn.length - 1], 0.28 * em));
    });
    pen.finish();
  }

  const panel = element("section", "bw-panel bw-chart", element("h2", {}, title, value, aside), remark, canvas);
  return { element: panel, draw };
}

/** @type {(stage: Stage) => Words} */
const scaleWords = ({ shift }) => ({
  title: shift ? "Shifted scale" : "Scale",
  remark: shift,
  meaning: "The least multiple of the target that the average meets",
});

/** @type {(stage: Stage) => Words} */
const distanceWords = ({ impossible, alpha }) => ({
  title: "Distance",
  remark: alpha === 1 ? "" : impossible ? "to the target itself" : `to the target × ${figure(alpha)}`,
  meaning: "From the average to the nearest point",
});

/**
 * The first few rounds swing widely, and would flatten all that follows.
 * @param {Data} data
 * @returns {Axis}
 */
function scaleAxis({ stage, trails, scene }) {
  const since = Math.min(scene.played / 20, 10);
  const late = trails.map(unpack).flatMap((trail) => trail.scale.filter((_, i) => trail.rounds[i] >= since));
  const most = Math.max(0, ...late.filter(Number.isFinite));
  const top = Math.max(2, 1.6 * stage.alpha, Math.ceil(1.15 * most));
  const marks = [...new Set([1, stage.alpha, ...ticks(0, top, 2).filter((tick) => tick > 1.3 * stage.alpha)])];
  /** @type {Axis["zones"]} */
  const zones = [
    ["scaled", stage.alpha],
    ["target", 1],
  ];
  return { height: (scale) => scale / top, marks, zones };
}

/**
 * Logarithmic, on which 1/√t is a straight line, but for a linear stretch down to exactly 0.
 * @param {Data} data
 * @returns {Axis}
 */
function distanceAxis({ stage, trails }) {
  const reach = Math.hypot(...stage.ceilings.map((ceiling, party) => ceiling - stage.floor[party]));
  const figures = trails.map(unpack).flatMap((trail) => [...trail.distance, ...trail.bound]);
  const top = 10 ** Math.ceil(Math.log10(Math.max(reach, ...figures.filter(Number.isFinite)) || 1));
  const least = top / 1000;
  const height = (/** @type {number} */ distance) =>
    (distance < least ? distance / least : 1 + Math.log10(distance / least)) / 4;
  return { height, marks: [0, least, 10 * least, 100 * least, top], zones: [] };
}
