/** The attacker's learning curve: its matches without noise, beside the best plan and the agent's own bound. */

import { element, Pen, setAttributes, shape, show } from "../../web/kit/dom.js";
import { figure, INFINITE, ticks } from "../../web/kit/format.js";
import { line, polygon, rectangle } from "../../web/kit/geometry.js";
import { glyph, symbol } from "../../web/kit/symbols.js";

/** @import {XY} from "../../web/types.js" */
/** @import {Arena, Part} from "./types.js" */

// The axis spans at least this share of the highest scale, so that rounding does not look like learning.
const LEAST_SPAN = 0.04;

/**
 * @param {Arena} arena
 * @returns {Part}
 */
export function learningCurve(arena) {
  const svg = shape("svg", { role: "img", "aria-label": "The scale that the attacker reaches, as it trains" });
  const [pen, canvas] = [new Pen(svg), element("div", "bw-canvas", svg)];
  const boundKey = element("span", {}, glyph(["bound-level", "M1 10h18"]), "the agent's bound");
  const key = element(
    "small",
    "bw-key",
    element("span", {}, glyph(["learning", "M1 10h18"]), "the attacker, without noise"),
    element("span", {}, glyph(["kept", symbol("circle", [10, 10], 6)]), "the one kept"),
    element("span", {}, glyph(["plan-level", "M1 10h18"]), "best plan"),
    boundKey,
  );
  const whole = element("div", "bw-learning-curve", key, canvas);

  function draw() {
    show(whole, !arena.offer.noLearning);
    const { steps, scales, bounds, most } = arena.attack?.curve ?? { steps: [], scales: [], bounds: [], most: 0 };
    show(boundKey, bounds.some(isFigure));
    if (!canvas.clientWidth) return;
    const [{ alpha }, plan] = [arena.attack ?? arena.offer, arena.attack?.results.plan?.scale];
    const em = parseFloat(getComputedStyle(canvas).fontSize);
    const [left, top, right, bottom] = [
      3.6 * em,
      0.6 * em,
      canvas.clientWidth - 2 * em,
      canvas.clientHeight - 2.8 * em,
    ];
    const shown = [plan, ...scales, ...bounds].filter(isFigure);
    const [lowest, highest] = scales.length && shown.length ? around(shown) : [0, 1.15 * Math.max(alpha, ...shown)];
    const x = (/** @type {number} */ step) => left + ((right - left) * Math.min(step, most)) / most;
    const y = (/** @type {number} */ scale) =>
      bottom - (bottom - top) * Math.max(0, Math.min((scale - lowest) / (highest - lowest), 1));

    pen.path("zone-band bw-band-scaled", polygon(rectangle(left, y(alpha), right, bottom)));
    pen.path("zone-band bw-band-target", polygon(rectangle(left, y(1), right, bottom)));
    for (const tick of ticks(lowest, highest, (bottom - top) / (2 * em))) {
      pen.path("grid", `M${left} ${y(tick).toFixed(1)}H${right}`);
      pen.text("tick", [left - 0.4 * em, y(tick)], figure(tick, 4), "end");
    }
    for (const tick of most ? ticks(0, most, 4) : []) pen.text("tick", [x(tick), bottom + 0.85 * em], figure(tick));
    pen.text("axis-title", [(left + right) / 2, bottom + 2.1 * em], "rounds of training");
    const transform = `translate(${0.6 * em} ${(top + bottom) / 2}) rotate(-90)`;
    pen.put("text", { class: "bw-axis-title", transform, "text-anchor": "middle" }, "scale");
    for (const level of new Set([1, alpha])) {
      const crowded = level !== 1 && y(1) < bottom && y(1) - y(level) < 1.6 * em;
      if (level <= lowest || level >= highest || crowded) continue;
      const name = level === 1 ? "target" : `target × ${figure(level)}`;
      pen.text("label bw-label-target", [right - 0.4 * em, y(level) - 0.7 * em], name, "end");
    }
    if (plan !== undefined) pen.path("plan-level", `M${left} ${y(plan).toFixed(1)}H${right}`);
    /** @type {(figures: (number | null)[]) => XY[]} */
    const points = (figures) => figures.flatMap((scale, i) => (scale === null ? [] : [[x(steps[i]), y(scale)]]));
    const matches = points(scales);
    pen.path("bound-level", line(points(bounds)));
    pen.path("learning", line(matches));
    pen.path("evaluation", matches.map((at) => symbol("circle", at, 0.2 * em)).join(""));
    if (matches.length) pen.path("kept", symbol("circle", matches[scales.lastIndexOf(Math.max(...scales))], 0.5 * em));
    pen.finish();
    setAttributes(whole, { "data-evaluations": scales.length });
  }

  return { element: whole, draw };
}

/**
 * @param {number | null | undefined} scale
 * @returns {scale is number}
 */
const isFigure = (scale) => scale != null && scale < INFINITE;

/**
 * The ends of an axis for these scales. It need not start at 0, since all that can be won from a good agent is a few
 * hundredths.
 * @param {number[]} scales
 */
function around(scales) {
  const [least, most] = [Math.min(...scales), Math.max(...scales)];
  const margin = 0.15 * Math.max(most - least, LEAST_SPAN * (most || 1));
  return [Math.max(0, least - margin), most + margin];
}
