/** A picture of the pages as they stand, which the notebook keeps for where no widget can run. */

import { element, setAttributes } from "./kit/dom.js";

const LOOKING_MS = 400;

/**
 * Hand over a new picture whenever the pages have changed, and have come to rest.
 * @param {HTMLElement} pages
 * @param {(png: ArrayBuffer) => void} deliver
 * @param {AbortSignal} signal Ends the watching.
 */
export function keepSnapshots(pages, deliver, signal) {
  let [seen, taken] = ["", ""];

  function look() {
    if (!pages.clientWidth || "lost" in pages.dataset || pages.querySelector("[data-animating]")) return;
    const before = seen;
    // The markup also changes with every scroll, and a new picture would mark the notebook as unsaved.
    const marks = pages.querySelectorAll("[data-round], [data-theme], [data-zoom], [aria-expanded], [aria-pressed]");
    seen = [pages.textContent, pages.clientWidth, ...[...marks].map(startTag)].join();
    if (seen !== before || seen === taken) return;
    taken = seen;
    // A browser that will not draw a page into a picture leaves the last one standing.
    snapshot(pages).then(deliver, () => {});
  }

  const timer = setInterval(look, LOOKING_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
}

/** @param {Element} one */
const startTag = (one) => /** @type {Element} */ (one.cloneNode()).outerHTML;

/**
 * A copy of the pages inside an SVG is an image, which a canvas can turn into a PNG.
 * @param {HTMLElement} pages
 */
async function snapshot(pages) {
  const [width, height] = [pages.clientWidth, pages.clientHeight];
  const sheets = [...document.querySelectorAll("style")].map((sheet) => sheet.textContent ?? "");
  // In the image, the window would be the image itself.
  const styles = sheets
    .filter((sheet) => sheet.includes("--bw-paper"))
    .join("\n")
    .replace(/([\d.]+)vh\b/g, (_, share) => `${(share * innerHeight) / 100}px`);
  const ground = getComputedStyle(pages.querySelector(".bw-tabs") ?? pages).backgroundColor;
  const page = new XMLSerializer().serializeToString(element("div", {}, element("style", {}, styles), copyOf(pages)));
  const size = `width="${width}" height="${height}" style="background: ${ground}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><foreignObject ${size}>${page}</foreignObject></svg>`;
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  return (await canvas.convertToBlob()).arrayBuffer();
}

/**
 * A copy whose markup says what its controls hold and what its canvases show.
 * @param {HTMLElement} pages
 */
function copyOf(pages) {
  const copy = /** @type {HTMLElement} */ (pages.cloneNode(true));
  const [originals, twins] = [pages, copy].map((one) => one.querySelectorAll("input, option, canvas"));
  originals.forEach((one, i) => {
    if (one instanceof HTMLInputElement) setAttributes(twins[i], { value: one.value, checked: one.checked });
    if (one instanceof HTMLOptionElement) setAttributes(twins[i], { selected: one.selected });
    if (one instanceof HTMLCanvasElement) {
      twins[i].replaceWith(element("img", { src: one.toDataURL(), class: one.className, style: one.style.cssText }));
    }
  });
  return copy;
}
