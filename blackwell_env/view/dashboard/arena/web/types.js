/**
 * The arena's traits.
 *
 * @typedef {{name: string, line: string}} Entrant
 * @typedef {object} Offer What can be played.
 * @property {string} game
 * @property {string | null} file
 * @property {number} alpha
 * @property {string} scaleNote What a scale means, in a game with signed losses.
 * @property {Entrant[]} agents
 * @property {Entrant[]} adversaries
 * @property {string} noLearning How to get reinforcement learning, where it is missing.
 * @property {string} theme
 * @property {boolean} page
 *
 * @typedef {{rounds: number, agents: string[], adversaries: string[], victim: string}} Chosen
 *
 * @typedef {"target" | "scaled" | "bounded" | "beyond"} Zone
 * @typedef {{scale: number, distance: number, bound: number | null, zone: Zone, proof: string}} Result
 *
 * @typedef {object} Contest What both halves have, once they have been started.
 * @property {boolean} running
 * @property {string} caption
 * @property {number} alpha
 * @property {string} scaleNote
 * @property {number | null} share
 * @property {string} line
 * @property {boolean} failed
 *
 * @typedef {Result | {error: string} | null} Cell
 * @typedef {Contest & {agents: string[], adversaries: string[], cells: Cell[][], notes: string[]}} Table
 *
 * @typedef {"plan" | "learned"} Stage
 * @typedef {{steps: number[], scales: number[], bounds: (number | null)[], most: number}} Curve
 * @typedef {Partial<Record<Stage, Result & {words: string}>>} Results
 * @typedef {{stage: Stage, results: Results, worst: Stage | null, meaning: string, curve: Curve}} Findings
 * @typedef {Contest & Findings & {agent: string}} Attack
 *
 * @typedef {object} Arena What each part is given. A half is null until it has been started.
 * @property {Offer} offer
 * @property {Chosen} chosen
 * @property {Table | null} table
 * @property {Attack | null} attack
 * @property {(changes: Partial<Chosen>) => void} choose
 * @property {(command: string, details?: object) => void} send
 *
 * @typedef {{element: HTMLElement, draw: () => void}} Part
 */
export {};
