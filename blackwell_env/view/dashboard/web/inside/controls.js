/** The debugger's buttons and keys. */

import { button, element, setAttributes, setText, show, textBox } from "../kit/dom.js";
import { whole } from "../kit/format.js";
import { glyph, icon } from "../kit/symbols.js";

/** @import {Board} from "../types.js" */
/** @import {Inside, View} from "./types.js" */

/** Each step's name, key, hint and icon. */
const STEPS = [
  ["Back", "ArrowLeft", "One line back (←)", "M16 10H4M8 6l-4 4 4 4"],
  ["Into", "ArrowDown", "The next line, in whichever algorithm it is (↓)", "M10 2v10M6 8l4 4 4-4M9 17h2"],
  ["Over", "ArrowRight", "The next line of this algorithm (→)", "M3 12a7 7 0 0 1 14-1M17 6v5h-5M9 16h2"],
  ["Out", "ArrowUp", "To the end of this algorithm (↑)", "M10 13V3M6 7l4-4 4 4M9 17h2"],
];

/**
 * @param {Board} board
 * @param {() => Inside | null} openRound
 * @returns {View}
 */
export function controls(board, openRound) {
  /** @type {(how: string, details?: object) => void} */
  const send = (how, details) => board.send("inside", { how, ...details });
  const steps = STEPS.map(([name, , title, d]) =>
    button([glyph(["stroke", d]), name], () => send(name.toLowerCase()), {
      title,
      class: name === "Into" && "bw-primary",
    }),
  );
  const slider = element("input", { type: "range", min: 0, step: 1, "aria-label": "Step of the round" });
  slider.addEventListener("input", () => send("go", { at: slider.valueAsNumber }));
  const place = element("small");
  const round = textBox({ inputmode: "numeric", "aria-label": "Round to step into" }, (text) => {
    const t = Number(text.replaceAll(",", ""));
    if (Number.isInteger(t)) send("open", { t });
  });
  round.input.addEventListener("keydown", ({ key }) => key === "Enter" && board.root.focus({ preventScroll: true }));
  const search = button("Next round with a search", () => send("find_search"), {
    title: "Most rounds only test an earlier action again",
  });
  const afresh = button("Solve afresh", () => send("afresh"), {
    title: "Search in this round as if no earlier one had. The match is not changed.",
  });
  const leave = button([icon("close"), "Close"], close, { title: "Back to the board (Esc)" });
  const mayLeave = () => !board.data.hidden.includes("transport");

  function close() {
    board.root.focus({ preventScroll: true });
    send("close");
  }

  // The board's own arrow keys rest while its transport is covered.
  board.root.addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.matches("input, select, textarea");
    if (!openRound() || typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = STEPS.find(([, key]) => key === event.key);
    if (step) send(step[0].toLowerCase());
    else if (event.key === "Escape" && mayLeave()) close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  const within = element("div", "bw-inside-steps", ...steps, slider, place);
  const counter = element("label", "bw-counter", "Round", round.input);
  return {
    element: element(
      "div",
      "bw-inside-bar",
      within,
      element("div", "bw-inside-rounds", counter, search, afresh, leave),
    ),
    draw(step) {
      setAttributes(slider, { max: step.count - 1 });
      if (!slider.matches(":active")) slider.valueAsNumber = step.at;
      setText(place, `${whole(step.at + 1)} of ${whole(step.count)}`);
      round.set(whole(step.t));
      round.input.style.width = `${whole(board.data.menus.rounds).length + 1.5}ch`;
      setAttributes(afresh, { "aria-pressed": String(step.afresh) });
      show(leave, mayLeave());
    },
  };
}
