/** The lesson as a Jupyter widget: a step's card, beside the board and the controls that the step needs. */

import { element, setAttributes } from "../../web/kit/dom.js";
import { isDark, watchTheme } from "../../web/kit/theme.js";
import board from "../../web/widget.js";
import { card } from "./card.js";
import { desk } from "./desk.js";
import { farms } from "./farms.js";

/** @import {Card, Send} from "./types.js" */

/** @type {Record<string, number | undefined>} A presenter's remote control sends these keys. */
const TURNS = { PageDown: 1, PageUp: -1 };

/** @param {{model: import("../../web/widget.js").Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  /** @type {Send} */
  const send = (command, details = {}) => model.send({ do: command, ...details });
  const parts = { card: card(send), farms: farms(), desk: desk(send) };
  const pictures = element("div", "bw-scenery", parts.farms.element);
  const sheet = element("div", "bw-lesson-sheet", parts.card.element, pictures, parts.desk.element);
  const attributes = { "data-lm-suppress-shortcuts": "true", "data-page": model.get("page"), tabindex: -1 };
  const root = element("div", { class: "bw-lesson bw-themed tex2jax_ignore mathjax_ignore", ...attributes }, sheet);

  function draw() {
    const dark = isDark(model.get("menus").theme, model.get("page"));
    /** @type {Card} */
    const now = model.get("card");
    setAttributes(root, { "data-theme": dark ? "dark" : "light", "data-step": now.name });
    if (now.steps) for (const part of Object.values(parts)) part.draw(now);
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const by = TURNS[event.key];
    if (!by) return;
    event.preventDefault();
    parts.card.turn(by);
  }

  root.addEventListener("keydown", pressed);
  if (model.get("page")) {
    document.addEventListener("keydown", (event) => event.defaultPrevented || pressed(event), { signal: life.signal });
  }
  for (const name of ["card", "menus"]) model.on(`change:${name}`, draw);
  watchTheme(draw, life.signal);
  el.append(root);
  draw();
  const closeBoard = board.render({ model, el: pictures });
  return () => {
    life.abort();
    closeBoard();
  };
}

export default { render };
