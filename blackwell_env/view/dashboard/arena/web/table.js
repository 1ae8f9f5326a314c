/** The tournament: who takes part, and the table that fills as their matches end. */

import { button, element, setAttributes, setText, show, watcher } from "../../web/kit/dom.js";
import { scaleText, showResult, starter, ZONES } from "./shared.js";

/** @import {Arena, Cell, Part, Table} from "./types.js" */

/**
 * @param {Arena} arena
 * @returns {Part}
 */
export function table(arena) {
  const ready = () => arena.chosen.agents.length > 0 && arena.chosen.adversaries.length > 0;
  const parts = [
    entrants(arena, "agents", "Agents"),
    entrants(arena, "adversaries", "Adversaries"),
    starter(arena, "table", "Play the matches", ready),
    results(arena),
  ];
  const about = "Each agent plays each adversary. Judge an agent by its worst match.";
  const heading = [element("h2", {}, "Tournament"), element("p", "bw-arena-about", about)];
  return {
    element: element("section", "bw-half bw-tournament", ...heading, ...parts.map((part) => part.element)),
    draw: () => parts.forEach((part) => part.draw()),
  };
}

/**
 * @param {Arena} arena
 * @param {"agents" | "adversaries"} side
 * @param {string} title
 * @returns {Part}
 */
function entrants(arena, side, title) {
  const [list, relisted] = [element("div"), watcher()];
  const boxes = () => [...list.querySelectorAll("input")];
  list.addEventListener("change", () =>
    arena.choose({ [side]: boxes().flatMap((box) => (box.checked ? box.value : [])) }),
  );
  /** @param {import("./types.js").Entrant} entrant */
  const choice = ({ name, line }) =>
    element("label", { title: line }, element("input", { type: "checkbox", value: name }), element("span", {}, name));

  return {
    element: element(
      "div",
      { class: `bw-entrants bw-${side}`, role: "group", "aria-label": title },
      element("b", {}, title),
      list,
    ),
    draw() {
      if (relisted(JSON.stringify(arena.offer[side]))) list.replaceChildren(...arena.offer[side].map(choice));
      for (const box of boxes()) box.checked = arena.chosen[side].includes(box.value);
    },
  };
}

/**
 * Before the first start, the table is empty and follows what is chosen.
 * @param {Arena} arena
 * @returns {Part}
 */
function results(arena) {
  const [caption, grid, errors] = [element("p", "bw-arena-caption"), element("table"), element("ul", "bw-errors")];
  const keys = Object.entries(ZONES).map(([zone, [sign, meaning]]) =>
    element("li", {}, element("i", { "data-zone": zone }, sign), meaning),
  );
  const alpha = () => (arena.table ?? arena.offer).alpha;
  const notes = element("ul", "bw-arena-caption");
  const [relaid, failed, noted] = [watcher(), watcher(), watcher()];
  /** @type {{cells: HTMLButtonElement[], worst: HTMLElement}[]} */
  let rows = [];

  /** @param {Pick<Table, "agents" | "adversaries">} sides */
  function lay({ agents, adversaries }) {
    rows = agents.map((agent) => ({
      cells: adversaries.map((adversary) =>
        button("", () => arena.send("watch", { half: "table", key: [agent, adversary] })),
      ),
      worst: element("td", "bw-worst"),
    }));
    /** @type {(scope: string, name: string) => HTMLElement} */
    const heading = (scope, name) => element("th", { scope, title: name }, name);
    const top = [element("td"), ...[...adversaries, "worst"].map((name) => heading("col", name))];
    const lines = rows.map(({ cells, worst }, i) =>
      element("tr", {}, heading("row", agents[i]), ...cells.map((cell) => element("td", {}, cell)), worst),
    );
    grid.replaceChildren(element("thead", {}, element("tr", {}, ...top)), element("tbody", {}, ...lines));
  }

  /** @type {(target: HTMLElement, cell: Cell, match: string) => void} */
  function fill(target, cell, match) {
    setAttributes(target, { disabled: !cell || "error" in cell });
    if (cell && "scale" in cell) return showResult(target, cell, alpha(), match);
    const title = `${match}: ${cell ? "failed" : "not played"}`;
    setAttributes(target, { title, "aria-label": title, "data-zone": null, "data-sign": null });
    setText(target, cell ? "failed" : "");
  }

  const whole = [caption, element("div", "bw-standings", grid), element("ul", "bw-zones", ...keys), notes, errors];
  return {
    element: element("div", "bw-results", ...whole),
    draw() {
      const { agents, adversaries } = arena.table ?? arena.chosen;
      if (relaid(JSON.stringify([agents, adversaries]))) lay({ agents, adversaries });
      setText(caption, arena.table ? `The scale in ${arena.table.caption}. Click a cell to watch its match.` : "");
      show(keys[1], alpha() !== 1);
      /** @type {Set<string>} */
      const faults = new Set();
      rows.forEach(({ cells, worst }, i) => {
        const row = arena.table?.cells[i] ?? [];
        cells.forEach((target, j) => fill(target, row[j], `${agents[i]} against ${adversaries[j]}`));
        const scales = row.flatMap((cell) => (cell && "scale" in cell ? cell.scale : []));
        setText(worst, scales.length && row.every(Boolean) ? scaleText(Math.max(...scales), alpha()) : "");
        for (const cell of row) if (cell && "error" in cell) faults.add(`${agents[i]}: ${cell.error}`);
      });
      const lines = arena.table?.notes ?? [];
      if (noted(lines.join())) notes.replaceChildren(...lines.map((line) => element("li", {}, line)));
      if (failed([...faults].join())) errors.replaceChildren(...[...faults].map((one) => element("li", {}, one)));
    },
  };
}
