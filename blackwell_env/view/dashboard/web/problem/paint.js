/** Painting things, links and moves on canvases, which stay quick with thousands of each. */

import { clamp } from "../kit/geometry.js";
import { shapeOfParty, symbol } from "../kit/symbols.js";
import { amountsOf } from "./marks.js";

/** @import {Hand, Marks, Seat} from "../types.js" */
/** @import {Spots} from "./spots.js" */
/** @typedef {Record<"paper" | "ink" | "muted" | "link" | "edge" | Seat, string>} Palette */

/** Below this radius a thing is a plain dot, and its share of the action is a shade. */
const LEAST_SHAPED = 3.5;
const SHADES = 5;
const LINES_A_STROKE = 64;

/**
 * @param {Element} themed
 * @returns {Palette}
 */
export function paletteOf(themed) {
  const style = getComputedStyle(themed);
  const names = ["paper", "ink", "muted", "link", "edge", "player", "adversary"];
  return /** @type {Palette} */ (
    Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--bw-${name}`)]))
  );
}

export class Painter {
  /**
   * Clears the canvas, and sizes it to the screen's own pixels.
   * @param {HTMLCanvasElement} canvas
   * @param {Spots} spots
   * @param {Palette} palette
   */
  constructor(canvas, spots, palette) {
    const [width, height] = spots.size.map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, ...spots.size);
    this.spots = spots;
    this.palette = palette;
  }

  /** What never changes: the edges, and which elements each set holds. */
  backdrop() {
    const { picture, count } = this.spots;
    const links = [...picture.edges, ...picture.members.map((one, i) => (i % 2 ? one : one + count))];
    this.context.globalAlpha = links.length > 3000 ? 0.6 : 1;
    this.lines(links, this.palette.link, links.length > 3000 ? 0.5 : 1);
  }

  /**
   * The moves that lie on links: the player's are solid, and the adversary's dashed while they are few.
   * @param {Seat} seat
   * @param {Marks | null} marks
   */
  linkMarks(seat, marks) {
    if (!marks || marks.on === "things") return;
    const [amounts, ends] = [amountsOf(marks), marks.ends ?? this.spots.picture.edges];
    const many = amounts.length > 600;
    /** @type {number[][]} */
    const byShade = Array.from({ length: 2 * SHADES + 1 }, () => []);
    amounts.forEach((amount, i) => amount && byShade[Math.ceil(amount * SHADES)].push(ends[2 * i], ends[2 * i + 1]));
    this.context.setLineDash(seat === "adversary" && !many ? [6, 3] : []);
    byShade.forEach((links, shade) => {
      const share = shade / SHADES;
      this.context.globalAlpha = many
        ? share * clamp(800 / amounts.length, 0.12, 0.5)
        : Math.min(0.35 + 0.65 * share, 1);
      this.lines(
        links,
        this.palette[seat],
        many ? 1 / devicePixelRatio : 0.8 + share * (seat === "player" ? 2.6 : 1.2),
      );
    });
    this.context.globalAlpha = 1;
    this.context.setLineDash([]);
  }

  /**
   * Each thing fills from the bottom with its share of the action.
   * @param {Marks | null} action
   * @param {number} parties
   * @param {number | null} litParty
   */
  things(action, parties, litParty) {
    const { context, spots, palette } = this;
    const { picture, radius } = spots;
    const shareOf = shares(action, picture.seats.player.first);
    this.memberships(shareOf);
    for (let thing = 0; thing < spots.count; thing++) {
      if (!spots.inSight(thing)) continue;
      const [x, y, share] = [spots.xs[thing], spots.ys[thing], Math.min(shareOf(thing), 1)];
      const strength = litParty === null || picture.owners[thing] === litParty ? 1 : 0.12;
      if (radius < LEAST_SHAPED) {
        const size = share ? radius : 0.75 * radius;
        context.globalAlpha = strength * (share ? 0.35 + 0.65 * share : 0.55);
        context.fillStyle = share ? palette.player : palette.muted;
        context.fillRect(x - size, y - size, 2 * size, 2 * size);
        continue;
      }
      const outline = new Path2D(symbol(shapeOfParty(picture.owners[thing], parties), [x, y], radius));
      Object.assign(context, { globalAlpha: strength, fillStyle: share > 0.99 ? palette.player : palette.paper });
      context.fill(outline);
      if (share > 0 && share <= 0.99) {
        context.save();
        context.clip(outline);
        context.fillStyle = palette.player;
        context.fillRect(x - 2 * radius, y + radius * (1 - 2 * share), 4 * radius, 3 * radius);
        context.restore();
      }
      Object.assign(context, { strokeStyle: share ? palette.player : palette.muted, lineWidth: 1.2 });
      context.stroke(outline);
    }
    context.globalAlpha = 1;
  }

  /**
   * The elements of a set system, each joined to the chosen sets that hold it.
   * @param {(thing: number) => number} shareOf
   */
  memberships(shareOf) {
    const { context, spots, palette } = this;
    const { members, elements } = spots.picture;
    for (let i = 0; i < members.length; i += 2) {
      context.globalAlpha = 0.8 * Math.min(shareOf(members[i + 1]), 1);
      this.lines([spots.count + members[i], members[i + 1]], palette.player, 1.3);
    }
    Object.assign(context, { globalAlpha: 1, fillStyle: palette.muted });
    for (let element = 0; element < elements.length / 2; element++) {
      context.fill(new Path2D(symbol("circle", spots.at(spots.count + element), 0.45 * spots.radius)));
    }
  }

  /** @param {Marks | null} reply The adversary rings its things. */
  rings(reply) {
    const shareOf = shares(reply, this.spots.picture.seats.adversary.first);
    for (let thing = 0; thing < this.spots.count; thing++) {
      if (shareOf(thing)) this.ring(thing, this.palette.adversary, 0.8 + 1.7 * Math.min(shareOf(thing), 1));
    }
  }

  /**
   * What the marks of a move do not show: the things that make its links or its open part, and what it still lacks.
   * @param {Hand} hand
   */
  choice({ seat, chosen, faults, parts }) {
    const { context, spots, palette } = this;
    const { onLinks, clicks, first } = spots.picture.seats[seat];
    const unclear = clicks === "things" && (onLinks || parts.length > 1);
    for (const thing of unclear ? chosen : []) this.ring(first + thing, palette[seat], 1.6);
    if (faults.length > 400) return;
    const [lacking, { edges }] = [new Set(faults), spots.picture];
    const bare = edges.filter((_, i) => lacking.has(edges[i]) && lacking.has(edges[i ^ 1]));
    context.setLineDash([2, 3]);
    this.lines(bare, palette.edge, 1.2);
    for (const thing of faults) this.ring(first + thing, palette.edge, 1.5);
    context.setLineDash([]);
  }

  /** @param {number} thing The one under the pointer, with its links. */
  highlight(thing) {
    const { picture, count } = this.spots;
    const { edges, members } = picture;
    const own = edges.filter((end, i) => end === thing || edges[i ^ 1] === thing);
    const held = members.flatMap((one, i) => (i % 2 && one === thing ? [thing, count + members[i - 1]] : []));
    this.lines([...own, ...held], this.palette.ink, 1);
    this.ring(thing, this.palette.ink, 1.2, 2.5);
  }

  /** @type {(thing: number, colour: string, width: number, further?: number) => void} */
  ring(thing, colour, width, further = 0) {
    const { context, spots } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.beginPath();
    context.arc(spots.xs[thing], spots.ys[thing], 1.3 * spots.radius + 2.2 + further, 0, 2 * Math.PI);
    context.stroke();
  }

  /**
   * One path of thousands of crossing lines is far slower to fill than many short ones.
   * @type {(ends: number[], colour: string, width: number) => void}
   */
  lines(ends, colour, width) {
    const { context, spots } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    for (let start = 0; start < ends.length; start += 2 * LINES_A_STROKE) {
      context.beginPath();
      for (let i = start; i < Math.min(start + 2 * LINES_A_STROKE, ends.length); i += 2) {
        context.moveTo(spots.xs[ends[i]], spots.ys[ends[i]]);
        context.lineTo(spots.xs[ends[i + 1]], spots.ys[ends[i + 1]]);
      }
      context.stroke();
    }
  }
}

/**
 * How much a move takes of each of the picture's things.
 * @param {Marks | null} marks
 * @param {number} first
 * @returns {(thing: number) => number}
 */
export function shares(marks, first) {
  const amounts = marks?.on === "things" ? amountsOf(marks) : [];
  return (thing) => amounts[thing - first] ?? 0;
}
