/** The names beside the things: all of them where they fit, and otherwise those of the most prominent. */

import { figure } from "../kit/format.js";
import { dot, moved, unit } from "../kit/geometry.js";
import { AROUND, fitted, Room, widthOf } from "../kit/labels.js";

/** @import {Pen} from "../kit/dom.js" */
/** @import {Network, XY} from "../types.js" */
/** @import {Spots} from "./spots.js" */

const MOST_NAMES = 70;
const MOST_AVOIDED = 500;
const MOST_EDGES_AVOIDED = 100;
const NAMES_IN_A_CROWD = 12;

/** @type {(picture: Network, thing: number) => string[]} */
export const factsOf = ({ facts }, thing) =>
  Object.entries(facts).map(([name, values]) => `${name} ${figure(values[thing])}`);

/**
 * @param {Pen} pen
 * @param {Spots} spots
 * @param {number[]} order The things chosen so far, if their order matters.
 */
export function writeNames(pen, spots, order) {
  const { picture, radius, textSize } = spots;
  const room = new Room({ left: 0, top: 0, right: spots.size[0], bottom: spots.size[1] });
  const distance = 1.3 * radius + 4.5;
  /** @type {(thing: number, at: XY, text: string, anchor?: string, kind?: string) => void} */
  const write = (thing, [x, y], text, anchor = "middle", kind = "name") => {
    const place = { x: x.toFixed(1), y: y.toFixed(1), "text-anchor": anchor, "font-size": textSize.toFixed(1) };
    pen.put("text", { class: `bw-${kind}`, "data-thing": thing, ...place }, text);
  };
  const nameOf = (/** @type {number} */ thing) => fitted(picture.labels[thing], textSize, spots.nameRoom[0]);
  const inSight = picture.labels.map((_, thing) => thing).filter((thing) => spots.inSight(thing));

  if (picture.kind === "columns") {
    for (const thing of inSight) {
      const [[x, y], side] = [spots.at(thing), picture.points[2 * thing] ? 1 : -1];
      write(thing, [x + side * distance, y], nameOf(thing), side > 0 ? "start" : "end");
    }
  } else if (picture.kind === "grid") {
    const mostLines = Math.floor(spots.nameRoom[1] / (1.1 * textSize));
    for (const thing of mostLines ? inSight : []) {
      const [x, y] = spots.at(thing);
      const facts = factsOf(picture, thing).slice(0, 2);
      const fits = (/** @type {string[]} */ lines) =>
        lines.length < mostLines && lines.every((line) => widthOf(line, textSize) < spots.nameRoom[0]);
      [nameOf(thing), ...([[facts.join(" · ")], facts].find(fits) ?? [])].forEach((text, i) => {
        write(thing, [x, y + distance + (0.45 + 1.1 * i) * textSize], text, "middle", i ? "fact" : "name");
      });
    }
  } else {
    const crowded = inSight.length > MOST_AVOIDED;
    const prominence = Object.values(picture.facts)[0];
    if (prominence) inSight.sort((a, b) => prominence[b] - prominence[a]);
    if (!crowded) for (const thing of inSight) room.take(spots.at(thing), 1.15 * radius);
    const edges = picture.edges.length <= 2 * MOST_EDGES_AVOIDED ? picture.edges : [];
    for (let i = 0; i < edges.length; i += 2) room.shun([spots.at(edges[i]), spots.at(edges[i + 1])]);
    for (const thing of inSight.slice(0, inSight.length > 2 * MOST_NAMES ? NAMES_IN_A_CROWD : MOST_NAMES)) {
      const name = nameOf(thing);
      const outward = moved(spots.at(thing), spots.size, -0.5);
      const ways = [...AROUND].sort((a, b) => dot(unit(b), outward) - dot(unit(a), outward));
      const centre = room.place([spots.at(thing)], [widthOf(name, textSize) + 2, 1.1 * textSize], distance, ways);
      if (centre) write(thing, centre, name);
    }
  }
  order.forEach((thing, place) => {
    if (radius > 0.5 * textSize) write(thing, spots.at(thing), String(place + 1), "middle", "order");
  });
  pen.finish();
}
