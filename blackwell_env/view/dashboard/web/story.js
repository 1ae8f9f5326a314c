/** What the match has come to, the four captions under the pictures, and the details that fold away beneath them. */

import { element, setAttributes, setText, show, watcher } from "./kit/dom.js";
import { whole } from "./kit/format.js";
import { glyph, symbol } from "./kit/symbols.js";

/** @import {Board, Part} from "./types.js" */

/** @type {[string, () => Element][]} */
const STEPS = [
  ["Direction", () => glyph(["band", "M2 4L16 18H9L2 11Z"], ["edge", "M2 4L16 18M9 11l6-6M11 5h4v4"])],
  ["Action", () => glyph(["reach", "M3 17V4l8 2 6 11Z"])],
  ["Reply", () => glyph(["loss", symbol("diamond", [10, 10], 5.5)])],
  ["Average", () => glyph(["average", symbol("circle", [10, 10], 6)])],
];

/**
 * @param {Board} board
 * @returns {Part}
 */
export function story(board) {
  const captions = STEPS.map(() => element("p"));
  const steps = STEPS.map(([title, picture], i) =>
    element("li", {}, element("h3", {}, picture(), `${i + 1}. ${title}`), captions[i]),
  );
  const [summary, lines] = [element("summary"), element("dl", { tabindex: 0 })];
  const details = element("details", "bw-details", summary, lines);
  const list = element("ol", "bw-steps", ...steps);
  const [place, proof, warnings] = [element("b"), element("span"), element("ul", "bw-warnings")];
  const outcome = element("p", "bw-match-outcome", place, " ", proof);
  const [changed, warned] = [watcher(), watcher()];

  function drawOutcome() {
    const { scene, trails, menus } = board.data;
    setText(place, scene.outcome?.place ?? "");
    setText(proof, scene.outcome?.proof ?? "");
    setAttributes(outcome, { "data-failing": scene.outcome?.failing });
    const lines = trails.flatMap((trail, lane) =>
      trail.warnings.map((line) => (trails.length > 1 ? `${menus.agents[lane]}: ${line}` : line)),
    );
    if (warned(lines.join())) warnings.replaceChildren(...lines.map((line) => element("li", {}, line)));
  }

  return {
    element: element("section", { class: "bw-story", "aria-label": "This round" }, outcome, list, warnings, details),
    draw({ step, brisk, choosing }) {
      const { scene, stage, status } = board.data;
      drawOutcome();
      steps.forEach((one, i) => setAttributes(one, { "data-now": i === step, "data-later": step >= 0 && i > step }));
      const told = brisk ? undefined : (choosing ? scene.coming : scene)?.captions;
      captions.forEach((caption, i) => setText(caption, told?.[i] || stage.introduction[i]));
      setAttributes(list, { "aria-live": status.playing ? "off" : "polite" });
      const more = brisk ? undefined : scene.details;
      if (!changed(more, stage)) return;
      const entries = [...(more ?? []), ...stage.notes.map((note) => ["Note", note])];
      setText(
        summary,
        more ? `More on round ${whole(scene.t)}` : stage.notes.length ? "Notes on this game" : "More, when paused",
      );
      lines.replaceChildren(...entries.flatMap(([term, line]) => [element("dt", {}, term), element("dd", {}, line)]));
      show(details, entries.length || details.open);
    },
  };
}
