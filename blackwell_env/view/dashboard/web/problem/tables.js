/** A finite game's tables, one for each party. A row or a column is chosen by a click on it. */

import { button, element, setAttributes, setText, watcher } from "../kit/dom.js";
import { figure, percent } from "../kit/format.js";
import { amountsOf, movesShown } from "./marks.js";

/** @import {Board, Part, Seat, Tables} from "../types.js" */
/** @typedef {{node: HTMLElement, seat: Seat, index: number, share: HTMLElement}} Heading */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function tables(board) {
  const shelf = element("div", "bw-tables");
  const [replaced, changed] = [watcher(), watcher()];
  /** @type {Heading[]} */
  let headings = [];
  /** @type {{node: HTMLElement, row: number, column: number}[]} */
  let cells = [];

  /** @type {(seat: Seat, thing: number) => void} */
  function pick(seat, thing) {
    if (board.shows("seats") || board.data.menus.seat === seat) board.send("pick", { seat, thing });
  }

  /** @type {(seat: Seat, index: number, name: string) => HTMLElement} */
  function heading(seat, index, name) {
    const share = element("small");
    const chooser = button([element("span", {}, name), share], () => pick(seat, index), {
      title: name,
    });
    const node = element("th", { scope: seat === "player" ? "row" : "col" }, chooser);
    headings.push({ node, seat, index, share });
    return node;
  }

  /** @type {(picture: Tables, party: number) => HTMLElement} */
  function table({ tables, rows, columns }, party) {
    const { name } = board.data.stage.parties[party];
    const body = tables[party].map((losses, row) => {
      const entries = losses.map((loss, column) => {
        const node = element(
          "td",
          { title: `${rows[row]} against ${columns[column]}. ${name}: ${figure(loss, 6)}` },
          figure(loss),
        );
        node.addEventListener("click", () =>
          board.data.menus.seat === "adversary" ? pick("adversary", column) : pick("player", row),
        );
        cells.push({ node, row, column });
        return node;
      });
      return element("tr", {}, heading("player", row, rows[row]), ...entries);
    });
    const top = columns.map((one, column) => heading("adversary", column, one));
    const head = element(
      "thead",
      {},
      element("tr", {}, element("th", { class: "bw-table-name", title: name }, name), ...top),
    );
    return element("table", { "aria-label": `The losses of ${name}` }, head, element("tbody", {}, ...body));
  }

  return {
    element: shelf,
    draw(moment) {
      const { picture } = board.data;
      if (picture.kind !== "tables") return;
      if (replaced(picture)) {
        [headings, cells] = [[], []];
        shelf.replaceChildren(...picture.tables.map((_, party) => table(picture, party)));
        shelf.style.setProperty("--bw-columns", String(picture.columns.length + 1.8));
        shelf.style.setProperty("--bw-rows", String(picture.tables.length * (picture.rows.length + 1.6)));
      }
      const moves = movesShown(board, moment);
      if (!changed(picture, moves.player, moves.adversary)) return;
      /** @type {(seat: Seat, index: number) => number} */
      const amount = (seat, index) => (moves[seat] ? amountsOf(moves[seat])[index] : 0);
      for (const { node, seat, index, share } of headings) {
        setText(share, amount(seat, index) ? percent(amount(seat, index)) : "");
        node.style.setProperty("--bw-share", amount(seat, index).toFixed(2));
      }
      for (const { node, row, column } of cells) {
        node.style.setProperty("--bw-share", amount("player", row).toFixed(2));
        setAttributes(node, { "data-replied": amount("adversary", column) > 0 });
      }
    },
  };
}
