/** An uploaded file's first rows, with each column's role, and the controls that change how it is read. */

import { button, element, menu, setMenu, show, textBox, watcher } from "../kit/dom.js";

/** @import {Board, Choice, Part} from "../types.js" */

/**
 * @typedef {object} Preview
 * @property {string} name
 * @property {number} upload Differs from one upload to the next.
 * @property {boolean} refused
 * @property {Choice} game
 * @property {[value: string, name: string][]} sheets
 * @property {string} sheet
 * @property {string} skip
 * @property {string} notes What was skipped or assumed.
 * @property {string} header
 * @property {{header: string[], roles: (string | null)[], lines: number[], rows: string[][], width: number} | null} table
 * @property {Record<string, string>} roles What a column can be made, by the name of its setting.
 * @property {[value: string, words: string][]} parties
 * @property {string | null} party Which of those is in play.
 */

const HEADERS = { "": "as found", yes: "is a header", no: "is data" };

/**
 * @param {Board} board
 * @returns {Part}
 */
export function preview(board) {
  const [title, content] = [element("summary"), element("div")];
  const panel = element("details", { class: "bw-preview bw-panel", hidden: true }, title, content);
  const [sent, changed, uploaded, started] = [watcher(), watcher(), watcher(), watcher()];
  /** @type {(name: string, value: unknown) => void} */
  const read = (name, value) => board.send("read_as", { name, value });

  return {
    element: element("div", "bw-previewed", panel),
    draw() {
      const shown = board.data.menus.preview;
      // Once rounds are played, the pictures need the room.
      if (started(board.data.scene.t > 0) && board.data.scene.t > 0) panel.open = false;
      if (!sent(shown) || !changed(JSON.stringify(shown))) return;
      show(panel, shown);
      if (!shown) return;
      if (uploaded(shown.upload) || shown.refused) panel.open = true;
      title.textContent = shown.refused ? `${shown.name} cannot be played yet` : `How ${shown.name} is read`;
      const focused = content.contains(document.activeElement) && document.activeElement?.getAttribute("aria-label");
      content.replaceChildren(
        settings(shown, read, () => board.send("discard")),
        rows(shown, read),
        offers(shown, read),
        element("small", {}, shown.notes),
      );
      const controls = [...content.querySelectorAll("select"), ...content.querySelectorAll("button")];
      controls.find((one) => one.ariaLabel === focused)?.focus();
    },
  };
}

/** @typedef {(name: string, value: unknown) => void} Read */

/**
 * @param {string} label
 * @param {Record<string, string>} words For each value.
 * @param {string} value
 * @param {(value: string) => void} act
 */
function choice(label, words, value, act) {
  const select = menu(label, act);
  setMenu(select, { value, options: Object.keys(words) }, Object.values(words));
  return select;
}

/**
 * @param {Preview} shown
 * @param {Read} read
 * @param {() => void} discard
 */
function settings(shown, read, discard) {
  /** @type {(label: string, name: string, choices: Choice, labels?: string[]) => Element} */
  const field = (label, name, choices, labels) => {
    const select = menu(label, (value) => read(name, value));
    setMenu(select, choices, labels);
    return element("label", {}, label, select);
  };
  const fields = [field("Read it for", "game", shown.game)];
  if (shown.sheets.length) {
    const sheets = shown.sheet ? shown.sheets : [["", "choose one"], ...shown.sheets];
    const choices = { value: shown.sheet, options: sheets.map(([value]) => value) };
    fields.push(
      field(
        "Sheet",
        "sheet",
        choices,
        sheets.map(([, name]) => name),
      ),
    );
  }
  if (shown.table || shown.skip) {
    const skip = textBox({ "aria-label": "Rows to skip", placeholder: "0", size: 3 }, (value) => read("skip", value));
    skip.set(shown.skip);
    const first = field(
      "First row",
      "header",
      { value: shown.header, options: Object.keys(HEADERS) },
      Object.values(HEADERS),
    );
    fields.push(element("label", {}, "Rows to skip", skip.input), first);
  }
  return element("div", "bw-preview-row", ...fields, shown.refused ? button("Discard the file", discard) : "");
}

/**
 * @param {Preview} shown
 * @param {Read} read
 */
function rows({ table, roles, party }, read) {
  if (!table) return "";
  const used = table.roles.map((role, column) => role ?? (table.header[column] === party ? "parties" : null));
  const menus = used.map((role, column) => {
    const found = role && !roles[role] ? { [role]: role } : {};
    const words = { ...found, ...(Object.keys(roles).length || !role ? { "": "not used" } : {}), ...roles };
    const select = choice(`Role of column ${column + 1}`, words, role ?? "", (value) =>
      read("role", [table.roles, column, value]),
    );
    return element("td", { "data-used": Boolean(role) }, select);
  });
  /** @type {(name: string, cells: Element[]) => Element} */
  const row = (name, cells) => element("tr", {}, element("th", { scope: "row" }, name), ...cells);
  /** @type {(tag: "td" | "th", texts: string[]) => Element[]} */
  const cells = (tag, texts) =>
    texts.map((text, i) => element(text ? tag : "td", { "data-used": Boolean(used[i]) }, text));
  const head = [row("Role", menus), ...(table.header.length ? [row("Header", cells("th", table.header))] : [])];
  const body = table.rows.map((texts, i) => row(`Line ${table.lines[i]}`, cells("td", texts)));
  const grid = element("table", {}, element("thead", {}, ...head), element("tbody", {}, ...body));
  const more = table.width > table.roles.length ? element("small", {}, `${table.width} columns in all.`) : "";
  return element(
    "div",
    { class: "bw-preview-rows", role: "group", "aria-label": "The first rows", tabindex: 0 },
    grid,
    more,
  );
}

/**
 * @param {Preview} shown
 * @param {Read} read
 */
function offers({ parties, party, refused }, read) {
  if (refused || !parties.length) return "";
  const buttons = parties.map(([value, words]) =>
    button(words, () => read("parties", value === party ? null : value), {
      "aria-label": words,
      "aria-pressed": String(value === party),
    }),
  );
  return element("div", "bw-preview-row", "Take the parties from the file:", ...buttons);
}
