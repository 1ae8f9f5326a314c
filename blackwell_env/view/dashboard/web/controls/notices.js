/** What floats at the foot of the board: slow work, a message, and the offer of a contest. */

import { button, element, setAttributes, setText, show, watcher } from "../kit/dom.js";
import { icon } from "../kit/symbols.js";

/** @import {Board, Part} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function notices(board) {
  const [doing, message, offer] = [element("span"), element("span"), element("span")];
  const bar = element("progress", { max: 1 });
  /** @type {string | null | undefined} */
  let declined = null;
  const closer = (/** @type {() => void} */ act) =>
    button(icon("close"), act, { class: "bw-icon", "aria-label": "Dismiss" });
  const cancel = button("Cancel", () => board.send("cancel"));
  const accept = button("Play this contest", () => board.send("take_contest"), { class: "bw-primary" });
  const decline = closer(() => {
    declined = board.data.aim.contest;
    board.redraw();
  });
  const dismiss = closer(() => board.send("dismiss"));
  const working = element("div", { class: "bw-notice bw-work", role: "status" }, doing, bar, cancel);
  const readings = element("div", { class: "bw-readings", role: "group", "aria-label": "Read it as" });
  const told = element("div", {}, message, readings);
  const said = element("div", { class: "bw-notice bw-message", role: "alert" }, told, dismiss);
  /** @param {[string, string]} reading */
  const choice = ([words, value]) => button(words, () => board.send("set", { name: "format", value }));
  const offered = element("div", { class: "bw-notice bw-offer", role: "status" }, offer, accept, decline);
  const [changed, relisted] = [watcher(), watcher()];

  return {
    element: element("div", "bw-notices", element("div", {}, offered, said, working)),
    draw() {
      const { status, aim } = board.data;
      if (!changed(status.work, status.message, aim.contest, declined)) return;
      if (status.work) declined = null;
      show(working, status.work);
      setText(doing, status.work ? `${status.work.doing}… ${status.work.step}` : "");
      setAttributes(bar, { value: status.work?.share, "aria-label": status.work?.doing });
      show(said, status.message);
      setText(message, status.message ?? "");
      if (relisted(String(status.readings))) readings.replaceChildren(...(status.readings ?? []).map(choice));
      setAttributes(said, { "data-failed": Boolean(status.failed) });
      show(offered, aim.contest && aim.contest !== declined);
      setText(offer, aim.contest ?? "");
    },
  };
}
