/** The game's name and its one sentence, and the buttons that unfold all the rest. */

import { button, element, menu, setAttributes, setMenu, setText, show, watcher } from "../kit/dom.js";
import { icon } from "../kit/symbols.js";
import { fileButton, files } from "./files.js";
import { help } from "./help.js";
import { settings } from "./settings.js";

/** @import {Board, Part} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function header(board) {
  const game = menu("Game", (value) => board.send("set", { name: "game", value }));
  const sentence = element("p", "bw-sentence");
  const file = element("b");
  const links = [
    button("Find a contest", () => board.send("find_contest"), { class: "bw-link" }),
    button("Back to the built-in game", () => board.send("built_in"), { class: "bw-link" }),
  ];
  const source = element("p", "bw-source", element("span", {}, "Played on ", file, "."), ...(board.live ? links : []));
  const upload = fileButton(board, "Upload data", "data");
  const drawers = [
    ...(board.live ? [drawer(board, "Settings", settings(board)), drawer(board, "Save and load", files(board))] : []),
    drawer(board, "Help", help(board)),
  ];
  const tools = element("div", "bw-tools", upload, ...drawers.map((one) => one.element));
  const changed = watcher();

  return {
    element: element("header", "bw-header", game, element("div", "bw-about", sentence, " ", source), tools),
    draw(moment) {
      const { menus, stage, status } = board.data;
      for (const one of drawers) one.draw(moment);
      if (!changed(menus, stage, status.message)) return;
      setMenu(game, menus.game);
      setText(sentence, stage.story);
      setText(file, menus.file ?? "your data");
      show(source, menus.hasData);
      show(upload, menus.takesData);
    },
  };
}

/**
 * A button, and the panel that it unfolds over the edge of the board.
 * @param {Board} board
 * @param {string} title
 * @param {Part} content
 * @returns {Part}
 */
function drawer(board, title, content) {
  const opener = button(title, () => unfold(Boolean(panel.hidden)), { "aria-expanded": "false" });
  const closer = button(icon("close"), () => unfold(false), { class: "bw-icon", "aria-label": `Close ${title}` });
  const attributes = { class: "bw-drawer", role: "dialog", "aria-label": title, hidden: true };
  const panel = element("div", attributes, element("h2", {}, title, closer), content.element);
  const whole = element("div", {}, opener, panel);

  /** @param {boolean} open */
  function unfold(open) {
    if (!open && panel.matches(":focus-within")) opener.focus();
    if (open) board.root.dispatchEvent(new Event("bw-fold"));
    show(panel, open);
    setAttributes(opener, { "aria-expanded": String(open) });
    board.redraw();
  }

  board.root.addEventListener("bw-fold", () => unfold(false));
  return { element: whole, draw: (moment) => panel.hidden || content.draw(moment) };
}
