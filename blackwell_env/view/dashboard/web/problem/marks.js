/** Which moves the picture of the problem shows, and how much they take of each thing. */

/** @import {Board, Marks, Moment} from "../types.js" */

const UNIT = 120;

/** @type {WeakMap<Marks, Float32Array>} */
const unpacked = new WeakMap();

/** @param {Marks} marks */
export function amountsOf(marks) {
  let amounts = unpacked.get(marks);
  if (!amounts) {
    const bytes = atob(marks.amounts);
    amounts = new Float32Array(bytes.length);
    for (let i = 0; i < bytes.length; i++) amounts[i] = bytes.charCodeAt(i) / UNIT;
    unpacked.set(marks, amounts);
  }
  return amounts;
}

/**
 * The round's moves as far as the animation has got, or those being chosen. A player by hand still sees the last reply.
 * @param {Board} board
 * @param {Moment} moment
 */
export function movesShown(board, moment) {
  const { scene } = board.data;
  const coming = moment.choosing ? scene.coming : null;
  if (!coming) {
    return { player: moment.action > 0 ? scene.action : null, adversary: moment.reply > 0 ? scene.reply : null };
  }
  return { player: coming.action, adversary: scene.hand?.seat === "player" ? scene.reply : coming.reply };
}
