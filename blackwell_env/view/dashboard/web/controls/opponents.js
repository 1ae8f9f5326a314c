/** Who holds each seat, and a line on what they do. */

import { button, element, menu, setAttributes, setMenu, setText, show, watcher } from "../kit/dom.js";

/** @import {Board, Part, Seat} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function opponents(board) {
  const cards = [card(board, "player", "Player", "agent"), card(board, "adversary", "Adversary", "adversary")];
  return {
    element: element("div", "bw-opponents", ...cards.map((one) => one.element)),
    draw: (moment) => cards.forEach((one) => one.draw(moment)),
  };
}

/**
 * @param {Board} board
 * @param {Seat} seat
 * @param {string} title
 * @param {string} setting
 * @returns {Part}
 */
function card(board, seat, title, setting) {
  const strategy = menu(title, (value) => board.send("set", { name: setting, value }));
  const you = element("b", "bw-you", "You");
  const line = element("p");
  const swap = button("", () => board.send("seat", { seat: board.data.menus.seat === seat ? null : seat }));
  const who = element("div", "bw-who", element("h2", {}, title), strategy, you);
  const whole = element("section", { class: "bw-opponent", "data-seat": seat }, who, line, swap);
  const changed = watcher();

  return {
    element: whole,
    draw() {
      const { menus, scene, status, hidden } = board.data;
      if (!changed(menus, scene.hand?.prompt, status.message, hidden)) return;
      const [opponent, yours] = [menus.opponents[seat], menus.seat === seat];
      setMenu(strategy, opponent);
      show(strategy, !yours);
      show(you, yours);
      setText(line, yours ? (scene.hand?.prompt ?? "") : opponent.line);
      setAttributes(line, { title: line.textContent });
      setText(swap, yours ? "Hand back" : `Take the ${seat}'s seat`);
      setAttributes(swap, { "aria-label": yours && `Hand back to ${opponent.value}` });
      show(swap, board.shows("seats"));
    },
  };
}
