/** The animation of a round: the direction, the action, the reply, and the pull on the average, one after another. */

import { clamp } from "./kit/geometry.js";

/** @import {Data, Moment, Scene} from "./types.js" */

const STEP_MS = 1700;
const READABLE_SPEED = 3;
const FASTEST_ANIMATED = 8;
/** Where each step begins and ends, in shares of the whole. */
const STEPS = [
  [0, 0.16],
  [0.2, 0.4],
  [0.46, 0.62],
  [0.68, 0.94],
];

const CALM = matchMedia("(prefers-reduced-motion: reduce)");

export class RoundAnimation {
  constructor() {
    /** @type {Scene | null} */
    this.scene = null;
    this.start = 0;
    this.end = 0;
  }

  /** @param {number} now */
  running(now) {
    return now < this.end;
  }

  /**
   * @param {Data} data
   * @param {number} now
   * @returns {Moment}
   */
  moment(data, now) {
    const { scene, status } = data;
    const speed = status.playing ? (status.speed ?? 0) : 0;
    if (scene !== this.scene) this.follow(scene, speed, now);
    const share = this.running(now) ? (now - this.start) / (this.end - this.start) : 1;
    const [direction, action, reply, pull] = STEPS.map(([from, to]) => eased((share - from) / (to - from)));
    const brisk = speed > READABLE_SPEED;
    const step = share < 1 && !brisk ? STEPS.findLastIndex(([from]) => share >= from) : -1;
    // Quick rounds that each faded in would flash, so there only the average glides.
    const steps = brisk
      ? { direction: 1, action: 1, reply: 1, pull: eased(share) }
      : { direction, action, reply, pull };
    return { ...steps, step, brisk, choosing: share === 1 && Boolean(scene.coming) };
  }

  /**
   * @param {Scene} scene
   * @param {number} speed
   * @param {number} now
   */
  follow(scene, speed, now) {
    const last = this.scene;
    this.scene = scene;
    if (last?.t === scene.t && JSON.stringify(last.hand) === JSON.stringify(scene.hand)) return;
    const animated = last?.t === scene.t - 1 && speed <= FASTEST_ANIMATED && !CALM.matches;
    const length = !animated ? 0 : speed ? Math.min(STEP_MS, 950 / speed) : STEP_MS;
    // A user who has just moved has seen the first steps already, and is waiting for the reply.
    this.start = now - (last?.coming ? STEPS[2][1] * length : 0);
    this.end = this.start + length;
  }
}

/** @param {number} share */
function eased(share) {
  const x = clamp(share, 0, 1);
  return x * x * (3 - 2 * x);
}
