/** The attacker's learning curve, beside the best plan and the agent's guarantee. */

import { element, Pen, setAttributes, shape, show } from "../../web/kit/dom.js";
import { figure, INFINITE, ticks } from "../../web/kit/format.js";
import { line, polygon, rectangle } from "../../web/kit/geometry.js";
import { glyph, symbol } from "../../web/kit/symbols.js";

/** @import {XY} from "../../web/types.js" */
/** @import {Arena, Part} from "./types.js" */

const SMOOTHED = 8;

/**
 * @param {Arena} arena
 * @returns {Part}
 */
export function learningCurve(arena) {
  const svg = shape("svg", { role: "img", "aria-label": "The scale that the attacker reaches, as it trains" });
  const [pen, canvas] = [new Pen(svg), element("div", "bw-canvas", svg)];
  const key = element(
    "small",
    "bw-key",
    element("span", {}, glyph(["episode", symbol("circle", [10, 10], 4)]), "a practice match"),
    element("span", {}, glyph(["learning", "M1 10h18"]), `mean of the last ${SMOOTHED}`),
    element("span", {}, glyph(["plan-level", "M1 10h18"]), "best plan"),
  );
  const whole = element("div", "bw-learning-curve", key, canvas);

  function draw() {
    show(whole, !arena.offer.noLearning);
    if (!canvas.clientWidth) return;
    const { steps, scales, most } = arena.attack?.curve ?? { steps: [], scales: [], most: 0 };
    const [{ alpha }, plan] = [arena.attack ?? arena.offer, arena.attack?.results.plan?.scale];
    const em = parseFloat(getComputedStyle(canvas).fontSize);
    const [left, top, right, bottom] = [
      3.6 * em,
      0.6 * em,
      canvas.clientWidth - 2 * em,
      canvas.clientHeight - 2.8 * em,
    ];
    const highest = 1.15 * Math.max(alpha, ...[plan ?? 0, ...scales].filter((scale) => scale < INFINITE));
    const x = (/** @type {number} */ step) => left + ((right - left) * Math.min(step, most)) / most;
    const y = (/** @type {number} */ scale) => bottom - (bottom - top) * Math.min(scale / highest, 1);

    pen.path("zone-band bw-band-scaled", polygon(rectangle(left, y(alpha), right, bottom)));
    pen.path("zone-band bw-band-target", polygon(rectangle(left, y(1), right, bottom)));
    for (const tick of ticks(0, highest, (bottom - top) / (3 * em))) {
      pen.path("grid", `M${left} ${y(tick).toFixed(1)}H${right}`);
      pen.text("tick", [left - 0.4 * em, y(tick)], figure(tick), "end");
    }
    for (const tick of most ? ticks(0, most, 4) : []) pen.text("tick", [x(tick), bottom + 0.85 * em], figure(tick));
    pen.text("axis-title", [(left + right) / 2, bottom + 2.1 * em], "rounds of training");
    const transform = `translate(${0.6 * em} ${(top + bottom) / 2}) rotate(-90)`;
    pen.put("text", { class: "bw-axis-title", transform, "text-anchor": "middle" }, "scale");
    pen.text("label bw-label-target", [right - 0.4 * em, y(1) - 0.7 * em], "target", "end");
    if (alpha !== 1 && y(1) - y(alpha) > 1.6 * em) {
      pen.text("label bw-label-target", [right - 0.4 * em, y(alpha) - 0.7 * em], `target × ${figure(alpha)}`, "end");
    }
    if (plan !== undefined) pen.path("plan-level", `M${left} ${y(plan).toFixed(1)}H${right}`);
    /** @type {(figures: number[]) => XY[]} */
    const points = (figures) => figures.map((scale, i) => [x(steps[i]), y(scale)]);
    const dots = points(scales).map((at) => symbol("circle", at, 0.17 * em));
    pen.path("episode", dots.join(""));
    const means = scales.map((_, i) => mean(scales.slice(Math.max(0, i + 1 - SMOOTHED), i + 1)));
    // Several episodes can end at one step.
    pen.path("learning", line(points(means).filter((_, i) => steps[i] !== steps[i + 1])));
    pen.finish();
    setAttributes(whole, { "data-episodes": scales.length });
  }

  return { element: whole, draw };
}

/** @param {number[]} figures */
const mean = (figures) => figures.reduce((sum, one) => sum + one / figures.length, 0);
