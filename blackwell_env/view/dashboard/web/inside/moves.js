/** The board's picture of the problem, with the solutions of one step on it, and nothing to choose. */

import { problem } from "../problem/problem.js";

/** @import {Board, Moment} from "../types.js" */
/** @import {View} from "./types.js" */

/** @type {Moment} */
const STILL = { direction: 1, action: 1, reply: 1, pull: 1, step: -1, choosing: false, brisk: false };

/**
 * @param {Board} board
 * @returns {View}
 */
export function moves(board) {
  /** @type {Board} It follows the board in all but the scene. */
  const onlooker = Object.assign(Object.create(board), { shows: () => false, send() {}, redraw });
  const picture = problem(onlooker);

  /** Pointing and zooming change no data, so the board would not pass them on. */
  function redraw() {
    requestAnimationFrame(() => picture.draw(STILL));
  }

  return {
    element: picture.element,
    draw({ moves: { player, adversary } }) {
      const scene = { ...board.data.scene, action: player, reply: adversary, hand: undefined, coming: null };
      onlooker.data = { ...board.data, scene, menus: { ...board.data.menus, seat: null } };
      picture.draw(STILL);
    },
  };
}
