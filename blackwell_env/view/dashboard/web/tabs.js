/** The row of tabs above the dashboard's pages. */

import { connectionNotice } from "./connection.js";
import { button, element, setAttributes, show } from "./kit/dom.js";
import { isDark, watchTheme } from "./kit/theme.js";
import { keepSnapshots } from "./snapshot.js";

/** @import {Model} from "./widget.js" */
/**
 * @typedef {object} Host What anywidget gives a view, by which it can draw another widget.
 * @property {(reference: string) => Promise<{render: (view: {el: Element, signal: AbortSignal}) => void}>} getWidget
 */

/** @param {{model: Model, el: HTMLElement, host?: Host}} view */
function render({ model, el, host }) {
  const life = new AbortController();
  const view = Math.random().toString(36).slice(2);
  /** @type {string[]} */
  const names = model.get("names");
  const tabs = names.map((name) => button(name, () => choose(name), { role: "tab" }));
  const invitation = button("New to approachability? Take the ten-minute lesson", () => choose(model.get("offered")), {
    class: "bw-offered",
  });
  const row = element("nav", "bw-tabs", element("div", { role: "tablist" }, ...tabs), invitation);

  /** @param {string} name */
  function choose(name) {
    model.set("current", name);
    model.save_changes();
  }

  function draw() {
    setAttributes(row, { "data-theme": isDark("automatic", model.get("served")) ? "dark" : "light" });
    tabs.forEach((tab, i) => setAttributes(tab, { "aria-selected": String(names[i] === model.get("current")) }));
    show(invitation, model.get("offered"));
  }

  for (const name of ["current", "offered"]) model.on(`change:${name}`, draw);
  watchTheme(draw, life.signal);
  draw();
  el.append(row);
  if (Object.keys(model.get("held")).length) holdPages(model, el, host, life.signal);
  // Jupyter puts the view into the box of the pages after it has been drawn.
  const waiting = setInterval(() => {
    const pages = el.closest(".bw-pages");
    if (!(pages instanceof HTMLElement)) return;
    clearInterval(waiting);
    row.append(connectionNotice(model, pages, life.signal));
    if (model.get("still")) standInForStill(model, pages, life.signal);
  }, 50);
  model.send({ view, shown: true });
  return () => {
    clearInterval(waiting);
    life.abort();
    model.send({ view, shown: false });
  };
}

/**
 * Hide the notebook's still picture while the real pages are there, and keep it up to date.
 * @param {Model} model
 * @param {HTMLElement} pages
 * @param {AbortSignal} signal
 */
function standInForStill(model, pages, signal) {
  const hiding = element("style", {}, `.${model.get("still")} { display: none !important }`);
  document.head.append(hiding);
  signal.addEventListener("abort", () => hiding.remove());
  keepSnapshots(pages, (png) => model.send({ do: "snapshot" }, undefined, [png]), signal);
}

/**
 * Draw the chosen page under the tabs, for a host that has no box to do so.
 * @param {Model} model
 * @param {HTMLElement} el
 * @param {Host | undefined} host
 * @param {AbortSignal} signal
 */
function holdPages(model, el, host, signal) {
  let shown = new AbortController();
  let place = element("div", {}, host ? "" : "This marimo cannot show one widget inside another. Please upgrade it.");

  async function turn() {
    if (!host) return;
    shown.abort();
    shown = new AbortController();
    const view = { el: element("div"), signal: AbortSignal.any([signal, shown.signal]) };
    place.replaceWith(view.el);
    place = view.el;
    (await host.getWidget(model.get("held")[model.get("current")])).render(view);
  }

  el.classList.add("bw-pages");
  el.append(place);
  model.on("change:current", turn);
  turn();
}

export default { render };
