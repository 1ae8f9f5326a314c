/** The row of tabs above the dashboard's pages. */

import { button, element, setAttributes, show } from "./kit/dom.js";
import { isDark, watchTheme } from "./kit/theme.js";

/** @param {{model: import("./widget.js").Model, el: HTMLElement}} view */
function render({ model, el }) {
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
    setAttributes(row, { "data-theme": isDark("automatic", false) ? "dark" : "light" });
    tabs.forEach((tab, i) => setAttributes(tab, { "aria-selected": String(names[i] === model.get("current")) }));
    show(invitation, model.get("offered"));
  }

  for (const name of ["current", "offered"]) model.on(`change:${name}`, draw);
  watchTheme(draw, life.signal);
  draw();
  el.append(row);
  model.send({ view, shown: true });
  return () => {
    life.abort();
    model.send({ view, shown: false });
  };
}

export default { render };
