/** The score card: each step's best try, under the student's name, to save and hand in. */

import { button, element, setText, show, watcher } from "../../web/kit/dom.js";
import { forgetAll, keep, recall } from "./memory.js";

/** @import {Card, Part, Send} from "./types.js" */

const TITLE = "Blackwell approachability: score card";
const RESULTS = { true: "✓ goal met", null: "✓ done", false: "not yet" };
const SAVED_STYLE = `body { font-family: sans-serif; margin: 2em } table { border-collapse: collapse }
th, td { padding: 0.4em 0.8em; border-bottom: 1px solid #bbb; text-align: left } small { display: block; font-weight: 400 }`;

/**
 * @param {Send} send
 * @returns {Part}
 */
export function scoreCard(send) {
  const headings = ["Step", "Result", "You", "Best", "Tries"].map((name) => element("th", { scope: "col" }, name));
  const [rows, total] = [element("tbody"), element("small")];
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), rows);
  const name = element("input", { type: "text", "aria-label": "Your name", placeholder: "Your name" });
  const startOver = button("Start over", () => (asking ? forget() : ask(true)));
  const actions = element("footer", {}, name, button("Save the card", save, { class: "bw-primary" }), startOver);
  const scrolling = element("div", { role: "group", "aria-label": "Your results", tabindex: 0 }, table);
  const panel = element("section", "bw-panel bw-score-card", element("h2", {}, "Your score card", total));
  panel.append(scrolling, actions);
  const changed = watcher();
  let asking = false;

  name.value = String(recall("student") ?? "");
  name.addEventListener("input", () => keep("student", name.value));
  startOver.addEventListener("blur", () => ask(false));

  /** @param {boolean} now */
  function ask(now) {
    asking = now;
    setText(startOver, asking ? "Erase it all?" : "Start over");
  }

  function forget() {
    ask(false);
    forgetAll();
    name.value = "";
    send("forget");
  }

  function save() {
    const page = document.implementation.createHTMLDocument(TITLE);
    page.documentElement.lang = "en";
    page.head.prepend(element("meta", { charset: "utf-8" }), element("style", {}, SAVED_STYLE));
    const day = new Date().toLocaleDateString("en", { dateStyle: "long" });
    const line = [name.value.trim(), day, total.textContent].filter(Boolean).join(" · ");
    page.body.append(element("h1", {}, TITLE), element("p", {}, line), table.cloneNode(true));
    const href = `data:text/html;charset=utf-8,${encodeURIComponent(`<!doctype html>${page.documentElement.outerHTML}`)}`;
    element("a", { href, download: `${["score card", name.value.trim()].filter(Boolean).join(" - ")}.html` }).click();
  }

  return {
    element: panel,
    draw({ steps, step }) {
      show(panel, !steps[step].scored);
      if (panel.hidden || !changed(JSON.stringify(steps))) return;
      const scored = steps.filter((one) => one.scored);
      setText(total, `${scored.filter((one) => one.done).length} of ${scored.length} steps done`);
      rows.replaceChildren(...scored.map((one) => row(one, steps.indexOf(one) + 1)));
    },
  };
}

/**
 * @param {Card["steps"][number]} step
 * @param {number} number
 */
function row({ title, mark, tries, done }, number) {
  const heading = element("th", { scope: "row" }, `${number}. ${title}`, element("small", {}, mark?.label ?? ""));
  const cells = mark ? [RESULTS[`${mark.met}`], mark.yours, mark.best, `${tries}`] : ["not tried", "–", "–", "0"];
  return element("tr", { "data-done": done }, heading, ...cells.map((cell) => element("td", {}, cell)));
}
