/** The board: its parts in one layout, drawn whenever the data, the size or the theme has changed. */

import { RoundAnimation } from "./animation.js";
import { header } from "./controls/header.js";
import { listenToKeys } from "./controls/keys.js";
import { notices } from "./controls/notices.js";
import { opponents } from "./controls/opponents.js";
import { preview } from "./controls/preview.js";
import { transport } from "./controls/transport.js";
import { curves } from "./curves.js";
import { Inbox } from "./inbox.js";
import { covered, inside } from "./inside/inside.js";
import { element, setAttributes, show } from "./kit/dom.js";
import { keepInSight } from "./kit/sight.js";
import { isDark, watchTheme } from "./kit/theme.js";
import { parties } from "./parties.js";
import { plane } from "./plane/plane.js";
import { problem } from "./problem/problem.js";
import { story } from "./story.js";

/** @import {Board, Data} from "./types.js" */

const PICTURES = ["plane", "problem"];
const FIGURES_MS = 120;

/**
 * @param {HTMLElement} host
 * @param {Data} data
 * @param {{live: boolean, send: Board["send"], drawn?: () => void, signal: AbortSignal}} link
 * @returns {(changes: Partial<Data>) => void} Shows new data.
 */
export function mountBoard(host, data, { live, send, drawn, signal }) {
  const root = element("section", {
    // MathJax would read a user's dollar signs as formulas, and JupyterLab would take the keys.
    class: "blackwell-board bw-themed tex2jax_ignore mathjax_ignore",
    "data-lm-suppress-shortcuts": "true",
    tabindex: -1,
    "aria-label": "Blackwell approachability",
  });
  const animation = new RoundAnimation();
  const inbox = new Inbox(data);
  let request = 0;
  let inSight = true;
  let allDrawn = 0;
  let lateDraw = 0;

  /** @type {Board} */
  const board = {
    root,
    data,
    live,
    send,
    look: {},
    em: 14,
    litParty: null,
    shows: (part) => !board.data.hidden.includes(part) && !covered(board.data, part),
    redraw() {
      if (!request) request = requestAnimationFrame(draw);
    },
  };
  const makers = { header, preview, opponents, transport, plane, problem, parties, curves, story, inside, notices };
  const parts = Object.entries(makers).map(([name, make]) => ({ name, ...make(board, signal) }));
  const placed = Object.fromEntries(parts.map((part) => [part.name, part.element]));
  const side = element("div", "bw-side", placed.parties, placed.curves);
  const pictures = element("div", "bw-pictures", placed.plane, placed.problem, side);
  const rows = [
    placed.header,
    placed.preview,
    placed.opponents,
    placed.transport,
    pictures,
    placed.story,
    placed.inside,
  ];
  const sheet = element("div", "bw-sheet", ...rows);
  root.append(sheet, placed.notices);
  host.append(root);

  function draw() {
    request = 0;
    if (signal.aborted) return;
    // A board that is out of sight has no size to draw in. It may be back before the observer has seen it go.
    const wasInSight = inSight;
    inSight = root.clientWidth > 0;
    if (!inSight && wasInSight) setTimeout(board.redraw, 100);
    if (!inSight) return;
    const now = performance.now();
    board.data = inbox.take();
    const moment = animation.moment(board.data, now);
    applyTheme();
    show(pictures, !covered(board.data, "plane"));
    show(side, board.shows("parties") || board.shows("curves"));
    for (const part of parts) show(part.element, board.shows(part.name));
    // While rounds fly by, figures could not be read at every frame, and laying them out is the slowest part of one.
    const allDue = !moment.brisk || now - allDrawn > FIGURES_MS;
    if (allDue) allDrawn = now;
    for (const part of parts) if (board.shows(part.name) && (allDue || PICTURES.includes(part.name))) part.draw(moment);
    if (!allDue && !lateDraw) {
      lateDraw = setTimeout(() => {
        lateDraw = 0;
        board.redraw();
      }, FIGURES_MS);
    }
    setAttributes(root, { "data-round": board.data.scene.t, "data-animating": animation.running(now) });
    drawn?.();
    if (animation.running(now) || inbox.unread) board.redraw();
  }

  function applyTheme() {
    const { menus, page } = board.data;
    const theme = isDark(menus.theme, page) ? "dark" : "light";
    if (root.dataset.theme !== theme) board.look = {};
    setAttributes(root, { "data-theme": theme, "data-page": page });
    if (page) setAttributes(document.documentElement, { "data-blackwell-page": theme });
  }

  const resized = new ResizeObserver(() => {
    board.look = {};
    board.em = parseFloat(getComputedStyle(sheet).fontSize) || board.em;
    board.redraw();
  });
  for (const canvas of [root, ...root.querySelectorAll(".bw-canvas")]) resized.observe(canvas);
  signal.addEventListener("abort", () => resized.disconnect());
  keepInSight(/** @type {HTMLElement} */ (placed.notices), root, signal);
  watchTheme(board.redraw, signal);
  listenToKeys(board, signal);
  applyTheme();
  board.redraw();

  return (changes) => {
    inbox.put(changes);
    board.redraw();
  };
}
