/** Whether Python still answers. No host tells a widget that its kernel has gone, so the page has to ask. */

import { button, element, setAttributes, show } from "./kit/dom.js";
import { keepInSight } from "./kit/sight.js";

const ASKING_MS = 1500;
/** These are counted, and not timed, so that a laptop which has slept raises no alarm. */
const MOST_UNANSWERED = 2;
/** A server ends an idle kernel, so a page that has been left open must not keep its own busy for ever. */
const ATTENTION_MS = 10 * 60_000;

const IN_A_NOTEBOOK =
  "If another cell is running, wait for it to end. If the kernel or the server has stopped, start it and run this " +
  "cell again.";
const SERVED =
  "If it is only busy, this notice will go. If blackwell live has stopped, start it again and open the address that " +
  "it prints. Otherwise reload this page.";

/**
 * The notice that Python does not answer, which comes and goes by itself.
 * @param {import("./widget.js").Model} model
 * @param {Element} pages What the notice floats over.
 * @param {AbortSignal} signal Ends the asking.
 */
export function connectionNotice(model, pages, signal) {
  const served = model.get("served");
  const words = element("p", {}, element("b", {}, "Python is not answering. "), served ? SERVED : IN_A_NOTEBOOK);
  const reload = served ? [button("Reload", () => location.reload())] : [];
  const notice = element("div", { class: "bw-notice", role: "alert", "data-failed": true }, words, ...reload);
  const whole = element("div", { class: "bw-lost", hidden: true }, notice);
  let unanswered = 0;
  let touched = Date.now();

  function draw() {
    const lost = unanswered >= MOST_UNANSWERED;
    show(whole, lost);
    setAttributes(pages, { "data-lost": lost });
  }

  function ask() {
    if (document.hidden || !pages.clientWidth || Date.now() - touched > ATTENTION_MS) return;
    draw();
    unanswered += 1;
    try {
      model.send({ do: "ping" });
    } catch {
      // Jupyter refuses to send to a kernel that has been restarted, which is no answer either.
    }
  }

  model.on("msg:custom", () => {
    unanswered = 0;
    draw();
  });
  for (const event of ["pointermove", "pointerdown", "keydown"]) {
    document.addEventListener(event, () => (touched = Date.now()), { capture: true, passive: true, signal });
  }
  const timer = setInterval(ask, ASKING_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  keepInSight(whole, pages, signal);
  return whole;
}
