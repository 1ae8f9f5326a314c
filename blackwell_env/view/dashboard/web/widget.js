/** The board as a Jupyter widget: traits come in, and commands go out. */

import { mountBoard } from "./board.js";
import { Courier } from "./courier.js";
import { element } from "./kit/dom.js";

/** @import {Board, Data, Status} from "./types.js" */
/**
 * @typedef {object} Model What anywidget gives a view.
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...details: any[]) => void) => void} on
 * @property {(content: object, callbacks?: undefined, buffers?: ArrayBuffer[]) => void} send
 */

const TRAITS = ["stage", "picture", "trails", "scene", "menus", "aim", "inside", "status", "hidden", "page"];
/** Python plays on only while it hears that its frames are drawn. */
const FRAMES_BETWEEN_REPORTS = 10;

/** @param {{model: Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  const view = Math.random().toString(36).slice(2);
  let reported = 0;
  /** @type {Status} */
  let ofUpload = {};

  /** @type {Courier["post"]} */
  const post = (message, content) => model.send(message, undefined, content && [content]);
  const current = (/** @type {string} */ name) =>
    name === "status" ? { ...model.get(name), ...ofUpload } : model.get(name);
  const courier = new Courier(post, (status) => {
    ofUpload = status;
    update({ status: current("status") });
  });

  /** @type {Board["send"]} */
  function send(command, details = {}, file = undefined) {
    if (file) return courier.send({ do: command, ...details }, file);
    if (command === "cancel" || ofUpload.failed) courier.stop();
    post({ do: command, ...details });
  }

  function drawn() {
    const frame = model.get("status").frame ?? 0;
    if (frame - reported < FRAMES_BETWEEN_REPORTS) return;
    reported = frame;
    post({ do: "seen", frame });
  }

  const data = /** @type {Data} */ (Object.fromEntries(TRAITS.map((name) => [name, model.get(name)])));
  const update = mountBoard(el, data, { live: true, send, drawn, signal: life.signal });
  for (const name of TRAITS) model.on(`change:${name}`, () => update({ [name]: current(name) }));
  model.on("msg:custom", (message, buffers) => {
    if (message.download) download(message.download, buffers[0]);
    if (message.taken) courier.sendNext(message.taken);
  });
  if (data.page) {
    model.on("change:menus", () => keepInAddress(model.get("menus").address));
    addEventListener("hashchange", () => location.reload(), { signal: life.signal });
  }
  addEventListener("pagehide", () => send("gone", { view }), { signal: life.signal });
  send("shown", { view, address: data.page ? Object.fromEntries(new URLSearchParams(location.hash.slice(1))) : {} });

  return () => {
    life.abort();
    courier.stop();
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
