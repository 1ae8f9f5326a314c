/** The arena as a Jupyter widget. */

import { button, element, menu, setAttributes, setMenu, setText } from "../../web/kit/dom.js";
import { figure, whole } from "../../web/kit/format.js";
import { isDark, watchTheme } from "../../web/kit/theme.js";
import { attack } from "./attack.js";
import { table } from "./table.js";

/** @import {Arena} from "./types.js" */

const ROUNDS = [30, 100, 300, 1000, 3000, 10_000];

/** @param {{model: import("../../web/widget.js").Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  const started = (/** @type {string} */ half) => ("running" in model.get(half) ? model.get(half) : null);
  const traits = () => ({
    offer: model.get("offer"),
    chosen: model.get("chosen"),
    table: started("table"),
    attack: started("attack"),
  });
  /** @type {Arena} */
  const arena = {
    ...traits(),
    send: (command, details = {}) => model.send({ do: command, ...details }),
    choose(changes) {
      model.set("chosen", { ...arena.chosen, ...changes });
      model.save_changes();
    },
  };
  const [game, about] = [element("h2"), element("p")];
  const leave = button("Change the game", () => arena.send("leave"), { class: "bw-link" });
  const rounds = menu("Rounds in a match", (value) => arena.choose({ rounds: Number(value) }));
  const header = element("header", {}, game, leave, about, element("label", {}, "Rounds in a match ", rounds));
  const halves = [table(arena), attack(arena)];
  const sheet = element("div", "bw-arena-sheet", header, ...halves.map((half) => half.element));
  const attributes = {
    class: "bw-arena bw-themed tex2jax_ignore mathjax_ignore",
    "data-lm-suppress-shortcuts": "true",
    "aria-label": "The arena",
  };
  const root = element("section", attributes, sheet);

  function draw() {
    if (life.signal.aborted) return;
    const { offer, chosen } = Object.assign(arena, traits());
    setAttributes(root, { "data-theme": isDark(offer.theme, offer.page) ? "dark" : "light", "data-page": offer.page });
    setText(game, offer.file ? `${offer.game} on ${offer.file}` : offer.game);
    const guarantee = `The paper's guarantee here is α = ${figure(offer.alpha)}.`;
    // Results stay on the page when the board goes on to another game, and may be of a shifted one.
    const shifted = offer.scaleNote || arena.table?.scaleNote || arena.attack?.scaleNote || "";
    setText(about, `A match ends at a scale: the average loss, as a multiple of the target. ${guarantee} ${shifted}`);
    setMenu(rounds, { value: String(chosen.rounds), options: ROUNDS.map(String) }, ROUNDS.map(whole));
    for (const half of halves) half.draw();
  }

  const resized = new ResizeObserver(draw);
  for (const one of [root, ...root.querySelectorAll(".bw-canvas")]) resized.observe(one);
  for (const name of Object.keys(traits())) model.on(`change:${name}`, draw);
  watchTheme(draw, life.signal);
  el.append(root);
  draw();
  arena.send("shown");
  return () => {
    life.abort();
    resized.disconnect();
  };
}

export default { render };
