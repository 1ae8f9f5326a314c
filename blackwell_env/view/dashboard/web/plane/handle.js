/** The corner of a box target, which can be dragged, or moved with the arrow keys. */

import { element, setAttributes, show } from "../kit/dom.js";
import { figure } from "../kit/format.js";
import { ARROWS, clamp } from "../kit/geometry.js";

/** @import {Board, Point, XY} from "../types.js" */
/** @import {Chart} from "./chart.js" */

export class TargetHandle {
  /** @param {Board} board */
  constructor(board) {
    this.board = board;
    this.element = element("button", { type: "button", class: "bw-handle", title: "Drag the target" });
    /** @type {Point | null} The ceilings in the user's hand, until Python has taken them. */
    this.dragged = null;
    this.holding = false;
    this.hovered = false;
    /** @type {Chart | null} */
    this.chart = null;
    /** @type {unknown[]} What the board showed when the corner was let go. */
    this.awaited = [];

    const handle = this.element;
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      const box = handle.parentElement?.getBoundingClientRect();
      if (box && handle.hasPointerCapture(event.pointerId))
        this.moveTo([event.clientX - box.left, event.clientY - box.top]);
    });
    handle.addEventListener("lostpointercapture", () => this.letGo());
    handle.addEventListener("keydown", (event) => this.pressed(event));
    for (const name of ["pointerenter", "focus"]) handle.addEventListener(name, () => this.hover(true));
    handle.addEventListener("pointerleave", () => this.hover(false));
    handle.addEventListener("blur", () => {
      this.hover(false);
      this.letGo();
    });
  }

  /** @param {boolean} hovered */
  hover(hovered) {
    this.hovered = hovered;
    this.board.redraw();
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    const way = ARROWS[event.key];
    if (way && this.chart) {
      const [x, y] = this.chart.at(this.dragged ?? this.board.data.stage.ceilings);
      const stride = event.shiftKey ? 20 : 4;
      this.moveTo([x + stride * way[0], y + stride * way[1]]);
    } else if (event.key === "Enter") {
      this.letGo();
    } else if (event.key === "Escape" && this.holding) {
      [this.dragged, this.holding] = [null, false];
      this.board.send("drag", { ceilings: null });
    } else return;
    event.preventDefault();
  }

  /** @param {XY} pixel */
  moveTo([x, y]) {
    const { chart, board } = this;
    if (!chart) return;
    const { pair, floor, ceilings } = board.data.stage;
    const losses = chart.lossesAt([clamp(x, chart.left, chart.right), clamp(y, chart.top, chart.bottom)]);
    const dragged = [...ceilings];
    for (const axis of chart.lone ? [0] : [0, 1]) {
      const grain = 10 ** Math.floor(Math.log10(1 / chart.units[axis]) + 0.5);
      const rounded = Number((Math.round(losses[axis] / grain) * grain).toPrecision(10));
      dragged[pair[axis]] = Math.max(rounded, floor[pair[axis]]);
    }
    [this.dragged, this.holding] = [dragged, true];
    board.send("drag", { ceilings: dragged });
    board.redraw();
  }

  letGo() {
    if (!this.holding) return;
    const { stage, status } = this.board.data;
    [this.holding, this.awaited] = [false, [stage, status.message]];
    this.board.send("aim", { ceilings: this.dragged });
  }

  /** Forget the dragged ceilings once Python has answered them. */
  settle() {
    const { stage, status } = this.board.data;
    if (!this.holding && (stage !== this.awaited[0] || status.message !== this.awaited[1])) this.dragged = null;
  }

  /** @param {Chart} chart */
  draw(chart) {
    const { stage } = this.board.data;
    const ceilings = this.dragged ?? stage.ceilings;
    const corner = chart.at(ceilings);
    const usable = stage.box && this.board.shows("dragging") && chart.room.holds(corner);
    const figures = [...new Set(stage.pair)].map((party) => `${stage.parties[party].name}: ${figure(ceilings[party])}`);
    this.chart = chart;
    show(this.element, usable);
    setAttributes(this.element, { "aria-label": `The target's corner, at ${figures.join(", ")}` });
    this.element.style.translate = `${corner[0].toFixed(1)}px ${corner[1].toFixed(1)}px`;
    if (usable) chart.room.take(corner, 0.6 * chart.em);
    return { corner, text: figures.join("; ") };
  }
}
