import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { createWindow, sides } from "../../../geometry/window.ts";
import type { Random } from "../../../numeric/random.ts";
import { tableCutoff } from "./energy-table.ts";
import { BATCH, MetropolisKernel, MOVE_WORDS, POINT_WORDS, TURN } from "./metropolis-kernel.ts";
import type { Potential } from "./potential.ts";
import type { GibbsSetting } from "./setting.ts";

const WANTED_ACCEPTANCE = 0.35;

/** One sweep in so many offers each point a place anywhere, which evens out density far faster than short steps do. */
const JUMP_PERIOD = 4;

/** More points than this outgrow the processor's cache, so they are visited tile by tile. */
const CACHED_POINTS = 8192;

/** In mean spacings: a tile's side, and the longest jump that keeps a point near its tile. */
const TILE = 24, NEAR_JUMP = 4;

/** Reorders the kernel's points by tile, with so many tiles along each axis, and returns their labels in that order. */
function sortByTile(points: Int32Array, labels: Int32Array, across: number[]): Int32Array {
  const tiles = new Int32Array(labels.length), next = new Int32Array(across.reduce((all, count) => all * count) + 1);
  for (let i = 0; i < tiles.length; i++) {
    for (let axis = across.length - 1; axis >= 0; axis--) {
      tiles[i] = tiles[i] * across[axis] + Math.floor((points[i * POINT_WORDS + axis] >>> 0) / TURN * across[axis]);
    }
    next[tiles[i] + 1]++;
  }
  for (let tile = 1; tile < next.length; tile++) next[tile] += next[tile - 1];
  const before = points.slice(), sorted = new Int32Array(labels.length);
  for (let i = 0; i < tiles.length; i++) {
    const place = next[tiles[i]]++;
    sorted[place] = labels[i];
    for (let axis = 0; axis < across.length; axis++) {
      points[place * POINT_WORDS + axis] = before[i * POINT_WORDS + axis];
    }
  }
  return sorted;
}

/** Metropolis's sampler for a fixed number of points. A sweep offers each point one move. */
export class MetropolisChain {
  readonly #setting: GibbsSetting;
  readonly #window: StudyWindow;
  /** With free edges the torus is longer than the window by the cutoff, so that nothing is felt across the join. */
  readonly #periods: number[];
  readonly #kernel: MetropolisKernel;
  /** For each axis: the longest step, as a share of half the period. */
  readonly #strides = new Float64Array(3);
  readonly #nearStrides = new Float64Array(3);
  /** For a box: the share of each period that lies inside it. */
  readonly #shares?: number[];
  readonly #trial: Float64Array;
  /** For tiled points: the place in the pattern of each. */
  #order?: Int32Array;
  #step = 0;
  #sweeps = 0;

