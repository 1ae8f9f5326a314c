/** Handing files to the user, and taking theirs. */

import { button, element } from "../kit/dom.js";

/** @import {Board, Part} from "../types.js" */

const SAVES = [
  [".html", "Save a page", "One file that plays this run in any browser, offline."],
  [".npz", "Save the run", "To load here again, or for blackwell replay."],
  [".csv", "Save the rounds", "A row for each round."],
  [".xlsx", "Save them for Excel", "The same, as a workbook."],
  [".png", "Save the figure", "The round that is shown."],
  [".pdf", "Save it as PDF", "The same, for print."],
  [".gif", "Save an animation", "The whole run."],
];
const LOADS = [
  ["run", "Load a run", "From here, or from blackwell play."],
  ["adversary", "Load an adversary", "One that blackwell stress has trained."],
];

/**
 * A button that asks for a file, and sends it.
 * @param {Board} board
 * @param {string} label
 * @param {string} what
 */
export function fileButton(board, label, what) {
  const input = element("input", { type: "file", hidden: true, "data-upload": what });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) board.send("upload", { what, name: file.name }, file);
    input.value = ""; // or the same file could not be sent again
  });
  return element(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

/**
 * @param {Board} board
 * @returns {Part}
 */
export function files(board) {
  const rows = [
    ...SAVES.map(([suffix, label, note]) => [button(label, () => board.send("save", { suffix })), note]),
    ...LOADS.map(([what, label, note]) => [fileButton(board, label, what), note]),
  ];
  const cells = rows.flatMap(([control, note]) => [control, element("small", {}, note)]);
  return { element: element("div", "bw-files", ...cells), draw() {} };
}
