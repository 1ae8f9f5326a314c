/** The attack on one agent: the best plan of a search, an attacker that learns, and the worse of their matches. */

import { button, element, menu, setAttributes, setMenu, setText, show } from "../../web/kit/dom.js";
import { learningCurve } from "./curve.js";
import { showResult, starter } from "./shared.js";

/** @import {Arena, Part, Stage} from "./types.js" */

/**
 * @param {Arena} arena
 * @returns {Part}
 */
export function attack(arena) {
  const victim = menu("Agent to attack", (name) => arena.choose({ victim: name }));
  const search = "Scripted adversaries try directions to press in, and moments to change.";
  const parts = [
    starter(arena, "attack", "Attack"),
    stage(arena, "plan", "1. Search for a plan", () => search),
    stage(
      arena,
      "learned",
      "2. Train an attacker",
      () => arena.offer.noLearning || "It learns by reinforcement learning.",
    ),
    learningCurve(arena),
  ];
  const watch = button("Watch the worst match", () =>
    arena.send("watch", { half: "attack", key: [arena.attack?.worst] }),
  );
  const caption = element("span", "bw-arena-caption");
  const about = element("label", "bw-arena-about", "How much harm can be done to ", victim, " ?");
  const meaning = element("p", { class: "bw-meaning", role: "status" });
  const rows = [element("h2", {}, "Attack"), about, ...parts.map((part) => part.element), meaning];

  return {
    element: element("section", "bw-half bw-attack", ...rows, element("footer", {}, watch, caption)),
    draw() {
      const { offer, chosen, attack: now } = arena;
      setMenu(victim, { value: chosen.victim, options: offer.agents.map(({ name }) => name) });
      for (const part of parts) part.draw();
      setAttributes(watch, { disabled: !now?.worst, class: now?.worst && !now.running && "bw-primary" });
      setText(meaning, now?.meaning ?? "");
      setText(caption, now ? `Against ${now.agent} in ${now.caption}.` : "");
    },
  };
}

/**
 * @param {Arena} arena
 * @param {Stage} key
 * @param {string} title
 * @param {() => string} about What is said until there is a result.
 * @returns {Part}
 */
function stage(arena, key, title, about) {
  const words = element("p");
  const watch = button("", () => arena.send("watch", { half: "attack", key: [key] }));
  const row = element("div", { class: "bw-stage", "data-stage": key }, element("h3", {}, title), words, watch);
  return {
    element: row,
    draw() {
      const result = arena.attack?.results[key];
      setAttributes(row, { "data-now": arena.attack?.running && arena.attack.stage === key });
      setText(words, result?.words ?? about());
      show(watch, result);
      if (result)
        showResult(
          watch,
          result,
          (arena.attack ?? arena.offer).alpha,
          key === "plan" ? "the best plan" : "the trained attacker",
        );
    },
  };
}
