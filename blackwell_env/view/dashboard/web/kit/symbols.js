/** The shapes that tell things apart without colour, and the icons. */

import { shape } from "./dom.js";
import { polygon } from "./geometry.js";

/** @import {XY} from "../types.js" */

/** For each shape but the circle: its corners, the angle of the first, and a radius that gives it equal weight. */
const POLYGONS = { square: [4, 45, 1.25], triangle: [3, 0, 1.35], diamond: [4, 0, 1.3], wedge: [3, 180, 1.35] };
export const PARTY_SHAPES = /** @type {const} */ (["circle", "square", "triangle", "diamond", "wedge"]);

/** @typedef {"circle" | keyof typeof POLYGONS} Shape */

/** @type {(party: number | undefined, count: number) => Shape} */
export const shapeOfParty = (party, count) => PARTY_SHAPES[count <= PARTY_SHAPES.length ? (party ?? 0) : 0];

/**
 * A shape as an SVG path.
 * @type {(kind: Shape, centre: XY, radius: number) => string}
 */
export function symbol(kind, [x, y], radius) {
  if (kind === "circle") {
    const [r, across] = [radius.toFixed(1), (2 * radius).toFixed(1)];
    return `M${(x - radius).toFixed(1)} ${y.toFixed(1)}a${r} ${r} 0 1 0 ${across} 0a${r} ${r} 0 1 0 -${across} 0Z`;
  }
  const [count, first, size] = POLYGONS[kind];
  const angles = Array.from({ length: count }, (_, i) => (first / 180 + (2 * i) / count) * Math.PI);
  return polygon(angles.map((angle) => [x + size * radius * Math.sin(angle), y - size * radius * Math.cos(angle)]));
}

/**
 * A small picture that stands in a line of text, from the classes and the paths of its layers.
 * @param {...[string, string]} layers
 */
export function glyph(...layers) {
  const paths = layers.map(([kind, d]) => shape("path", { class: `bw-${kind}`, d }));
  return shape("svg", { class: "bw-glyph", viewBox: "0 0 20 20", "aria-hidden": "true" }, ...paths);
}

/** @satisfies {Record<string, [string, string]>} */
const ICONS = {
  play: ["solid", "M6 3.5v13l11-6.5Z"],
  pause: ["solid", "M5 4h3.5v12H5ZM11.5 4H15v12h-3.5Z"],
  forward: ["solid", "M5 4.5v11l8-5.5ZM13.5 4.5h2v11h-2Z"],
  back: ["solid", "M15 4.5v11L7 10ZM4.5 4.5h2v11h-2Z"],
  into: ["stroke", "M10 2v10M6 8l4 4 4-4M9 17h2"],
  again: ["stroke", "M4.5 8A6 6 0 1 1 4.7 12.8M4 3.5V8h4.5"],
  close: ["stroke", "M5.5 5.5l9 9M14.5 5.5l-9 9"],
  more: ["stroke", "M10 5v10M5 10h10"],
  less: ["stroke", "M5 10h10"],
  fit: ["stroke", "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4"],
};

/** @param {keyof typeof ICONS} name */
export const icon = (name) => glyph(ICONS[name]);
