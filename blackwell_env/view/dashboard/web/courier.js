/** Files on their way to Python. Jupyter drops a message of over 10 MB without a word, so they go in pieces. */

import { whole } from "./kit/format.js";

/** @import {Status} from "./types.js" */

const PIECE_BYTES = 2e6;
/** The kernel keeps an upload in its memory, and holds it twice while it joins the pieces. */
const MOST_BYTES = 500e6;

/** Sends one file at a time, and each piece only when Python has taken the last. */
export class Courier {
  /**
   * @param {(message: object, content?: ArrayBuffer) => void} post Sends a message to Python.
   * @param {(status: Status) => void} report Shows how it is going, over what Python's status says.
   */
  constructor(post, report) {
    this.post = post;
    this.report = report;
    /** @type {{id: string, file: File, command: object, sent: number} | null} */
    this.parcel = null;
  }

  /**
   * @param {object} command The message that goes with the last piece.
   * @param {File} file
   */
  send(command, file) {
    if (file.size > MOST_BYTES) {
      const sizes = `has ${whole(file.size / 1e6)} MB, and the page takes up to ${MOST_BYTES / 1e6}`;
      this.fail(`${file.name} ${sizes}. Give its path instead, as data= or --data.`);
      return;
    }
    this.stop();
    this.parcel = { id: Math.random().toString(36).slice(2), file, command, sent: 0 };
    this.sendNext(this.parcel.id);
  }

  /** @param {string} id The parcel of which Python has taken all that was sent. */
  async sendNext(id) {
    const { parcel } = this;
    if (parcel?.id !== id) return;
    const { file, sent } = parcel;
    const piece = await file
      .slice(sent, sent + PIECE_BYTES)
      .arrayBuffer()
      .catch(() => null);
    if (this.parcel !== parcel) return;
    parcel.sent += PIECE_BYTES;
    if (!piece) {
      this.fail(`The browser could not read ${file.name}. It may have been moved or changed; choose it again.`);
    } else if (parcel.sent < file.size) {
      this.post({ do: "piece", parcel: id }, piece);
      this.report({ work: { doing: `Sending ${file.name}`, step: "", share: sent / file.size } });
    } else {
      this.post({ ...parcel.command, parcel: id }, piece);
      this.parcel = null;
      this.stop();
    }
  }

  /** Give up the file that is on its way, and take any word of it off the page. */
  stop() {
    if (this.parcel) this.post({ do: "drop", parcel: this.parcel.id });
    this.parcel = null;
    this.report({});
  }

  /** @param {string} message */
  fail(message) {
    this.stop();
    this.report({ message, failed: true, readings: [] });
  }
}
