/** The data that has come, and is yet to be drawn. */

/** @import {Data} from "./types.js" */

const MOST_WAITING = 3;

/** Rounds arrive in bursts, so during play a few wait their turn, and each of the screen's frames gets a new one. */
export class Inbox {
  /** @param {Data} data */
  constructor(data) {
    this.latest = data;
    /** @type {Data[]} */
    this.waiting = [];
    this.unread = false;
  }

  /** @param {Partial<Data>} changes */
  put(changes) {
    if (changes.scene && this.unread) this.waiting = [...this.waiting, this.latest].slice(-MOST_WAITING);
    this.unread ||= Boolean(changes.scene);
    this.latest = { ...this.latest, ...changes };
  }

  take() {
    const { status, stage } = this.latest;
    this.waiting = this.waiting.filter((data) => status.playing && data.stage === stage);
    this.unread = this.waiting.length > 0;
    return this.waiting.shift() ?? this.latest;
  }
}
