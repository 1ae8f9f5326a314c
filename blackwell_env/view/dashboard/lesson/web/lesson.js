/** The lesson as a Jupyter widget: a step's card, beside the board and the controls that the step needs. */

import { element, setAttributes, watcher } from "../../web/kit/dom.js";
import { isDark, watchTheme } from "../../web/kit/theme.js";
import board from "../../web/widget.js";
import { card } from "./card.js";
import { desk } from "./desk.js";
import { farms } from "./farms.js";
import { keep, recallAll } from "./memory.js";
import { scoreCard } from "./score-card.js";

/** @import {Card, Send} from "./types.js" */

/** @type {Record<string, number | undefined>} A presenter's remote control sends these keys. */
const TURNS = { PageDown: 1, PageUp: -1 };
const STEP_KEY = "lesson";

/** @param {{model: import("../../web/widget.js").Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  /** @type {Send} */
  const send = (command, details = {}) => model.send({ do: command, ...details });
  const parts = { card: card(send), farms: farms(), scoreCard: scoreCard(send), desk: desk(send) };
  const pictures = element("div", "bw-scenery", parts.farms.element, parts.scoreCard.element);
  const sheet = element("div", "bw-lesson-sheet", parts.card.element, pictures, parts.desk.element);
  const attributes = { "data-lm-suppress-shortcuts": "true", "data-page": model.get("page"), tabindex: -1 };
  const root = element("div", { class: "bw-lesson bw-themed tex2jax_ignore mathjax_ignore", ...attributes }, sheet);
  const progressed = watcher();

  function draw() {
    const dark = isDark(model.get("menus").theme, model.get("page"));
    /** @type {Card} */
    const now = model.get("card");
    setAttributes(root, { "data-theme": dark ? "dark" : "light", "data-step": now.record && now.name });
    if (!now.record) return;
    for (const part of Object.values(parts)) part.draw(now);
    if (!progressed(now.name, JSON.stringify(now.record))) return;
    keep(`step/${now.name}`, now.record);
    keep("place", now.name);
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
  const link = model.get("page") ? new URLSearchParams(location.hash.slice(1)).get(STEP_KEY) : null;
  send("recall", { stored: recallAll(), link });
  draw();
  const closeBoard = board.render({ model, el: pictures });
  if (model.get("page") && model.get("card").record) linkTo(model.get("card").name);
  return () => {
    if (model.get("page")) linkTo(null);
    life.abort();
    closeBoard();
  };
}

/** @param {string | null} step The address names a step only while the lesson is the page that shows. */
function linkTo(step) {
  const [address, settings] = [new URL(location.href), new URLSearchParams(location.hash.slice(1))];
  if (step) settings.set(STEP_KEY, step);
  else settings.delete(STEP_KEY);
  address.hash = settings.toString();
  history.replaceState(history.state, "", address);
}

export default { render };
