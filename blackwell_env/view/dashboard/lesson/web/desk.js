/** What the student plays with, under the pictures: a slider, the buttons and the score. */

import { button, element, setAttributes, setText, show, watcher } from "../../web/kit/dom.js";
import { words } from "./words.js";

/** @import {Card, Part, Send} from "./types.js" */

const MOST_BUTTONS = 3;

/**
 * @param {Send} send
 * @returns {Part}
 */
export function desk(send) {
  const [left, right, range] = [element("output"), element("output"), element("input", { type: "range" })];
  const slider = element("div", "bw-slider", left, range, right);
  const buttons = Array.from({ length: MOST_BUTTONS }, (_, i) => button("", () => press(i)));
  const again = button("Try again", () => send("again"));
  const remark = element("p", "bw-remark");
  const [label, yours, best] = [element("small"), element("output"), element("output")];
  const rival = element("span");
  const figures = [element("p", "bw-yours", yours, "You"), element("p", {}, best, rival)];
  const score = element("div", { class: "bw-score", role: "group", "aria-label": "Score" }, ...figures, label);
  const [moved, remarked] = [watcher(), watcher()];
  let waiting = false;

  /** @param {number} which */
  function press(which) {
    if (!waiting) send("press", { button: which });
  }

  range.addEventListener("input", () => send("slide", { value: range.valueAsNumber }));
  range.addEventListener("keydown", ({ key }) => key === "Enter" && press(0));

  /** @param {Card} card */
  function drawSlider({ slider: now, step }) {
    const fresh = moved(step);
    show(slider, now);
    if (!now) return;
    const spoken = `${now.left}, ${now.right}`;
    setAttributes(range, { min: now.least, max: now.most, step: now.stride });
    setAttributes(range, { "aria-label": now.label, "aria-valuetext": spoken });
    setText(left, now.left);
    setText(right, now.right);
    if (fresh) range.valueAsNumber = now.value;
  }

  /** @param {Card} card A button that cannot be pressed is not disabled, since it would lose the keyboard's focus. */
  function drawButtons(card) {
    waiting = card.running || card.over;
    buttons.forEach((one, i) => {
      show(one, card.buttons[i]);
      setText(one, card.buttons[i] ?? "");
      setAttributes(one, { class: "bw-primary", "aria-disabled": waiting && "true" });
    });
    show(again, card.over);
  }

  again.addEventListener("click", () => buttons[0].focus({ preventScroll: true }));
  const row = element("div", "bw-buttons", ...buttons);
  const controls = element("div", "bw-controls", slider, row, element("div", "bw-standing", remark, again));
  return {
    element: element("section", "bw-desk", controls, score),
    draw(card) {
      drawSlider(card);
      drawButtons(card);
      if (remarked(card.remark)) remark.replaceChildren(...words(card.remark));
      show(score, card.score);
      setText(label, card.score?.label ?? "");
      setText(yours, card.score?.yours ?? "");
      setText(rival, card.score?.rival ?? "");
      setText(best, card.score?.best ?? "");
    },
  };
}
