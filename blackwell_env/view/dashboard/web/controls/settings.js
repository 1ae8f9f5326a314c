/** The settings that fold away. Python lists them, and this module gives each its control. */

import { button, element, menu, setMenu, textBox, watcher } from "../kit/dom.js";

/** @import {Board, Field, Part} from "../types.js" */
/** @typedef {{row: HTMLElement, set: (field: Field) => void}} Control */

const MOST_CEILINGS = 60;

/**
 * @param {Board} board
 * @returns {Part}
 */
export function settings(board) {
  const form = element("div", "bw-settings");
  const [relisted, changed] = [watcher(), watcher()];
  /** @type {Control[]} */
  let controls = [];

  /** @returns {Field[]} A box for each party, so that a comma never has two meanings. */
  function fields() {
    const { menus, stage } = board.data;
    const ceilings = stage.parties.slice(0, MOST_CEILINGS).map(({ name }, party) => {
      const value = String(Number(stage.ceilings[party].toPrecision(6)));
      return { name: `ceiling ${party}`, group: "The target's ceilings", label: name, help: "", value };
    });
    return [...ceilings, ...menus.fields];
  }

  /** @param {Field[]} all */
  function layOut(all) {
    controls = all.map((field) => control(field, (value) => change(field.name, value)));
    const groups = [...new Set(all.map((field) => field.group))].map((group) => {
      const rows = controls.filter((_, i) => all[i].group === group).map(({ row }) => row);
      return element("fieldset", {}, element("legend", {}, group), ...rows);
    });
    const automatic = button("Find a target", () => change("target", "auto"), { title: "Near the frontier" });
    if (board.data.menus.takesTarget) groups[0].append(automatic);
    form.replaceChildren(...groups);
  }

  /** @type {(name: string, value: string | boolean) => void} */
  function change(name, value) {
    const [kind, party] = name.split(" ");
    board.send("set", { name: kind, value: party ? [Number(party), value] : value });
  }

  return {
    element: form,
    draw() {
      const { menus, stage, status } = board.data;
      // After a refusal only the message is new, and the control must go back.
      if (!changed(menus, stage, status.message)) return;
      const all = fields();
      if (relisted(JSON.stringify(all.map((field) => field.label)), menus.takesTarget)) layOut(all);
      all.forEach((field, i) => controls[i].set(field));
    },
  };
}

/**
 * @param {Field} field
 * @param {(value: string | boolean) => void} change
 * @returns {Control}
 */
function control(field, change) {
  const row = (/** @type {Element} */ input) =>
    element("label", "bw-field", element("span", {}, field.label), input, element("small", {}, field.help));
  if (field.options) {
    const select = menu(field.label, change);
    return {
      row: row(select),
      set: (now) => setMenu(select, { value: String(now.value), options: now.options ?? [] }),
    };
  }
  if (typeof field.value === "boolean") {
    const box = element("input", { type: "checkbox", "aria-label": field.label });
    box.addEventListener("change", () => change(box.checked));
    return { row: row(box), set: (now) => (box.checked = Boolean(now.value)) };
  }
  const { input, set } = textBox({ "aria-label": field.label }, change);
  return {
    row: row(input),
    set(now) {
      set(String(now.value));
      input.placeholder = now.placeholder ?? "";
    },
  };
}
