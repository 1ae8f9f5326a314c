/** The pseudocode of the running algorithms, with the present line marked. */

import { element } from "../kit/dom.js";

/** @import {Listing, View} from "./types.js" */

/** @returns {View} */
export function listing() {
  const panel = element("section", { class: "bw-panel bw-listing", "aria-label": "Pseudocode", tabindex: 0 });
  return {
    element: panel,
    draw({ stack }) {
      panel.replaceChildren(...stack.map((one, depth) => block(one, depth < stack.length - 1)));
    },
  };
}

/** @type {(listing: Listing, waiting: boolean) => Element} */
function block({ title, lines, marked }, waiting) {
  const items = lines.map((line, i) =>
    element(
      "li",
      { "aria-current": i === marked && !waiting && "step", "data-indented": !waiting && line.startsWith(" ") },
      line.trim(),
    ),
  );
  return element("div", { "data-waiting": waiting }, element("h2", {}, title), element("ol", {}, ...items));
}
