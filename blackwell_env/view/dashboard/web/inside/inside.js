/** Step into: the pseudocode of a round beside its pictures. While it is open, it takes the place of the board's own. */

import { element, setAttributes, setText, watcher } from "../kit/dom.js";
import { keepInSight } from "../kit/sight.js";
import { bars } from "./bars.js";
import { controls } from "./controls.js";
import { listing } from "./listing.js";
import { losses } from "./losses.js";
import { moves } from "./moves.js";
import { progress } from "./progress.js";

/** @import {Board, Data, Part} from "../types.js" */
/** @import {Inside} from "./types.js" */

const COVERED = ["opponents", "transport", "plane", "problem", "parties", "curves", "story"];

/** @type {(data: Data) => Inside | null} */
export const openRound = ({ inside, hidden }) => (inside?.t && !hidden.includes("inside") ? inside : null);

/** @type {(data: Data, part: string) => boolean} Whether a part of the board has given up its place. */
export const covered = (data, part) => COVERED.includes(part) && openRound(data) !== null;

/**
 * @param {Board} board
 * @param {AbortSignal} signal
 * @returns {Part}
 */
export function inside(board, signal) {
  const section = element("section", { class: "bw-inside", "aria-label": "Inside the round" });
  const changed = watcher();
  /** @type {ReturnType<typeof contents> | null} */
  let made = null;

  return {
    element: section,
    draw() {
      const step = openRound(board.data);
      if (!changed(step, step && board.look)) return;
      if (!step) return section.replaceChildren();
      made ??= contents(board, section, signal);
      if (!section.childElementCount) section.append(...made.rows);
      setAttributes(section, { "data-at": `${step.t}.${step.at}` });
      made.draw(step);
    },
  };
}

/**
 * Made when a round is first opened, so that a board on which none is pays nothing.
 * @param {Board} board
 * @param {HTMLElement} section
 * @param {AbortSignal} signal
 */
function contents(board, section, signal) {
  const [reason, source, remark] = [element("span"), element("cite"), element("small")];
  const bar = controls(board, () => openRound(board.data));
  const views = [listing(), bars(), progress(board), losses(board), moves(board)];
  const sentence = element("p", { class: "bw-reason", "aria-live": "polite" }, reason, " ", source, " ", remark);
  const grid = element("div", "bw-inside-grid", ...views.map((view) => view.element));
  const resized = new ResizeObserver(() => {
    board.look = {};
    board.redraw();
  });
  resized.observe(grid);
  signal.addEventListener("abort", () => resized.disconnect());
  keepInSight(/** @type {HTMLElement} */ (bar.element), section, signal);

  return {
    rows: [bar.element, sentence, grid],
    /** @param {Inside} step */
    draw(step) {
      setText(reason, step.reason);
      setText(source, step.source);
      setText(remark, step.remark);
      for (const view of [bar, ...views]) view.draw(step);
    },
  };
}
