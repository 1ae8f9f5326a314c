/** The half-space seen along w, where it is one point on a line. So it can be shown for any number of parties. */

import { element, Pen, shape, show, watcher } from "../kit/dom.js";
import { figure } from "../kit/format.js";
import { clamp, dot, polygon, rectangle } from "../kit/geometry.js";
import { symbol } from "../kit/symbols.js";

/** @import {Board, Part} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function gauge(board) {
  const svg = shape("svg", { role: "img", "aria-label": "The possible losses along w, against the half-space" });
  const canvas = element("div", "bw-canvas bw-gauge", svg);
  const [pen, resized] = [new Pen(svg), watcher()];
  let width = 0;

  return {
    element: canvas,
    draw(moment) {
      const { stage, scene } = board.data;
      const { em } = board;
      show(canvas, stage.parties.length > 2 && board.shows("half-space"));
      if (canvas.hidden) return;
      if (resized(board.look)) width = canvas.clientWidth;
      const { halfSpace, reach, loss } = (moment.choosing && scene.coming) || scene;
      const [left, right, y] = [9.5 * em, width - 0.7 * em, 0.9 * em];
      pen.text("axis-title", [0, y], "All parties, along w", "start");
      pen.path("axis", `M${left} ${y}H${right}`);
      if (halfSpace) {
        const { w, level } = halfSpace;
        const values = [...reach, ...(stage.wholeReach || !reach.length ? [] : [stage.floor])].map((one) =>
          dot(w, one),
        );
        const extent = Math.max(Math.abs(level - dot(w, stage.floor)), ...values.map((one) => Math.abs(one - level)));
        const x = (/** @type {number} */ value) =>
          left + (right - left) * clamp(0.66 + (0.64 * (value - level)) / (extent || 1), 0, 1);
        /** @type {(from: number, to: number, half: number) => string} */
        const bar = (from, to, half) => polygon(rectangle(from, y - half * em, to, y + half * em));
        pen.path("band", bar(left, x(level), 0.7), moment.direction);
        if (values.length) {
          const [least, most] = [x(Math.min(...values)), x(Math.max(...values))];
          pen.path("reach", bar(least, most, 0.35), moment.action);
          if (most > x(level) + 1) pen.path("excess", bar(Math.max(least, x(level)), most, 0.35), moment.action);
        }
        pen.path("edge", `M${x(level)} ${y - 0.8 * em}v${1.6 * em}`, moment.direction);
        pen.text("label bw-label-edge", [x(level), y + 1.4 * em], `half-space ends at ${figure(level)}`);
        if (loss) pen.path("loss", symbol("diamond", [x(dot(w, loss)), y], 0.36 * em * moment.reply));
      }
      pen.finish();
    },
  };
}
