/** The picture of the two farms: how well each is guarded, where the fox has been, and what he took. */

import { element, setAttributes, setText, shape, show, watcher } from "../../web/kit/dom.js";
import { figure, percent } from "../../web/kit/format.js";

/** @import {Farms, Part} from "./types.js" */

const PLACES = [105, 315];
const DEN = "translate(210px, 408px)";
const EGGS_DRAWN = 20;
const SHIELD = "M0-24L20-17V0C20 13 10 21 0 26C-10 21-20 13-20 0V-17Z";
const SHIELD_HEIGHT = 50;

/** @type {(kind: string, d: string) => SVGElement} */
const path = (kind, d) => shape("path", { class: `bw-${kind}`, d });
/** @type {(kind: string, y: number) => SVGElement} */
const caption = (kind, y) => shape("text", { class: `bw-${kind}`, y, "text-anchor": "middle" });

/** @returns {Part} */
export function farms() {
  const [yards, fox] = [PLACES.map(yard), shape("g", { class: "bw-fox" }, foxShape())];
  const svg = shape("svg", { viewBox: "0 0 420 440", role: "img" }, ...yards.map((one) => one.group), fox);
  const night = element("small");
  const panel = element("section", "bw-panel bw-farms", element("h2", {}, "The farms", night));
  panel.append(element("div", "bw-canvas", svg));
  const dawned = watcher();

  return {
    element: panel,
    draw({ farms: now, running }) {
      show(panel, now);
      if (!now) return;
      const { raid, names } = now;
      const told = raid ? `The fox raided ${names[raid.farm]} and took ${figure(raid.eggs)} eggs.` : "Two farms.";
      setAttributes(svg, { "aria-label": told, "data-brisk": running });
      setText(night, now.night ? `after night ${figure(now.night, 6)}` : "");
      yards.forEach((one, farm) => one.draw(now, farm));
      const place = raid ? `translate(${PLACES[raid.farm]}px, 378px)` : DEN;
      fox.style.transform = place;
      // A fox that comes back to the same farm must be seen to come.
      if (dawned(now.night) && raid && !running) fox.animate({ transform: [DEN, DEN, place] }, { duration: 700 });
    },
  };
}

/**
 * @param {number} x
 * @param {number} farm
 */
function yard(x, farm) {
  const [name, average, guarded, taken] = [
    caption("farm-name", 26),
    caption("farm-note", 48),
    caption("farm-guarded", 262),
    caption("farm-taken", 342),
  ];
  const filled = shape("svg", { x: -22, width: 44 }, path("shield-filled", SHIELD));
  const shield = shape("g", { transform: "translate(0 214)" }, path("shield", SHIELD), filled);
  const eggs = Array.from({ length: EGGS_DRAWN }, (_, i) =>
    shape("ellipse", { class: "bw-egg", cx: 16 * (i % 10) - 72, cy: 287 + 21 * Math.floor(i / 10), rx: 6, ry: 8 }),
  );
  const land = farm
    ? [path("lake", "M-92 172C-70 150 70 150 92 172C70 190-70 190-92 172Z"), path("ripple", "M-72 173h16M52 174h18")]
    : [path("hill", "M-96 182C-60 128 60 128 96 182Z")];
  const house = [
    path("wall", "M-38 108H38V162H-38Z"),
    path("roof", "M-50 110L0 68L50 110Z"),
    path("door", "M-11 162V140a11 11 0 0 1 22 0V162Z"),
  ];
  const parts = [...land, ...house, shield, ...eggs, name, average, guarded, taken];

  return {
    group: shape("g", { transform: `translate(${x} 0)` }, ...parts),
    /** @type {(now: Farms, farm: number) => void} */
    draw({ names, watch, raid, lost, eggs: all }, farm) {
      const [share, gone] = [watch?.[farm] ?? 0, raid?.farm === farm ? raid.eggs : 0];
      const [top, height] = [26 - SHIELD_HEIGHT * share, SHIELD_HEIGHT * share];
      setText(name, names[farm]);
      setText(average, lost ? `loses ${figure(lost[farm])} a night` : "");
      setAttributes(filled, { y: top, height, viewBox: `-22 ${top} 44 ${height}` });
      setText(guarded, !watch ? "" : share === 1 ? "guarded" : share ? `${percent(share)} guarded` : "not guarded");
      setText(taken, raid?.farm !== farm ? "" : gone ? `${figure(gone)} eggs taken` : "chased away");
      eggs.forEach((egg, i) => setAttributes(egg, { "data-taken": EGGS_DRAWN - i <= (EGGS_DRAWN * gone) / all + 0.5 }));
    },
  };
}

function foxShape() {
  return shape(
    "g",
    {},
    path("fox-coat", "M-27-27L-9-14H9L27-27L25-2L32 6L0 27L-32 6L-25-2Z"),
    path("fox-cheek", "M-32 6L-11 6L0 27ZM32 6L11 6L0 27ZM-23-20L-14-13L-22-8ZM23-20L14-13L22-8Z"),
    path("fox-eye", "M-16-2L-7 2L-13 4ZM16-2L7 2L13 4ZM-5 22H5L0 28Z"),
  );
}
