/** The board as a Jupyter widget: traits come in, and commands go out. */

import { mountBoard } from "./board.js";
import { element } from "./kit/dom.js";

/** @import {Board, Data} from "./types.js" */
/**
 * @typedef {object} Model What anywidget gives a view.
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...details: any[]) => void) => void} on
 * @property {(content: object, callbacks?: undefined, buffers?: ArrayBuffer[]) => void} send
 */

const TRAITS = ["stage", "picture", "trails", "scene", "menus", "aim", "status", "hidden", "page"];
/** Python plays on only while it hears that its frames are drawn. */
const FRAMES_BETWEEN_REPORTS = 10;

/** @param {{model: Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  const view = Math.random().toString(36).slice(2);
  let reported = 0;

  /** @type {Board["send"]} */
  const send = (command, details = {}, content) =>
    model.send({ do: command, ...details }, undefined, content && [content]);

  function drawn() {
    const frame = model.get("status").frame ?? 0;
    if (frame - reported < FRAMES_BETWEEN_REPORTS) return;
    reported = frame;
    send("seen", { frame });
  }

  const data = /** @type {Data} */ (Object.fromEntries(TRAITS.map((name) => [name, model.get(name)])));
  const update = mountBoard(el, data, { live: true, send, drawn, signal: life.signal });
  for (const name of TRAITS) model.on(`change:${name}`, () => update({ [name]: model.get(name) }));
  model.on("msg:custom", (message, buffers) => message.download && download(message.download, buffers[0]));
  if (data.page) {
    model.on("change:menus", () => keepInAddress(model.get("menus").address));
    addEventListener("hashchange", () => location.reload(), { signal: life.signal });
  }
  addEventListener("pagehide", () => send("gone", { view }), { signal: life.signal });
  send("shown", { view, address: data.page ? Object.fromEntries(new URLSearchParams(location.hash.slice(1))) : {} });

  return () => {
    life.abort();
    send("gone", { view });
  };
}

/** @param {Record<string, string>} settings */
function keepInAddress(settings) {
  const address = new URL(location.href);
  address.hash = new URLSearchParams(settings).toString();
  history.replaceState(history.state, "", address);
}

/**
 * @param {string} name
 * @param {DataView<ArrayBuffer>} content
 */
function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export default { render };
