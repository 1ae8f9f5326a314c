/** Play, the steps, the timeline and the speed. */

import { button, element, menu, setAttributes, setMenu, setText, show, textBox, watcher } from "../kit/dom.js";
import { whole } from "../kit/format.js";
import { icon } from "../kit/symbols.js";

/** @import {Board, Part} from "../types.js" */

/**
 * @param {Board} board
 * @returns {Part}
 */
export function transport(board) {
  /** @type {(name: Parameters<typeof icon>[0], label: string, command: string, details?: object) => HTMLButtonElement} */
  const iconButton = (name, label, command, details) =>
    button(icon(name), () => board.send(command, details), { class: "bw-icon", "aria-label": label, title: label });
  const play = button("", () => board.send(board.data.status.playing ? "pause" : "play"), {
    class: "bw-primary bw-play",
  });
  const back = iconButton("back", "Back", "step", { by: -1 });
  const step = iconButton("forward", "Step", "step", { by: 1 });
  const into = button([icon("into"), element("span", {}, "Step into")], stepInto, {
    class: "bw-into",
    "aria-label": "Step into",
    title: "Watch the paper's algorithm in this round, line by line",
  });
  const reset = iconButton("again", "Reset", "reset");
  const undo = button("Undo", () => board.send("undo"), { title: "Take back the last move or change" });
  const branch = button("Branch", () => board.send("branch"), {
    class: "bw-branch",
    title: "Drop the later rounds, and play on from here",
  });
  const speed = menu("Speed", (value) => board.send("set", { name: "speed", value }));

  const round = textBox({ inputmode: "numeric", "aria-label": "Round" }, (text) => {
    const t = Number(text.replaceAll(",", ""));
    if (Number.isInteger(t)) board.send("look", { t });
    board.redraw();
  });
  round.input.addEventListener("blur", board.redraw);
  const total = element("span");
  const timeline = element("input", { type: "range", min: 0, step: 1, "aria-label": "Timeline" });
  let dragging = false;
  timeline.addEventListener("pointerdown", () => (dragging = true));
  timeline.addEventListener("lostpointercapture", () => (dragging = false));
  timeline.addEventListener("change", () => (dragging = false));
  timeline.addEventListener("input", () => board.send("look", { t: timeline.valueAsNumber }));

  const counter = element("label", "bw-counter", "Round", round.input, total);
  const pace = element("label", "bw-speed", element("span", {}, "Speed"), speed);
  const [toggled, relisted] = [watcher(), watcher()];

  function stepInto() {
    board.root.focus({ preventScroll: true }); // this button is about to be hidden
    board.send("inside", { how: "open" });
  }

  return {
    element: element("div", "bw-transport", play, back, step, into, reset, undo, counter, timeline, branch, pace),
    draw() {
      const { scene, menus, status } = board.data;
      const label = status.playing ? "Pause" : scene.t && scene.t >= menus.rounds ? "Replay" : "Play";
      if (toggled(label)) play.replaceChildren(icon(status.playing ? "pause" : "play"), label);
      if (relisted(menus)) {
        setMenu(speed, menus.speed);
        setText(total, `of ${whole(menus.rounds)}`);
        round.input.style.width = `${whole(menus.rounds).length + 1.5}ch`;
      }
      round.set(whole(scene.t));
      setAttributes(timeline, { max: scene.played, disabled: !scene.played });
      if (!dragging) timeline.valueAsNumber = scene.t;
      setAttributes(back, { disabled: !scene.t });
      setAttributes(step, { disabled: scene.t >= menus.rounds });
      setAttributes(undo, { disabled: !scene.canUndo });
      setAttributes(branch, { disabled: scene.live });
      for (const one of [undo, branch]) show(one, board.live);
      show(into, board.live && board.shows("inside"));
    },
  };
}
