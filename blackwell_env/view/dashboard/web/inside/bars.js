/** A row for each of a few coordinates: its price, and how much of it the real and the infeasible point hold. */

import { element, setAttributes, setText } from "../kit/dom.js";
import { figure, whole } from "../kit/format.js";

/** @import {Amount, Bars, View} from "./types.js" */

/** @type {Amount[]} In the order of drawing. */
const AMOUNTS = ["infeasible", "real", "offer", "aim"];

/** @returns {View} */
export function bars() {
  const [title, key, table] = [element("span"), element("small", "bw-bar-key"), element("table")];
  const panel = element("section", "bw-panel bw-bars", element("h2", {}, title, key), table);
  return {
    element: panel,
    draw({ bars: data }) {
      const shown = AMOUNTS.filter((kind) => data[kind]);
      setText(title, data.title);
      setAttributes(panel, { "data-seat": data.seat });
      key.replaceChildren(...shown.map((kind) => element("span", {}, mark(kind), nameOf(data, kind))));
      table.replaceChildren(head(data), element("tbody", {}, ...rows(data, shown)));
    },
  };
}

/** @param {Bars} data */
function head({ labels, count, headings, seat }) {
  const some = labels.length < count ? `${labels.length} of ${whole(count)}` : `all ${count}`;
  const cells = [some, ...headings.slice(0, seat ? 2 : 1)].map((text) => element("th", { scope: "col" }, text));
  return element("thead", {}, element("tr", {}, ...cells));
}

/** @type {(data: Bars, shown: Amount[]) => Element[]} */
function rows(data, shown) {
  const onPrices = ruler(data.prices ?? []);
  const onAmounts = ruler([1, ...shown.flatMap((kind) => data[kind] ?? [])]);
  return data.labels.map((label, i) => {
    const price = data.prices?.[i];
    const priced = price === undefined ? [] : [track(onPrices, [["price", price]]), element("span", {}, figure(price))];
    const amounts = shown.map((kind) => /** @type {[Amount, number]} */ ([kind, data[kind]?.[i] ?? 0]));
    const told = amounts.map(([kind, value]) => `${nameOf(data, kind)} ${figure(value)}`).join(", ");
    const held = track(onAmounts, amounts);
    if (told) setAttributes(held, { role: "img", "aria-label": told, title: told });
    const cells = (data.seat ? [priced, [held]] : [priced]).map((all) => element("td", {}, element("div", {}, ...all)));
    return element("tr", {}, element("th", { scope: "row", title: label }, label), ...cells);
  });
}

/**
 * Where a value lies along a track that holds 0 and all of `values`, in percent.
 * @param {number[]} values
 */
function ruler(values) {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  return (/** @type {number} */ value) => (100 * (value - low)) / (high - low || 1);
}

/** @type {(place: (value: number) => number, values: [string, number][]) => HTMLElement} */
function track(place, values) {
  const marks = values.map(([kind, value]) => {
    const one = mark(kind);
    const ends = kind === "aim" || kind === "offer" ? [place(value)] : [place(0), place(value)];
    one.style.left = `${Math.min(...ends)}%`;
    if (ends.length > 1) one.style.width = `${Math.abs(ends[1] - ends[0])}%`;
    setAttributes(one, { "data-negative": value < 0 });
    return one;
  });
  const made = element("div", "bw-bar-track", ...marks);
  made.style.setProperty("--bw-zero", `${place(0)}%`);
  return made;
}

/** @param {string} kind */
const mark = (kind) => element("i", `bw-bar-${kind}`);

/** @type {(data: Bars, kind: Amount) => string} */
function nameOf({ letters }, kind) {
  const [infeasible, real, offer] = letters ?? ["", "", ""];
  return { infeasible, real, offer, aim: "aim" }[kind];
}
