/** Each party's average loss against its ceiling. */

import { element, setAttributes, setText, show, watcher } from "./kit/dom.js";
import { figure } from "./kit/format.js";
import { clamp } from "./kit/geometry.js";
import { glyph, PARTY_SHAPES, shapeOfParty, symbol } from "./kit/symbols.js";

/** @import {Board, Part} from "./types.js" */

const MOST_ROOMY = 4;
const MOST_ROWS = 200;

/**
 * @param {Board} board
 * @returns {Part}
 */
export function parties(board) {
  const list = element("ul", { class: "bw-party-list", tabindex: 0, "aria-label": "Each party" });
  const title = element("span");
  const columns = element("small");
  const heading = element("h2", {}, title, columns);
  /** @type {ReturnType<typeof row>[]} */
  let rows = [];
  const [restaged, changed] = [watcher(), watcher()];

  /** @param {number} party */
  function row(party) {
    const { stage, picture } = board.data;
    const { name, about } = stage.parties[party];
    const owned = picture.kind !== "tables" && picture.owners.length > 0 && stage.parties.length <= PARTY_SHAPES.length;
    const mark = owned ? [glyph(["thing", symbol(shapeOfParty(party, stage.parties.length), [10, 10], 5.5)])] : [];
    const value = element("span", "bw-party-value");
    const [scaled, target] = [element("i", "bw-zone-scaled"), element("i", "bw-zone-target")];
    const bars = [element("i", "bw-bar"), element("i", "bw-bar bw-bar-rival")];
    const words = element("span", "bw-party-name", ...mark, element("b", {}, name));
    const description = element("small", {}, about);
    const track = element("span", "bw-party-track", scaled, target, ...bars);
    const item = element("li", { title: about ? `${name}: ${about}` : name }, words, value, track);
    (stage.parties.length > MOST_ROOMY ? words : item).append(description);
    item.addEventListener("pointerenter", () => light(party));
    item.addEventListener("pointerleave", () => light(null));
    return { item, value, scaled, target, bars };
  }

  /** @param {number | null} party */
  function light(party) {
    board.litParty = party;
    board.redraw();
  }

  return {
    element: element("section", "bw-panel bw-parties", heading, list),
    draw({ pull }) {
      const { stage, scene } = board.data;
      if (restaged(stage)) {
        rows = stage.parties.slice(0, MOST_ROWS).map((_, party) => row(party));
        setText(title, stage.parties.length > MOST_ROOMY ? `${stage.parties.length} parties` : "Each party");
        setText(columns, `average / ${stage.twoSided ? "target" : "ceiling"}`);
        list.replaceChildren(...rows.map(({ item }) => item));
      }
      if (!changed(stage, scene, pull > 0.5)) return;
      const averages = scene.standings.map((one, lane) => (lane || pull > 0.5 ? one?.average : scene.before));
      const spans = stage.ceilings.map((ceiling, party) => ceiling - stage.floor[party]);
      const longest = Math.max(2, 1.5 * stage.alpha);
      rows.forEach(({ item, value, scaled, target, bars }, party) => {
        const unit = longest * (spans[party] || Math.max(...spans) || 1);
        const width = (/** @type {number} */ length) => `${(100 * clamp(length / unit, 0, 1)).toFixed(1)}%`;
        const lowest = stage.twoSided ? -stage.ceilings[party + stage.parties.length] : stage.floor[party];
        const start = lowest - stage.floor[party];
        target.style.left = scaled.style.left = width(start);
        target.style.width = width(spans[party] - start);
        scaled.style.width = width(stage.alpha * spans[party] - start);
        bars.forEach((bar, lane) => {
          const average = averages[lane]?.[party];
          show(bar, average !== undefined);
          bar.style.width = width((average ?? 0) - stage.floor[party]);
        });
        const from = stage.twoSided && lowest < stage.ceilings[party] ? `${figure(lowest)} to ` : "";
        const own = averages[0]?.[party];
        setText(value, `${figure(own)} / ${from}${figure(stage.ceilings[party])}`);
        setAttributes(item, {
          "data-beyond": own !== undefined && own - stage.floor[party] > unit,
          "data-failing": scene.outcome?.failing && own !== undefined && own > stage.ceilings[party],
        });
      });
    },
  };
}
