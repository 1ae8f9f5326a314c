/** A step's words: the idea, the thing to do and how it ended, with the ways to the other steps. */

import { button, element, setAttributes, setText, show, watcher } from "../../web/kit/dom.js";
import { words } from "./words.js";

/** @import {Card, Part, Send} from "./types.js" */

/**
 * @param {Send} send
 * @returns {Part & {turn: (by: number) => void}}
 */
export function card(send) {
  const dots = element("nav", { class: "bw-dots", "aria-label": "Steps" });
  const [title, text, task] = [element("h2"), element("div", "bw-prose"), element("span")];
  const goal = element("p", "bw-goal", task);
  const ending = element("div", { class: "bw-ending", role: "status" });
  const back = button("Back", () => turn(-1));
  const next = button("Next", () => turn(1));
  const count = element("small");
  const [moved, rewritten, ended] = [watcher(), watcher(), watcher()];
  let [step, total] = [0, 0];

  /** @param {number} by */
  function turn(by) {
    if (step + by < 0 || step + by >= total) return;
    send("go", { step: step + by });
    dots.scrollIntoView({ block: "nearest" });
  }

  /** @param {Card} now */
  function drawDots({ steps }) {
    if (!dots.children.length) dots.append(...steps.map((_, i) => button(`${i + 1}`, () => send("go", { step: i }))));
    steps.forEach(({ title, done }, i) => {
      const name = `Step ${i + 1}: ${title}`;
      const current = i === step && "step";
      setAttributes(dots.children[i], { title: name, "aria-label": name, "aria-current": current, "data-done": done });
    });
  }

  /** @param {Card["outcome"]} outcome */
  function drawOutcome(outcome) {
    setAttributes(next, { class: outcome && outcome.met !== false && "bw-primary" });
    if (!outcome) return ending.replaceChildren();
    const said = [element("h3", {}, outcome.headline), element("p", {}, ...words(outcome.text))];
    ending.replaceChildren(element("div", { class: "bw-outcome", "data-met": String(outcome.met) }, ...said));
  }

  /** @param {boolean} arrived In one column the ending lies under the desk, and a step opens at its top all the same. */
  function reveal(arrived) {
    if (page.clientHeight) page.scrollTo({ top: page.scrollHeight, behavior: "smooth" });
    else if (!arrived) ending.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  const page = element("div", { class: "bw-card-page", tabindex: 0 }, title, text, goal, ending);
  return {
    element: element("section", "bw-card", dots, page, element("footer", {}, back, count, next)),
    turn,
    draw(now) {
      [step, total] = [now.step, now.steps.length];
      drawDots(now);
      setText(title, now.steps[step].title);
      setText(task, now.goal);
      setText(count, `Step ${step + 1} of ${total}`);
      setAttributes(back, { disabled: !step });
      show(next, step < total - 1);
      const arrived = moved(step);
      if (arrived) page.scrollTop = 0;
      if (rewritten(String(now.text))) text.replaceChildren(...now.text.map((one) => element("p", {}, ...words(one))));
      if (!ended(JSON.stringify(now.outcome))) return;
      drawOutcome(now.outcome);
      if (now.outcome) reveal(arrived);
    },
  };
}
