/** What the two halves of the arena have in common. */

import { button, element, setAttributes, setText, show } from "../../web/kit/dom.js";
import { figure } from "../../web/kit/format.js";

/** @import {Arena, Part, Result, Zone} from "./types.js" */

const ROUNDING = 1e-6;
/** @type {Record<Zone, [sign: string, meaning: string]>} The sign says what the colour does. */
export const ZONES = {
  target: ["✓✓", "meets the target"],
  scaled: ["✓", "meets α times the target"],
  bounded: ["≈", "outside, but within the agent's bound"],
  beyond: ["✕", "outside"],
};

/**
 * A scale that is just above 1 or α gets the digits that show it, since its colour does.
 * @type {(scale: number, alpha: number) => string}
 */
export function scaleText(scale, alpha) {
  const passed = [1, alpha].filter((limit) => scale > limit + ROUNDING);
  const texts = [2, 3, 4, 5, 6].map((digits) => scale.toFixed(digits));
  return (scale < 100 && texts.find((text) => passed.every((limit) => Number(text) > limit))) || figure(scale);
}

/**
 * Have a button show how a match ended.
 * @param {HTMLElement} target
 * @param {Result} result
 * @param {number} alpha
 * @param {string} match
 */
export function showResult(target, { scale, distance, bound, zone, proof }, alpha, match) {
  const proved = bound === null ? "" : `, bound ${figure(bound)}`;
  const title =
    `Watch ${match}: scale ${scaleText(scale, alpha)}, distance ${figure(distance)}${proved}. ${proof}`.trim();
  setAttributes(target, { title, "aria-label": title, "data-zone": zone, "data-sign": ZONES[zone][0] });
  setText(target, scaleText(scale, alpha));
}

/**
 * The button that starts and stops a half, and how far that has got.
 * @param {Arena} arena
 * @param {"table" | "attack"} half
 * @param {string} label
 * @param {() => boolean} [ready]
 * @returns {Part}
 */
export function starter(arena, half, label, ready = () => true) {
  const act = () => arena.send(arena[half]?.running ? "stop" : "start", { half, chosen: arena.chosen });
  const start = button(label, act, { class: "bw-primary" });
  const bar = element("progress", { max: 1, "aria-label": "Progress" });
  const line = element("span", "bw-arena-line");
  return {
    element: element("div", "bw-starter", start, bar, line),
    draw() {
      const contest = arena[half];
      setText(start, contest?.running ? "Stop" : label);
      setAttributes(start, { disabled: !contest?.running && !ready() });
      show(bar, contest?.running);
      setAttributes(bar, { value: contest?.share });
      setText(line, contest?.line ?? "");
      setAttributes(line, { "data-failed": contest?.failed, role: contest?.failed && "alert" });
    },
  };
}
