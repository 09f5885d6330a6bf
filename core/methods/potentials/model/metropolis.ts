import { createWindow, sides, type StudyWindow } from "../../../geometry/window.ts";
import type { Random } from "../../../numeric/random.ts";
import { tableCutoff } from "./energy-table.ts";
import { BATCH, MetropolisKernel, MOVE_WORDS, POINT_WORDS, TURN } from "./metropolis-kernel.ts";
import type { Potential } from "./potential.ts";
import type { GibbsSetting } from "./setting.ts";

const WANTED_ACCEPTANCE = 0.35;

/** One sweep in so many offers each point a place anywhere, which evens out density far faster than short steps do. */
const JUMP_PERIOD = 4;

/** Metropolis's sampler for a fixed number of points. A sweep offers each point one move. */
export class MetropolisChain {
  readonly #setting: GibbsSetting;
  readonly #window: StudyWindow;
  /** With free edges the torus is longer than the window by the cutoff, so that nothing is felt across the join. */
  readonly #periods: number[];
  readonly #kernel: MetropolisKernel;
  /** For each axis: the longest step, as a share of half the period. */
  readonly #strides = new Float64Array(3);
  readonly #trial: Float64Array;
  #step = 0;
  #sweeps = 0;

  constructor(potential: Potential, setting: GibbsSetting) {
    const cutoff = tableCutoff(potential);
    this.#setting = setting;
    this.#window = createWindow(setting.window);
    this.#periods = sides(this.#window).map((side) => setting.periodic ? side : side + Math.min(side, cutoff));
    this.#kernel = new MetropolisKernel(potential, this.#periods, setting);
    this.#trial = new Float64Array(setting.dimension);
  }

  /** Starts afresh, from the given pattern or from uniform points. */
  start(random: Random, pattern?: Float64Array): void {
    const { count, dimension, spacing } = this.#setting, { points } = this.#kernel;
    const coordinates = pattern ?? new Float64Array(count * dimension);
    if (!pattern) this.#window.fillUniform(coordinates, random);
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = 0; i < count; i++) {
        points[i * POINT_WORDS + axis] = this.#pack(coordinates[i * dimension + axis], axis);
      }
    }
    this.#kernel.place({ measure: false });
    this.#sweeps = 0;
    this.#setStep(spacing);
  }

  /** Sweeps while tuning the step. A step that answers to the chain's past biases it, so keep nothing from these. */
  burnIn(sweeps: number, random: Random): void {
    const { count } = this.#setting, damping = Math.min(2, Math.sqrt(count) / 10);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const jumps = this.#jumpsNext(), acceptance = this.#sweep(random, jumps) / count;
      if (!jumps) this.#setStep(this.#step * Math.exp(damping * (acceptance - WANTED_ACCEPTANCE)));
    }
  }

  /** Sweeps with the step as it stands, and returns the share of moves that were accepted. */
  run(sweeps: number, random: Random): number {
    let accepted = 0;
    for (let sweep = 0; sweep < sweeps; sweep++) accepted += this.#sweep(random, this.#jumpsNext());
    return accepted / (sweeps * this.#setting.count);
  }

  energy(): number {
    return this.#kernel.place({ measure: true });
  }

  /** The mean of exp(−energy) for one more point, over so many uniform places. */
  insertionWeight(places: number, random: Random): number {
    let total = 0;
    for (let first = 0; first < places; first += BATCH) {
      const size = Math.min(BATCH, places - first);
      this.#scatter(size, random);
      total += this.#kernel.insertionWeight(size);
    }
    return total / places;
  }

  coordinates(into = new Float64Array(this.#setting.count * this.#setting.dimension)): Float64Array {
    const { count, dimension } = this.#setting, { points } = this.#kernel;
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = 0; i < count; i++) into[i * dimension + axis] = this.#unpack(points[i * POINT_WORDS + axis], axis);
    }
    return into;
  }

  #pack(value: number, axis: number): number {
    return (value - this.#window.min[axis]) / this.#periods[axis] * TURN | 0;
  }

  #unpack(packed: number, axis: number): number {
    return this.#window.min[axis] + ((packed >>> 0) + 0.5) / TURN * this.#periods[axis];
  }

  #jumpsNext(): boolean {
    return ++this.#sweeps % JUMP_PERIOD === 0;
  }

  #setStep(step: number): void {
    this.#step = Math.min(step, Math.max(...this.#periods) / 2);
    this.#periods.forEach((period, axis) => this.#strides[axis] = Math.min(1, 2 * this.#step / period));
  }

  #sweep(random: Random, jumps: boolean): number {
    const { count, periodic } = this.#setting;
    let accepted = 0;
    for (let first = 0; first < count; first += BATCH) {
      const size = Math.min(BATCH, count - first);
      if (jumps) this.#scatter(size, random);
      else this.#propose(first, size, random);
      if (!periodic) this.#keepInside(size);
      accepted += this.#kernel.offer(first, size);
    }
    return accepted;
  }

  /** A point moves only on its own turn, so a batch's moves can be drawn in advance. */
  #propose(first: number, size: number, random: Random): void {
    const { points, moves } = this.#kernel, strides = this.#strides, isSolid = this.#setting.dimension === 3;
    for (
      let move = 0, point = first * POINT_WORDS;
      move < size * MOVE_WORDS;
      move += MOVE_WORDS, point += POINT_WORDS
    ) {
      moves[move] = points[point] + (random.bits() * strides[0] | 0) | 0;
      moves[move + 1] = points[point + 1] + (random.bits() * strides[1] | 0) | 0;
      if (isSolid) moves[move + 2] = points[point + 2] + (random.bits() * strides[2] | 0) | 0;
      moves[move + 3] = random.bits() >>> 1;
    }
  }

  /** Moves to uniform places in the window. */
  #scatter(size: number, random: Random): void {
    const { moves } = this.#kernel, { periodic } = this.#setting, trial = this.#trial;
    for (let move = 0; move < size * MOVE_WORDS; move += MOVE_WORDS) {
      if (!periodic) this.#window.fillUniform(trial, random);
      for (let axis = 0; axis < trial.length; axis++) {
        moves[move + axis] = periodic ? random.bits() : this.#pack(trial[axis], axis);
      }
      moves[move + 3] = random.bits() >>> 1;
    }
  }

  /** With free edges: withdraws the moves that leave the window. */
  #keepInside(size: number): void {
    const { moves } = this.#kernel, trial = this.#trial;
    for (let move = 0; move < size * MOVE_WORDS; move += MOVE_WORDS) {
      for (let axis = 0; axis < trial.length; axis++) trial[axis] = this.#unpack(moves[move + axis], axis);
      if (!this.#window.contains(trial, 0)) moves[move + 3] = -1;
    }
  }
}
