/** How to read the board, and its keys. */

import { element } from "../kit/dom.js";

/** @import {Board, Part} from "../types.js" */

const WORDS = [
  ["The aim", "Each round, every party takes a loss. The player wants all the average losses inside the target."],
  ["α", "A player with only an approximation algorithm is promised the target scaled by α, and no more."],
  ["Scale", "The least multiple of the target that the average meets. At 1 the target itself is met."],
  ["Distance", "From the average to the scaled target or, if the target is impossible, to the target itself."],
  ["Bound", "What the agent has proved that the scale, or the distance, is at most."],
  ["Mixture", "An action may mix several solutions. The fuller a shape or the thicker a line, the more of it."],
  ["Frontier", "A target whose corner lies on or above it can be approached. Below it, none can."],
  ["Shadows", "With three or more parties the plane shows two, so a dot inside the target may still miss it."],
];
const KEYS = [
  ["Space", "Play or pause."],
  ["← →", "One round back or on; with Shift, ten."],
];
const LIVE_KEYS = [
  ["Enter", "Play the move in hand."],
  ["↓ → ↑ ←", "After “Step into”: into, over, out and back. Esc closes it."],
  ["H, Z", "Hint, and Undo."],
  ["Tab", "On the picture of the moves, arrows go from thing to thing, Enter chooses, and + and − zoom."],
  ["", "On the target's corner, arrows move it and Enter lets go."],
];

/**
 * @param {Board} board
 * @returns {Part}
 */
export function help(board) {
  const entries = [...WORDS, ...KEYS, ...(board.live ? LIVE_KEYS : [])];
  const cells = entries.flatMap(([term, line]) => [element("dt", {}, term), element("dd", {}, line)]);
  return { element: element("dl", {}, ...cells), draw() {} };
}
