/**
 * What Python sends about the step at which the debugger stands.
 *
 * @import {HalfSpace, Marks, Point, Seat, XY} from "../types.js"
 *
 * @typedef {{title: string, lines: string[], marked: number | null}} Listing A line's leading space indents it.
 *
 * @typedef {object} Losses
 * @property {HalfSpace | null} halfSpace
 * @property {Point[]} real Corners of the losses that the real point could have.
 * @property {Point[]} infeasible The same for the infeasible point, where that is another.
 * @property {Point | null} loss
 * @property {number | null} upper
 * @property {number | null} lower
 *
 * @typedef {"real" | "infeasible" | "aim" | "offer"} Amount
 * @typedef {object} Rows A few coordinates of one seat's space, or with no seat, the parties.
 * @property {string} title
 * @property {Seat | null} seat
 * @property {number} count How many there are in all.
 * @property {string[]} labels
 * @property {[prices: string, amounts: string]} headings
 * @property {[infeasible: string, real: string, offer: string]} [letters]
 * @typedef {Rows & Partial<Record<Amount | "prices", number[]>>} Bars
 *
 * @typedef {object} Progress Figures that must come down to a level.
 * @property {string} title
 * @property {string} verdict
 * @property {string} across
 * @property {number} count
 * @property {{name: string, value: number}} level
 * @property {Record<string, XY[]>} series
 *
 * @typedef {object} Inside
 * @property {number} t
 * @property {number} at
 * @property {number} count
 * @property {boolean} afresh
 * @property {string} remark
 * @property {Listing[]} stack The running algorithms, the outermost first.
 * @property {string} reason
 * @property {string} source
 * @property {Losses} losses
 * @property {Record<Seat, Marks | null>} moves
 * @property {Bars} bars
 * @property {Progress} chart
 *
 * @typedef {{element: Element, draw: (inside: Inside) => void}} View
 */
export {};
