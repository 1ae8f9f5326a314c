/** Points and polygons in the plane. */

/** @import {XY} from "../types.js" */

/** @type {Record<string, XY | undefined>} The way that each arrow key points. */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(a: number[], b: number[]) => number} */
export const dot = (a, b) => a.reduce((sum, one, i) => sum + one * b[i], 0);

/** @type {(from: XY, to: XY, share: number) => XY} */
export const between = ([x, y], to, share) => [x + (to[0] - x) * share, y + (to[1] - y) * share];

/** @type {(from: XY, way: XY, length: number) => XY} */
export const moved = ([x, y], [dx, dy], length) => [x + dx * length, y + dy * length];

/** @type {(a: XY, b: XY) => number} */
export const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(way: XY) => XY} */
export const unit = ([x, y]) => [x / (Math.hypot(x, y) || 1), y / (Math.hypot(x, y) || 1)];

/** @type {(points: XY[]) => XY} */
export const middle = (points) => points.reduce((sum, point) => moved(sum, point, 1 / points.length), [0, 0]);

/**
 * The point of a segment that is nearest to `point`, and keeps the share `margin` of it from either end.
 * @type {(point: XY, start: XY, end: XY, margin?: number) => XY}
 */
export function foot(point, start, end, margin = 0) {
  const along = moved(end, start, -1);
  const share = dot(moved(point, start, -1), along) / (dot(along, along) || 1);
  return between(start, end, clamp(share, margin, 1 - margin));
}

/**
 * The corners of the convex hull, in order.
 * @param {XY[]} points
 */
export function hull(points) {
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  /** @type {(a: XY, b: XY, c: XY) => number} */
  const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  /** @param {XY[]} run */
  const side = (run) => {
    /** @type {XY[]} */
    const kept = [];
    for (const point of run) {
      while (kept.length > 1 && turn(kept[kept.length - 2], kept[kept.length - 1], point) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return sorted.length < 2 ? sorted : [...side(sorted), ...side([...sorted].reverse())];
}

/**
 * The part of a convex polygon in which `height` is above 0, and the points at which its sides cross 0.
 * @param {XY[]} polygon
 * @param {(point: XY) => number} height An affine function.
 */
export function cut(polygon, height) {
  /** @type {XY[]} */
  const part = [];
  /** @type {XY[]} */
  const crossings = [];
  polygon.forEach((point, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [height(point), height(next)];
    if (here > 0) part.push(point);
    if (here > 0 !== there > 0) {
      const crossing = between(point, next, here / (here - there));
      part.push(crossing);
      crossings.push(crossing);
    }
  });
  return { part, crossings };
}

/**
 * An SVG path through points.
 * @param {XY[]} points
 */
export const line = (points) => points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** @param {XY[]} points */
export const polygon = (points) => (points.length ? `${line(points)}Z` : "");

/** @type {(left: number, top: number, right: number, bottom: number) => XY[]} */
export const rectangle = (left, top, right, bottom) => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

/** @type {(from: XY, to: XY, size?: number) => string} */
export function arrow(from, to, size = 7) {
  const way = unit(moved(to, from, -1));
  const back = moved(to, way, -size);
  const barbs = [0.55, -0.55].map((side) => moved(back, [-way[1], way[0]], side * size));
  return line([from, to]) + line([barbs[0], to, barbs[1]]);
}
