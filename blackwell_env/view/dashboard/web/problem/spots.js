/** Where the things of a picture lie on the screen, under the user's pan and zoom. */

import { clamp, foot, gap } from "../kit/geometry.js";
import { widthOf } from "../kit/labels.js";

/** @import {Network, XY} from "../types.js" */
/** @typedef {{zoom: number, shift: XY}} Camera A pixel of the whole picture goes to `zoom · pixel + shift`. */

/** @typedef {{picture: Network, xs: number[], ys: number[], size: XY, em: number, zoom: number}} Task */
/** @typedef {{origin: number[], units: number[], radius: number, textSize: number, nameRoom: XY}} Fit */

/** @type {Record<string, ((task: Task) => Fit) | undefined>} */
const FITS = { columns: fitColumns, grid: fitGrid };

export class Spots {
  /**
   * @param {Network} picture
   * @param {XY} size
   * @param {number} em
   * @param {Camera} camera
   */
  constructor(picture, size, em, { zoom, shift }) {
    this.picture = picture;
    this.size = size;
    this.count = picture.labels.length;
    const [xs, ys] = coordinatesOf(picture);
    const fit = (FITS[picture.kind] ?? fitFreely)({ picture, xs, ys, size, em, zoom });
    this.radius = fit.radius;
    this.textSize = fit.textSize;
    /** The most that the words at a thing may be wide and high. */
    this.nameRoom = fit.nameRoom;
    this.xs = xs.map((x) => zoom * (fit.origin[0] + x * fit.units[0]) + shift[0]);
    this.ys = ys.map((y) => zoom * (fit.origin[1] - y * fit.units[1]) + shift[1]);
  }

  /** @type {(thing: number) => XY} Elements are numbered on from the last thing. */
  at(thing) {
    return [this.xs[thing], this.ys[thing]];
  }

  /** @param {number} thing */
  inSight(thing) {
    const [x, y, margin] = [this.xs[thing], this.ys[thing], 2 * this.radius];
    return x > -margin && y > -margin && x < this.size[0] + margin && y < this.size[1] + margin;
  }

  /** @param {XY} pixel */
  thingNear(pixel) {
    return least(this.count, (thing) => gap(pixel, this.at(thing)), Math.max(1.7 * this.radius, 12));
  }

  /** @param {XY} pixel */
  edgeNear(pixel) {
    const { edges } = this.picture;
    return least(edges.length / 2, (e) => gap(pixel, foot(pixel, this.at(edges[2 * e]), this.at(edges[2 * e + 1]))), 8);
  }

  /**
   * The thing that an arrow key leads to.
   * @param {number} from
   * @param {XY} way
   */
  neighbour(from, way) {
    const cost = (/** @type {number} */ thing) => {
      const [dx, dy] = [this.xs[thing] - this.xs[from], this.ys[thing] - this.ys[from]];
      const ahead = dx * way[0] + dy * way[1];
      return ahead > 0.01 ? ahead + 2 * Math.abs(dx * way[1] - dy * way[0]) : Infinity;
    };
    return least(this.count, cost, Infinity) ?? from;
  }
}

/** @type {(task: Task) => Fit} Two columns, with the names outside them. */
function fitColumns({ picture, xs, size: [width, height], em, zoom }) {
  const spacing = height / Math.max(...[0, 1].map((side) => xs.filter((x) => x === side).length), 1);
  const radius = clamp(0.27 * spacing, 1.1, 0.65 * em);
  const textSize = Math.min(0.9 * em, 0.82 * spacing);
  const [left, right] = [0, 1].map((side) => {
    const widths = picture.labels.map((label, i) => (xs[i] === side ? widthOf(label, textSize) : 0));
    return 2 * radius + 8 + Math.min(Math.max(...widths, em), 0.33 * width);
  });
  const nameRoom = /** @type {XY} */ ([0.33 * width, zoom * spacing]);
  return { origin: [left, height - 2], units: [width - left - right, height - 4], radius, textSize, nameRoom };
}

/** @type {(task: Task) => Fit} A cell for each thing, with its words beneath it where they fit. */
function fitGrid({ xs, ys, size, em, zoom }) {
  const axes = [xs, ys].map((values, axis) => {
    const distinct = [...new Set(values)].sort((a, b) => a - b);
    const pitch = Math.min(...distinct.slice(1).map((one, i) => one - distinct[i]), 1);
    const { middle, span } = range(values);
    return { middle, pitch, unit: size[axis] / (span + pitch) };
  });
  const [wide, high] = axes.map(({ pitch, unit }) => zoom * pitch * unit);
  const textSize = 0.82 * em;
  const named = wide > 3 * textSize && high > 2.6 * textSize;
  const radius = clamp(Math.min(0.26 * wide, (named ? 0.16 : 0.26) * high), 1.1, 1.1 * em);
  const words = named ? Math.min(high - 2.6 * radius - 7, 3.5 * textSize) : 0;
  return {
    origin: [
      size[0] / 2 - axes[0].middle * axes[0].unit,
      size[1] / 2 + axes[1].middle * axes[1].unit - words / 2 / zoom,
    ],
    units: axes.map(({ unit }) => unit),
    radius,
    textSize,
    nameRoom: [0.95 * wide, words],
  };
}

/** @type {(task: Task) => Fit} A network fills the picture, and a map keeps its proportions. */
function fitFreely({ picture, xs, ys, size: [width, height], em, zoom }) {
  const spacing = Math.sqrt((width * height) / Math.max(xs.length, 1));
  const radius = (picture.kind === "map" ? 0.075 : 0.12) * spacing;
  const margin = xs.length <= 120 ? 1.9 * em : em;
  const [across, up] = [range(xs), range(ys)];
  const units = [(width - 2 * margin) / (across.span || 1), (height - 2 * margin) / (up.span || 1)];
  if (picture.kind === "map") units.fill(Math.min(...units));
  return {
    origin: [width / 2 - across.middle * units[0], height / 2 + up.middle * units[1]],
    units,
    radius: clamp(radius * zoom ** 0.8, 1.1, 0.65 * em),
    textSize: 0.82 * em,
    nameRoom: [9 * em, em],
  };
}

/** @type {WeakMap<Network, number[][]>} */
const coordinates = new WeakMap();

/** @param {Network} picture The x and the y of its things, and then of its elements. */
function coordinatesOf(picture) {
  const known = coordinates.get(picture);
  if (known) return known;
  const all = [...picture.points, ...picture.elements];
  const both = [0, 1].map((axis) => all.filter((_, i) => i % 2 === axis));
  coordinates.set(picture, both);
  return both;
}

/** @param {number[]} values */
function range(values) {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), 1), values.reduce((a, b) => Math.max(a, b), 0)];
  return { middle: (low + high) / 2, span: high - low };
}

/**
 * The index with the least cost below `limit`.
 * @param {number} count
 * @param {(index: number) => number} cost
 * @param {number} limit
 */
function least(count, cost, limit) {
  /** @type {number | null} */
  let best = null;
  for (let index = 0; index < count; index++) {
    const one = cost(index);
    if (one < limit) [best, limit] = [index, one];
  }
  return best;
}
