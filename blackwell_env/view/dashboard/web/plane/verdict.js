/** Whether the target can be approached, and what can be done about it. */

import { button, element, setAttributes, setText, show, watcher } from "../kit/dom.js";

/** @import {Board, Part} from "../types.js" */

/** @type {Record<string, [string, string] | undefined>} A sign and a line for each verdict. */
const VERDICTS = {
  approachable: ["✓", "Try dragging its corner."],
  "not approachable": ["✕", ""],
  undecided: ["?", ""],
};

/**
 * @param {Board} board
 * @returns {Part}
 */
export function verdict(board) {
  const badge = element("span", { class: "bw-badge", role: "status", tabindex: 0 });
  const reasons = element("span", { class: "bw-reasons", role: "tooltip" });
  const line = element("span", "bw-verdict-line");
  const failure = button("Play the failure", () => board.send("play_failure"));
  const longer = button("Check longer", () => board.send("check_longer"));
  const row = element("div", "bw-verdict", badge, reasons, line, failure, longer);
  const changed = watcher();

  return {
    element: row,
    draw() {
      const { aim, stage, hidden } = board.data;
      if (!changed(aim, stage, hidden)) return;
      const { word = "", text = "", trivial = false, witness = null } = aim.verdict ?? {};
      const [sign, advice] = VERDICTS[word] ?? ["…", ""];
      show(row, board.shows("verdict"));
      setText(badge, word ? `${sign} Target ${word}${trivial ? ", but trivial" : ""}` : "Checking the target…");
      setAttributes(badge, { "data-verdict": word });
      setText(reasons, text);
      const draggable = stage.box && board.shows("dragging");
      setText(line, trivial ? "No play leaves the scaled target." : draggable ? advice : "");
      show(failure, witness && board.live);
      show(longer, word === "undecided" && board.live);
    },
  };
}
