import { checkpoint } from "../../../checkpoint.ts";
import { loadKernel } from "../../../wasm/load-kernel.ts";
import { METROPOLIS_BINARY } from "../../../wasm/metropolis-binary.ts";
import { planCells } from "./cell-plan.ts";
import { MIN_SQUARED, tableEnd, tabulateEnergy } from "./energy-table.ts";
import type { Potential } from "./potential.ts";
import type { GibbsSetting } from "./setting.ts";

/** A coordinate is a signed 32-bit share of its period. */
export const TURN = 2 ** 32;

/** The words of a point, which begin x, y, z; and of a move, which are x, y, z and 31 random bits, or −1 for no move. */
export const POINT_WORDS = 8, MOVE_WORDS = 4;

/** The kernel cannot be interrupted, so it gets this many points at a time. */
export const BATCH = 256;

/** See tools/wasm/kernels/metropolis.ts. */
interface Exports {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
  useTable(address: number, least: number, end: number, x: number, y: number, z: number): void;
  usePoints(points: number, count: number, moves: number): void;
  useCells(x: number, y: number, z: number, rings: number, spread: number): void;
  clear(): void;
  place(first: number, end: number, measure: boolean): number;
  welcome(count: number): number;
  recount(): void;
  offer(first: number, count: number): number;
}

/** Points on a torus that accept or refuse moves, at a cost that does not depend on how many there are. */
export class MetropolisKernel {
  readonly #exports: Exports;
  readonly #count: number;
  readonly #pointsAt: number;
  readonly #movesAt: number;
  #points: Int32Array = new Int32Array(0);
  #moves: Int32Array = new Int32Array(0);

  constructor(potential: Potential, periods: number[], setting: GibbsSetting) {
    const exports = this.#exports = loadKernel<Exports>(METROPOLIS_BINARY);
    const table = tabulateEnergy(potential), tableAt = exports.reserve(table.byteLength);
    const [x, y, z = 0] = periods.map((period) => period / TURN / potential.length);
    const { across, rings, farSpread } = planCells(potential, periods, setting);
    this.#count = setting.count;
    this.#pointsAt = exports.reserve(4 * POINT_WORDS * setting.count);
    this.#movesAt = exports.reserve(4 * MOVE_WORDS * BATCH);
    new Float32Array(exports.memory.buffer, tableAt).set(table);
    exports.useTable(tableAt, MIN_SQUARED, tableEnd(potential), x, y, z);
    exports.usePoints(this.#pointsAt, setting.count, this.#movesAt);
    exports.useCells(...across, rings, farSpread);
  }

  /** Views of the kernel's memory. Any call may grow that, which empties them: ask again after each. */
  get points(): Int32Array {
    if (this.#points.length > 0) return this.#points;
    return this.#points = new Int32Array(this.#exports.memory.buffer, this.#pointsAt, POINT_WORDS * this.#count);
  }

  get moves(): Int32Array {
    if (this.#moves.length > 0) return this.#moves;
    return this.#moves = new Int32Array(this.#exports.memory.buffer, this.#movesAt, MOVE_WORDS * BATCH);
  }

  /** Sorts `points` into cells afresh. With `measure` it returns their energy, each pair being met once on the way. */
  place({ measure }: { measure: boolean }): number {
    let energy = 0;
    this.#exports.clear();
    for (let first = 0; first < this.#count; first += BATCH) {
      checkpoint();
      energy += this.#exports.place(first, Math.min(this.#count, first + BATCH), measure);
    }
    return energy;
  }

  /** The sum of exp(−energy) over further points at the places of the first `count` moves. */
  insertionWeight(count: number): number {
    checkpoint();
    return this.#exports.welcome(count);
  }

  /** Offers `moves` to the points from `first` on, in turn, and returns how many accept. */
  offer(first: number, count: number): number {
    checkpoint();
    if (first === 0) this.#exports.recount();
    return this.#exports.offer(first, count);
  }
}
