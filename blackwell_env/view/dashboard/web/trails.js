/** The rounds behind the one that is shown. */

/** @import {Data, Figure, PackedTrail, Point, Trail} from "./types.js" */

/** @type {WeakMap<PackedTrail, Trail>} */
const unpacked = new WeakMap();

/**
 * @param {PackedTrail} packed
 * @returns {Trail} A figure that is absent is NaN.
 */
export function unpack(packed) {
  const known = unpacked.get(packed);
  if (known) return known;
  const { rounds } = packed;
  const flat = floats(packed.average);
  const parties = flat.length / rounds.length;
  const average = rounds.map((_, i) => flat.slice(i * parties, (i + 1) * parties));
  const columns = [packed.distance, packed.scale, packed.bound, packed.scaleBound];
  const [distance, scale, bound, scaleBound] = columns.map(floats);
  const trail = { rounds, average, distance, scale, bound, scaleBound };
  unpacked.set(packed, trail);
  return trail;
}

/**
 * An agent's averages from round `since` to the one shown.
 * @type {(data: Pick<Data, "scene" | "trails">, lane: number, since: number) => Point[]}
 */
export function averagesSince({ scene, trails }, lane, since) {
  const now = scene.standings[lane];
  if (!now || !trails[lane]) return [];
  const { rounds, average } = unpack(trails[lane]);
  return [...average.filter((_, i) => rounds[i] >= since && rounds[i] < scene.t), now.average];
}

/**
 * The round and the value of one of an agent's figures, wherever it has one, up to the round shown.
 * @type {(data: Data, lane: number, name: Figure) => number[][]}
 */
export function course({ scene, trails }, lane, name) {
  const trail = unpack(trails[lane]);
  const past = trail.rounds.map((t, i) => [t, trail[name][i]]).filter(([t]) => t < scene.t);
  return [...past, [scene.t, scene.standings[lane]?.[name] ?? NaN]].filter(([, value]) => !Number.isNaN(value));
}

/** @param {string} base64 */
function floats(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return [...new Float32Array(bytes.buffer)];
}
