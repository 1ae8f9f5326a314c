/** The lesson's words, in which a tag gives a term the colour that it has in the pictures. */

import { element } from "../../web/kit/dom.js";

const TAGGED = /<(b|target|player|adversary|edge)>(.*?)<\/\1>/;

/** @param {string} text */
export function words(text) {
  return text.split(TAGGED).flatMap((piece, i, pieces) => {
    if (i % 3 === 1) return [];
    return i % 3 ? element("b", `bw-term-${pieces[i - 1]}`, piece) : piece;
  });
}