  constructor(potential: Potential, setting: GibbsSetting) {
    const cutoff = tableCutoff(potential);
    this.#setting = setting;
    this.#window = createWindow(setting.window);
    this.#periods = sides(this.#window).map((side) => setting.periodic ? side : side + Math.min(side, cutoff));
    this.#kernel = new MetropolisKernel(potential, this.#periods, setting);
    this.#trial = new Float64Array(setting.dimension);
    this.#periods.forEach((period, axis) =>
      this.#nearStrides[axis] = Math.min(1, 2 * NEAR_JUMP * setting.spacing / period)
    );
    if (setting.window.kind === "box") {
      this.#shares = sides(this.#window).map((side, axis) => side / this.#periods[axis]);
    }
  }

  /** Starts afresh, from uniform points or from the given pattern, evenly thinned if it has too many. */
  start(random: Random, pattern?: Float64Array): void {
    const { count, dimension, spacing } = this.#setting, { points } = this.#kernel;
    const coordinates = pattern ?? new Float64Array(count * dimension);
    if (!pattern) this.#window.fillUniform(coordinates, random);
    const stride = coordinates.length / dimension / count;
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = 0; i < count; i++) {
        points[i * POINT_WORDS + axis] = this.#pack(coordinates[Math.floor(i * stride) * dimension + axis], axis);
      }
    }
    if (count > CACHED_POINTS) this.#order = new Int32Array(count).map((_, i) => i);
    this.#arrange();
    this.#sweeps = 0;
    this.#setStep(spacing);
  }

  /** Sweeps while tuning the step. A step or an order that answers to the chain's past biases it, so keep nothing from these. */
  burnIn(sweeps: number, random: Random): void {
    const { count } = this.#setting, damping = Math.min(2, Math.sqrt(count) / 10);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const jumps = this.#jumpsNext(), acceptance = this.#sweep(random, jumps ? "far" : "step") / count;
      if (jumps && this.#order) this.#arrange();
      if (!jumps) this.#setStep(this.#step * Math.exp(damping * (acceptance - WANTED_ACCEPTANCE)));
    }
  }

  /** Sweeps with the step as it stands, and returns the share of moves that were accepted. */
  run(sweeps: number, random: Random): number {
    const jump = this.#order ? "near" : "far";
    let accepted = 0;
    for (let sweep = 0; sweep < sweeps; sweep++) accepted += this.#sweep(random, this.#jumpsNext() ? jump : "step");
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
    const { count, dimension } = this.#setting, { points } = this.#kernel, order = this.#order;
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = 0; i < count; i++) {
        into[(order ? order[i] : i) * dimension + axis] = this.#unpack(points[i * POINT_WORDS + axis], axis);
      }
    }
    return into;
  }

  /** Lists the points afresh, after sorting them by tile if there are many. */
  #arrange(): void {
    if (this.#order) {
      const across = this.#periods.map((period) => Math.ceil(Math.min(256, period / (TILE * this.#setting.spacing))));
      this.#order = sortByTile(this.#kernel.points, this.#order, across);
    }
    this.#kernel.place({ measure: false });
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

  #sweep(random: Random, move: "step" | "near" | "far"): number {
    const { count, periodic } = this.#setting;
    let accepted = 0;
    for (let first = 0; first < count; first += BATCH) {
      const size = Math.min(BATCH, count - first);
      if (move === "far" && !this.#order) this.#scatter(size, random);
      else this.#propose(first, size, move === "step" ? this.#strides : this.#nearStrides, random);
      if (move === "far" && this.#order) this.#shift(size, random);
      if (!periodic) this.#keepInside(size);
      accepted += this.#kernel.offer(first, size);
    }
    return accepted;
  }

  /** A point moves only on its own turn, so a batch's moves can be drawn in advance. */
  #propose(first: number, size: number, strides: Float64Array, random: Random): void {
    const { points, moves } = this.#kernel, isSolid = this.#setting.dimension === 3;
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

  /** Adds one uniform shift to a batch's moves, or takes it away. They then go anywhere, but to two places in memory. */
  #shift(size: number, random: Random): void {
    const { moves } = this.#kernel, shift = this.#periods.map(() => random.bits());
    for (let move = 0; move < size * MOVE_WORDS; move += MOVE_WORDS) {
      const sign = random.bits() < 0 ? -1 : 1;
      for (let axis = 0; axis < shift.length; axis++) moves[move + axis] += sign * shift[axis];
    }
  }

  /** Moves to uniform places in the window. */
  #scatter(size: number, random: Random): void {
    const { moves } = this.#kernel, shares = this.#shares, trial = this.#trial;
    for (let move = 0; move < size * MOVE_WORDS; move += MOVE_WORDS) {
      if (!shares) this.#window.fillUniform(trial, random);
      for (let axis = 0; axis < trial.length; axis++) {
        moves[move + axis] = shares ? (random.bits() >>> 0) * shares[axis] : this.#pack(trial[axis], axis);
      }
      moves[move + 3] = random.bits() >>> 1;
    }
  }

  /** With free edges: withdraws the moves that leave the window. */
  #keepInside(size: number): void {
    const { moves } = this.#kernel, shares = this.#shares, trial = this.#trial;
    for (let move = 0; move < size * MOVE_WORDS; move += MOVE_WORDS) {
      for (let axis = 0; axis < trial.length; axis++) {
        if (!shares) trial[axis] = this.#unpack(moves[move + axis], axis);
        else if ((moves[move + axis] >>> 0) + 0.5 > shares[axis] * TURN) moves[move + 3] = -1;
      }
      if (!shares && !this.#window.contains(trial, 0)) moves[move + 3] = -1;
    }
  }
}
