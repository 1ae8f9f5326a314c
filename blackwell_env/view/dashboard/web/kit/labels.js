/** Placing labels where they hide nothing and stay inside the picture. */

/** @import {XY} from "../types.js" */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const FAMILY = 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif';

/** @type {XY[]} */
export const AROUND = [
  [1, 0],
  [1, -1],
  [0, -1],
  [-1, 0],
  [0, 1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

/** @type {(text: string, size: number, weight?: number) => number} */
export function widthOf(text, size, weight = 400) {
  ruler.font = `${weight} ${size}px ${FAMILY}`;
  return ruler.measureText(text).width;
}

/**
 * `text`, cut short if it is wider than `room`.
 * @type {(text: string, size: number, room: number) => string}
 */
export function fitted(text, size, room) {
  if (widthOf(text, size) <= room) return text;
  const letters = [...text].slice(0, 200);
  while (letters.length > 1 && widthOf(`${letters.join("")}…`, size) > room) letters.pop();
  return `${letters.join("")}…`;
}

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The room in one picture, which each mark and label uses up. */
export class Room {
  /** @param {Box} bounds */
  constructor(bounds) {
    this.bounds = bounds;
    /** @type {Box[]} */
    this.taken = [];
    /** @type {XY[]} Points along lines, which a label crosses only if it must. */
    this.shunned = [];
  }

  /** @type {(point: XY) => boolean} */
  holds([x, y]) {
    const { left, top, right, bottom } = this.bounds;
    return x >= left - 1 && x <= right + 1 && y >= top - 1 && y <= bottom + 1;
  }

  /** @type {(centre: XY, radius: number) => void} */
  take([x, y], radius) {
    this.taken.push({ left: x - radius, top: y - radius, right: x + radius, bottom: y + radius });
  }

  /** @param {XY[]} points A line through them. */
  shun(points) {
    points.slice(1).forEach(([x, y], i) => {
      const [dx, dy] = [points[i][0] - x, points[i][1] - y];
      const count = Math.min(Math.ceil(Math.hypot(dx, dy) / 7), 200);
      for (let k = 0; k < count; k++) this.shunned.push([x + (dx * k) / count, y + (dy * k) / count]);
    });
  }

  /**
   * The centre of a free place beside one of the anchors, or null if there is none.
   * @param {XY[]} anchors In order of preference.
   * @param {XY} size
   * @param {number} distance
   * @param {XY[]} [ways] The sides to try, in order of preference.
   * @returns {XY | null}
   */
  place(anchors, [width, height], distance, ways = AROUND) {
    /** @type {{box: Box, crossed: number} | null} */
    let best = null;
    for (const [x, y] of anchors.filter((anchor) => this.holds(anchor))) {
      for (const [dx, dy] of ways) {
        const away = dx && dy ? 0.75 * distance : distance;
        const left = x + dx * away + ((dx - 1) * width) / 2;
        const top = y + dy * away + ((dy - 1) * height) / 2;
        const box = { left, top, right: left + width, bottom: top + height };
        const inside = this.holds([left, top]) && this.holds([box.right, box.bottom]);
        if (!inside || this.taken.some((other) => overlap(box, other))) continue;
        const crossed = this.shunned.filter(([u, v]) => u > left && u < box.right && v > top && v < box.bottom).length;
        if (!best || crossed < best.crossed) best = { box, crossed };
        if (!crossed) break;
      }
      if (best?.crossed === 0) break;
    }
    if (!best) return null;
    this.taken.push(best.box);
    return [best.box.left + width / 2, best.box.top + height / 2];
  }
}
