/** Pan and zoom by pointer, wheel and buttons. */

import { button, element } from "../kit/dom.js";
import { clamp, gap } from "../kit/geometry.js";
import { icon } from "../kit/symbols.js";

/** @import {Board, XY} from "../types.js" */
/** @import {Camera} from "./spots.js" */

const MOST_ZOOM = 80;
const LEAST_DRAG = 4;
/** @type {Camera} */
const WHOLE = { zoom: 1, shift: [0, 0] };

export class PanAndZoom {
  /**
   * @param {Board} board
   * @param {HTMLElement} surface
   * @param {(event: PointerEvent) => void} clicked Called for a press that was no drag.
   */
  constructor(board, surface, clicked) {
    this.board = board;
    this.surface = surface;
    this.camera = WHOLE;
    /** Whether the picture has enough in it for the plain wheel to zoom. */
    this.crowded = false;
    /** @type {{start: XY, shift: XY, moved: boolean} | null} */
    this.press = null;
    /** @type {(name: Parameters<typeof icon>[0], label: string, act: () => void) => Element} */
    const tool = (name, label, act) => button(icon(name), act, { class: "bw-icon", "aria-label": label, title: label });
    this.buttons = element(
      "div",
      "bw-zoom",
      tool("more", "Zoom in", () => this.zoomBy(2)),
      tool("less", "Zoom out", () => this.zoomBy(0.5)),
      tool("fit", "Show all", () => this.reset()),
    );

    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    surface.addEventListener("pointerdown", (event) => {
      if (event.button === 0) this.press = { start: this.pixelOf(event), shift: this.camera.shift, moved: false };
    });
    surface.addEventListener("pointermove", (event) => this.drag(event));
    surface.addEventListener("pointerup", (event) => {
      if (this.press && !this.press.moved) clicked(event);
      this.press = null;
    });
    surface.addEventListener("pointercancel", () => (this.press = null));
  }

  /** @type {(event: MouseEvent) => XY} */
  pixelOf({ clientX, clientY }) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  reset() {
    this.look(1, [0, 0]);
  }

  /** @type {(factor: number, about?: XY) => void} */
  zoomBy(factor, [x, y] = [this.surface.clientWidth / 2, this.surface.clientHeight / 2]) {
    const { zoom, shift } = this.camera;
    const real = clamp(zoom * factor, 1, MOST_ZOOM) / zoom;
    this.look(zoom * real, [x - real * (x - shift[0]), y - real * (y - shift[1])]);
  }

  /** @param {XY} pixel Bring it to the middle. */
  centreOn([x, y]) {
    const { zoom, shift } = this.camera;
    this.look(zoom, [shift[0] + this.surface.clientWidth / 2 - x, shift[1] + this.surface.clientHeight / 2 - y]);
  }

  /** @type {(zoom: number, shift: XY) => void} */
  look(zoom, [x, y]) {
    const { clientWidth, clientHeight } = this.surface;
    /** @type {XY} */
    const shift = [clamp(x, clientWidth * (1 - zoom), 0), clamp(y, clientHeight * (1 - zoom), 0)];
    this.camera = zoom === 1 ? WHOLE : { zoom, shift };
    this.board.redraw();
  }

  /** @param {WheelEvent} event In a notebook the wheel scrolls, until the user has clicked the board. */
  wheel(event) {
    const attended = this.board.data.page || this.board.root.matches(":focus-within");
    if (!event.ctrlKey && !(this.crowded && attended)) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 300), this.pixelOf(event));
  }

  /** @param {PointerEvent} event */
  drag(event) {
    if (!event.buttons) this.press = null;
    const { press } = this;
    const pixel = this.pixelOf(event);
    if (!press || (!press.moved && gap(pixel, press.start) < LEAST_DRAG)) return;
    press.moved = true;
    this.surface.setPointerCapture(event.pointerId);
    this.look(this.camera.zoom, [
      press.shift[0] + pixel[0] - press.start[0],
      press.shift[1] + pixel[1] - press.start[1],
    ]);
  }
}
