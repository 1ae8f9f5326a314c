/** The problem itself with both moves on it, and under it the controls for a move by hand. */

import { element, show, watcher } from "../kit/dom.js";
import { glyph, symbol } from "../kit/symbols.js";
import { hand } from "./hand.js";
import { network } from "./network.js";
import { tables } from "./tables.js";

/** @import {Board, Network, Part, Seat, Tables} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function problem(board) {
  const key = element("small", "bw-key");
  const [things, cells, controls] = [network(board), tables(board), hand(board)];
  const changed = watcher();
  const heading = element("h2", {}, "Moves", things.tools, key);

  return {
    element: element("section", "bw-panel bw-problem", heading, things.element, cells.element, controls.element),
    draw(moment) {
      const { picture } = board.data;
      const tabled = picture.kind === "tables";
      if (changed(picture)) {
        key.replaceChildren(...entries(picture));
        show(things.element, !tabled);
        show(cells.element, tabled);
        if (tabled) show(things.tools, false);
      }
      (tabled ? cells : things).draw(moment);
      controls.draw(moment);
    },
  };
}

/** @param {Network | Tables} picture What each seat's marks mean. */
function entries(picture) {
  const { player, adversary } = picture.seats;
  const dot = (/** @type {number} */ radius) => symbol("circle", [10, 10], radius);
  const seats = /** @type {Seat[]} */ (["player", "adversary"]).filter((seat) => picture.seats[seat].drawn);
  const marks = seats.map((seat) => {
    const { onLinks, state } = picture.seats[seat];
    const sample = glyph(onLinks ? [`key-link bw-key-${seat}`, "M1 10h18"] : [`key-${seat}`, dot(6)]);
    const own = picture.kind === "tables" ? `${seat}'s ${seat === "player" ? "rows" : "columns"}` : seat;
    return element("span", {}, sample, player.state === adversary.state ? own : state);
  });
  const system = picture.kind !== "tables" && picture.elements.length > 0;
  return system ? [...marks, element("span", {}, glyph(["solid", dot(3)]), "to cover")] : marks;
}
