/**
 * The data that Python sends, and what the parts of the board share. A point has a figure for each party.
 *
 * @typedef {number[]} Point
 * @typedef {[number, number]} XY
 * @typedef {"player" | "adversary"} Seat
 *
 * @typedef {object} Stage What stays the same through a match.
 * @property {string} name
 * @property {string} story
 * @property {string[]} notes
 * @property {string[]} introduction A caption for each step of any round.
 * @property {{name: string, about: string}[]} parties
 * @property {string} lossName
 * @property {Point} floor The least loss that there can be.
 * @property {Point} ceilings
 * @property {number} alpha
 * @property {boolean} impossible Whether the target is proved not approachable. Distances are then to it, and not αS.
 * @property {string} shift What the scale is taken of, in a game with signed losses.
 * @property {Point[]} corners The target's, measured from the floor.
 * @property {boolean} box
 * @property {boolean} twoSided Whether the average must enter the target. Each point then ends with its own opposite.
 * @property {boolean} wholeReach False if only the upper edge of the possible losses is known.
 * @property {XY} pair The parties on the axes.
 * @property {Point} [inSight] A loss that the plane always shows.
 *
 * @typedef {object} SeatPicture
 * @property {string} state What a chosen thing is, such as "taxed".
 * @property {"things" | "edges" | null} clicks
 * @property {boolean} onLinks
 * @property {boolean} drawn
 * @property {number} first The place of the seat's first thing among the picture's.
 * @property {number} count
 *
 * @typedef {object} Network
 * @property {"columns" | "network" | "map" | "grid"} kind
 * @property {number[]} points x and y in turn, in the unit square.
 * @property {string[]} labels
 * @property {number[]} owners
 * @property {Record<string, number[]>} facts
 * @property {number[]} edges Two things in turn.
 * @property {number[]} elements x and y in turn.
 * @property {number[]} members An element and a thing in turn.
 * @property {Record<Seat, SeatPicture>} seats
 *
 * @typedef {object} Tables
 * @property {"tables"} kind
 * @property {number[][][]} tables
 * @property {string[]} rows
 * @property {string[]} columns
 * @property {Record<Seat, SeatPicture>} seats
 *
 * @typedef {{on: "things" | "edges" | "pairs", amounts: string, ends?: number[]}} Marks
 * @typedef {{w: Point, level: number, source?: string}} HalfSpace
 *
 * @typedef {object} Exchange An action and a reply.
 * @property {HalfSpace | null} halfSpace
 * @property {Point[]} reach Corners of the region of possible losses.
 * @property {Marks | null} action
 * @property {Marks | null} reply
 * @property {Point | null} loss
 * @property {string[]} [captions]
 *
 * @typedef {"distance" | "scale" | "bound" | "scaleBound"} Figure
 * @typedef {{average: Point} & Record<Figure, number | null>} Standing
 * @typedef {{rounds: number[], average: Point[]} & Record<Figure, number[]>} Trail
 * @typedef {{rounds: number[], warnings: string[]} & Record<Figure | "average", string>} PackedTrail
 *
 * @typedef {object} Hand The move that the user is building.
 * @property {Seat} seat
 * @property {string} prompt
 * @property {string} tally
 * @property {number[]} chosen
 * @property {number[]} faults
 * @property {boolean} ordered
 * @property {boolean} pureMoves
 * @property {boolean} numbers
 * @property {string} written
 * @property {{name: string, share: number}[]} parts
 * @property {number} editing
 *
 * @typedef {object} RoundData
 * @property {number} t
 * @property {number} played
 * @property {boolean} live
 * @property {boolean} canUndo
 * @property {(Standing | null)[]} standings The agent's, and then its rival's.
 * @property {{place: string, proof: string, failing: boolean} | null} outcome
 * @property {Point | null} before
 * @property {Point | null} nearest
 * @property {Point | null} infeasible
 * @property {[string, string][]} [details]
 * @property {Hand} [hand]
 * @property {(Exchange & {average: Point | null}) | null} [coming] The next round, with the move in hand.
 * @typedef {RoundData & Exchange} Scene
 *
 * @typedef {{value: string, options: string[]}} Choice
 * @typedef {object} Field
 * @property {string} name
 * @property {string} group
 * @property {string} label
 * @property {string} help
 * @property {string | boolean} value
 * @property {string[]} [options]
 * @property {string} [placeholder]
 *
 * @typedef {object} Menus
 * @property {Choice} game
 * @property {string | null} [file]
 * @property {boolean} [hasData]
 * @property {boolean} [takesData]
 * @property {boolean} [takesTarget]
 * @property {Record<Seat, Choice & {line: string}>} opponents
 * @property {Seat | null} [seat]
 * @property {string[]} agents
 * @property {number} rounds
 * @property {Choice} speed
 * @property {string} theme
 * @property {Field[]} fields
 * @property {Record<string, string>} address
 * @property {import("./controls/preview.js").Preview | null} [preview]
 *
 * @typedef {{word: string, text: string, trivial: boolean, witness: HalfSpace | null}} Verdict
 * @typedef {Record<"approachable" | "outer" | "fixed", Point[]> & {rough: boolean}} Frontier
 * @typedef {{verdict?: Verdict | null, frontier?: Frontier | null, contest?: string | null}} Aim
 *
 * @typedef {object} Status
 * @property {boolean} [playing]
 * @property {number} [speed] Rounds a second.
 * @property {number} [frame]
 * @property {{doing: string, step: string, share: number | null} | null} [work]
 * @property {string} [message]
 * @property {boolean} [failed]
 * @property {[words: string, format: string][]} [readings] The ways to read a file that leaves doubt.
 *
 * @typedef {object} Data
 * @property {Stage} stage
 * @property {Network | Tables} picture
 * @property {PackedTrail[]} trails
 * @property {Scene} scene
 * @property {Menus} menus
 * @property {Aim} aim
 * @property {import("./inside/types.js").Inside} [inside] Empty unless a round has been stepped into.
 * @property {Status} status
 * @property {string[]} hidden
 * @property {boolean} page
 *
 * @typedef {object} Moment How far the animation of a round has got. Each step runs from 0 to 1.
 * @property {number} direction
 * @property {number} action
 * @property {number} reply
 * @property {number} pull
 * @property {number} step The step that is under way, or -1.
 * @property {boolean} choosing Whether the coming round is shown in place of the last.
 * @property {boolean} brisk Whether rounds pass too quickly to be read.
 *
 * @typedef {object} Board What each part is given.
 * @property {HTMLElement} root
 * @property {Data} data
 * @property {boolean} live False in a file, where there is no Python.
 * @property {object} look A new object whenever the size or the theme has changed.
 * @property {number} em The size of the text, in pixels.
 * @property {number | null} litParty
 * @property {(part: string) => boolean} shows
 * @property {(command: string, details?: object, file?: File) => void} send
 * @property {() => void} redraw
 *
 * @typedef {{element: Element, draw: (moment: Moment) => void}} Part
 */
export {};
