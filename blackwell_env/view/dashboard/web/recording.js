/** The board in a file of its own. The scenes are all in the page, and this module does the little that Python did. */

import { mountBoard } from "./board.js";
import { clamp } from "./kit/geometry.js";

/** @import {Data, Marks, Scene} from "./types.js" */
/**
 * @typedef {object} Extras
 * @property {Record<string, number>} speeds
 * @property {(Marks | null)[]} marks
 * @property {(Omit<Scene, "action" | "reply"> & {action: number, reply: number})[]} scenes Moves are places in marks.
 * @typedef {Pick<Data, "stage" | "picture" | "trails" | "menus" | "aim"> & Extras} Recording
 */

/** @returns {Promise<Recording>} */
function read() {
  const bytes = Uint8Array.from(atob(document.getElementById("recording")?.textContent ?? ""), (c) => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const { speeds, marks, scenes, ...fixed } = await read();
const last = scenes[scenes.length - 1].t;
let { stage, menus } = fixed;
let place = 0;
/** The round that play has reached, with the share of the next that has passed. Null while paused. */
let clock = /** @type {number | null} */ (null);
let timer = 0;

const speed = () => speeds[menus.speed.value] || 0.6 + scenes[place].t / 2.5;
const placeOf = (/** @type {number} */ t) =>
  Math.max(
    scenes.findLastIndex((one) => one.t <= t),
    0,
  );

/** @returns {Scene} */
function scene() {
  const kept = scenes[place];
  return { ...kept, action: marks[kept.action], reply: marks[kept.reply], played: last, live: true, canUndo: false };
}

/** @param {number} to */
function go(to) {
  const [from, playing] = [place, clock !== null];
  place = clamp(to, 0, scenes.length - 1);
  update({ status: { playing, speed: speed() }, ...(place === from ? {} : { scene: scene() }) });
}

/** @param {number} before */
function tick(before) {
  timer = requestAnimationFrame((now) => {
    if (clock === null) return;
    clock += (speed() * clamp(now - before, 0, 100)) / 1000;
    const reached = placeOf(clock);
    if (clock >= last) clock = null;
    go(reached);
    tick(now);
  });
}

/** @param {number} to */
function stopAt(to) {
  clock = null;
  go(to);
}

/** @type {Record<string, (details: any) => void>} */
const COMMANDS = {
  play() {
    clock = (scenes[place].t % last || 0) + 1;
    cancelAnimationFrame(timer);
    tick(performance.now());
  },
  pause: () => stopAt(place),
  step: ({ by }) => stopAt(place + by),
  look: ({ t }) => stopAt(placeOf(t)),
  reset: () => stopAt(0),
  set({ name, value }) {
    if (name === "pair") stage = { ...stage, pair: value };
    if (name === "speed") menus = { ...menus, speed: { ...menus.speed, value } };
    // The frontier is that of the two parties with which the file opens.
    const frontier = fixed.stage.pair.every((party) => stage.pair.includes(party)) ? fixed.aim.frontier : null;
    update({ stage, menus, aim: { ...fixed.aim, frontier } });
  },
};

const hidden = ["seats", "dragging"];
const [main, conclusion] = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("main, .bw-conclusion")]);
new ResizeObserver(() => main.style.setProperty("--bw-above", `${conclusion.offsetHeight}px`)).observe(conclusion);
const update = mountBoard(
  main,
  { ...fixed, scene: scene(), status: {}, hidden, page: true },
  { live: false, send: (command, details) => COMMANDS[command]?.(details), signal: new AbortController().signal },
);
