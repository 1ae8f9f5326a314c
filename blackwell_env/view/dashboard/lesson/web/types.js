/**
 * The card that Python sends for a step. Its words may hold the tags that words.js knows.
 *
 * @typedef {object} Farms
 * @property {string[]} names
 * @property {number} eggs What a farm loses when it is raided and not guarded.
 * @property {number} night
 * @property {number[] | null} watch The share of the night that each farm is guarded.
 * @property {{farm: number, eggs: number} | null} raid The latest.
 * @property {number[] | null} lost Each farm's average.
 *
 * @typedef {Record<"label" | "left" | "right", string> & Record<"least" | "most" | "stride" | "value", number>} Slider
 *
 * @typedef {Record<"label" | "yours" | "best", string> & {met: boolean | null}} Mark A step's best try.
 *
 * @typedef {object} Card
 * @property {{title: string, scored: boolean, done: boolean, tries: number, mark: Mark | null}[]} steps
 * @property {number} step
 * @property {string} name By which links, stored progress and style sheets know the step.
 * @property {object | null} record What to store of the step; null until Python has heard what is stored already.
 * @property {string[]} text
 * @property {string} goal
 * @property {Slider | null} slider
 * @property {string[]} buttons
 * @property {boolean} running Whether the nights that were asked for are still passing.
 * @property {boolean} over
 * @property {string} remark
 * @property {Record<"label" | "yours" | "best" | "rival", string> | null} score
 * @property {{met: boolean | null, headline: string, text: string} | null} outcome
 * @property {Farms | null} farms
 *
 * @typedef {(command: string, details?: object) => void} Send
 * @typedef {{element: HTMLElement, draw: (card: Card) => void}} Part
 */
export {};
