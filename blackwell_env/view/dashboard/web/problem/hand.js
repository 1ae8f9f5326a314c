/** The controls for a move by hand. They keep one height, so that the picture above never shifts under a click. */

import { button, element, setAttributes, setText, show, textBox, watcher } from "../kit/dom.js";
import { percent } from "../kit/format.js";
import { icon } from "../kit/symbols.js";

/** @import {Board, Hand, Part} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function hand(board) {
  const play = button("Play this move", () => board.send("move"), { class: "bw-primary" });
  const hint = button("Hint", () => board.send("hint"));
  const mix = button("Mix in another", () => board.send("add_part"));
  const clear = button("Clear", () => board.send("clear"));
  const tally = element("span", "bw-tally");
  const typed = textBox({ "aria-label": "Type your move" }, (text) => board.send("write", { text }));
  const parts = element("div", { class: "bw-mixture", role: "group", "aria-label": "Your mixture" });
  const single = element("div", "bw-single", tally, typed.input);
  const controls = element("div", "bw-hand-controls", element("div", {}, play, hint, mix, clear), single, parts);
  const invitation = element("p", "bw-invitation");
  const row = element("div", "bw-hand", invitation, controls);
  const [changed, relisted] = [watcher(), watcher()];
  /** @type {ReturnType<typeof chip>[]} */
  let chips = [];

  /** @param {Hand} held */
  function showMixture(held) {
    if (relisted(held.parts.length)) {
      chips = held.parts.map((_, part) => chip(board, part));
      parts.replaceChildren(...chips.map(({ whole }) => whole));
      parts.scrollLeft = held.editing ? parts.scrollWidth : 0;
    }
    held.parts.forEach(({ name, share }, part) => {
      const { title, slider, amount } = chips[part];
      setText(title, name);
      setText(amount, percent(share));
      setAttributes(title, { "aria-pressed": String(!held.pureMoves && part === held.editing) });
      setAttributes(slider, { "aria-label": `Weight of ${name}` });
      if (!slider.matches(":active")) slider.valueAsNumber = 100 * share;
    });
  }

  return {
    element: row,
    draw() {
      const { scene, picture, hidden } = board.data;
      const held = scene.hand;
      if (!changed(held, picture, hidden)) return;
      show(row, held || board.shows("seats"));
      show(controls, held);
      show(invitation, !held);
      const how = picture.seats.adversary.clicks
        ? "Click the picture to make a move yourself."
        : "Take a seat to move by hand.";
      setText(invitation, how);
      if (!held) return;
      const mixed = held.parts.length > 1;
      show(hint, board.shows("hint"));
      show(mix, board.shows("mixing") && !held.pureMoves && held.seat === "player");
      show(single, !mixed);
      show(parts, mixed);
      setText(tally, held.tally);
      typed.input.placeholder = held.numbers ? "Type the numbers" : "or type names, with commas between";
      typed.set(held.numbers ? held.written : "");
      if (mixed) showMixture(held);
    },
  };
}

/**
 * One solution of the mixture, with its weight.
 * @param {Board} board
 * @param {number} part
 */
function chip(board, part) {
  const title = button("", () => board.send("edit_part", { part }), { class: "bw-link" });
  const slider = element("input", { type: "range", min: 0, max: 100, step: 1 });
  slider.addEventListener("input", () => board.send("weigh_part", { part, share: slider.valueAsNumber / 100 }));
  const amount = element("output");
  const drop = button(icon("close"), () => board.send("drop_part", { part }), {
    class: "bw-icon",
    "aria-label": "Remove",
  });
  return { whole: element("span", "bw-chip", title, slider, amount, drop), title, slider, amount };
}
