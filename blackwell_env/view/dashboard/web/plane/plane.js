/** The plane of two parties' losses, in which the theorem can be seen. */

import { button, element, menu, Pen, setAttributes, setMenu, shape, show, watcher } from "../kit/dom.js";
import { between } from "../kit/geometry.js";
import { Chart, closeLimits, wideLimits } from "./chart.js";
import { gauge } from "./gauge.js";
import { TargetHandle } from "./handle.js";
import { drawRound } from "./round.js";
import { drawTargets } from "./targets.js";
import { verdict } from "./verdict.js";

/** @import {Board, Moment, Part, XY} from "../types.js" */
/** @import {Limits} from "./chart.js" */

const GLIDE = 0.25;

/**
 * @param {Board} board
 * @returns {Part}
 */
export function plane(board) {
  const [axes, still, moving, names] = [shape("g"), shape("svg"), shape("svg"), shape("svg")];
  const label = { role: "img", "aria-label": "The average loss and the target" };
  const ground = shape("svg", label, axes, still, hatching(board.root));
  const pens = [axes, still, moving, names].map((layer) => new Pen(layer));
  const handle = new TargetHandle(board);
  const canvas = element(
    "div",
    "bw-canvas",
    ground,
    shape("svg", { class: "bw-moving" }, moving),
    names,
    handle.element,
  );
  const pair = pairMenus(board);
  const closeUp = button("Close up", toggleCloseUp, { class: "bw-link", "aria-pressed": "false" });
  const parts = [pair, gauge(board), verdict(board)];
  const [replaced, resized, doubled] = [watcher(), watcher(), watcher()];
  /** @type {Limits | null} */
  let older = null;
  /** @type {Limits | null} */
  let newer = null;
  /** @type {Limits | null} */
  let shown = null;
  /** @type {XY} */
  let size = [0, 0];
  let close = false;

  function toggleCloseUp() {
    close = !close;
    setAttributes(closeUp, { "aria-pressed": String(close) });
    board.redraw();
  }

  /** The limits glide, and stand still under a hand that is dragging. */
  function limits() {
    const { data } = board;
    if (replaced(data.picture, String(data.stage.pair))) [older, newer, shown] = [null, null, null];
    // Each doubling of the rounds forgets what the one before the last needed, so the picture closes in by degrees.
    if (doubled(Math.floor(Math.log2(data.scene.t)))) [older, newer] = [data.scene.t ? newer : null, null];
    newer = wideLimits(data, newer);
    const wide = wideLimits(data, older, newer);
    if (shown && handle.holding) return shown;
    const wanted = close ? closeLimits(data, wide) : wide;
    const from = shown ?? wanted;
    const near = (/** @type {number} */ axis) =>
      Math.abs(from.high[axis] - wanted.high[axis]) + Math.abs(from.low[axis] - wanted.low[axis]) <
      0.003 * (wanted.high[axis] - wanted.low[axis]);
    if (near(0) && near(1)) return wanted;
    board.redraw();
    return { low: between(from.low, wanted.low, GLIDE), high: between(from.high, wanted.high, GLIDE) };
  }

  /** @param {Moment} moment */
  function draw(moment) {
    for (const part of parts) part.draw(moment);
    if (resized(board.look)) size = [canvas.clientWidth, canvas.clientHeight];
    shown = limits();
    const chart = new Chart(board.data.stage, shown, size, board.em);
    const [x, y, width, height] = [chart.left, chart.top, chart.right - chart.left, chart.bottom - chart.top];
    for (const clipped of [still, moving])
      setAttributes(clipped, { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
    const [axisPen, targetPen, pen, labelPen] = pens;
    chart.drawAxes(axisPen);
    handle.settle();
    const { corner, text } = handle.draw(chart);
    const nameTargets = drawTargets(board, chart, targetPen, handle.dragged, handle.holding || handle.hovered);
    if (handle.holding) chart.label(labelPen, "average", text, [corner], board.em);
    // While rounds fly by, the names of what stands still must not dodge what moves.
    if (moment.brisk) nameTargets(labelPen);
    const nameRound = handle.dragged ? null : drawRound(board, chart, pen, moment);
    if (!moment.brisk) nameTargets(labelPen);
    nameRound?.(labelPen);
    for (const one of pens) one.finish();
  }

  const heading = element("h2", {}, "Losses", pair.element, closeUp);
  return {
    element: element("section", "bw-panel bw-plane", heading, canvas, parts[1].element, parts[2].element),
    draw,
  };
}

/**
 * @param {Board} board
 * @returns {Part}
 */
function pairMenus(board) {
  const menus = ["Across", "Up"].map((label, axis) =>
    menu(label, (chosen) => {
      const value = [...board.data.stage.pair];
      if (value[1 - axis] === Number(chosen)) value[1 - axis] = value[axis];
      value[axis] = Number(chosen);
      board.send("set", { name: "pair", value });
    }),
  );
  const row = element("span", "bw-pair", "of", menus[0], "and", menus[1]);
  const changed = watcher();
  return {
    element: row,
    draw() {
      const { stage } = board.data;
      if (!changed(stage)) return;
      const [options, labels] = [stage.parties.map((_, party) => String(party)), stage.parties.map(({ name }) => name)];
      menus.forEach((one, axis) => setMenu(one, { value: String(stage.pair[axis]), options }, labels));
      show(row, stage.parties.length > 2);
    },
  };
}

/**
 * The patterns that the style sheet fills with. Their names must differ from those of every other board on the page.
 * @param {HTMLElement} root
 */
function hatching(root) {
  const patterns = ["excess", "impossible"].map((kind, i) => {
    const id = `bw-${kind}-${Math.random().toString(36).slice(2)}`;
    root.style.setProperty(`--bw-${kind}-hatch`, `url(#${id})`);
    const size = { width: 8, height: 8, patternUnits: "userSpaceOnUse", patternTransform: `rotate(${45 - 90 * i})` };
    return shape("pattern", { id, ...size }, shape("path", { class: `bw-${kind}-stripe`, d: "M4 0v8" }));
  });
  return shape("defs", {}, ...patterns);
}
