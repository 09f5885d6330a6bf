import { createWindow, sides, type StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { checkpoint } from "../tasks/checkpoint.ts";
import { SLOTS, TURN } from "./cell-lists.ts";
import { EnergyField } from "./energy-field.ts";
import { EnergyTable } from "./energy-table.ts";
import type { Potential } from "./potential.ts";
import type { Setting } from "./setting.ts";

const WANTED_ACCEPTANCE = 0.35;

/** One sweep in so many offers each point a place anywhere, which evens out density far faster than short steps do. */
const JUMP_PERIOD = 4;

/** Metropolis's sampler for a fixed number of points. A sweep offers each point one move. */
export class MetropolisChain {
  readonly #setting: Setting;
  readonly #window: StudyWindow;
  /** With free edges the torus is longer than the window by the cutoff, so that nothing is felt across the join. */
  readonly #periods: number[];
  readonly #field: EnergyField;
  /** For each axis: the longest step, as a share of half the period. */
  readonly #strides = new Float64Array(3);
  readonly #trial: Float64Array;
  #step = 0;
  #sweeps = 0;

  constructor(potential: Potential, setting: Setting) {
    const table = new EnergyTable(potential);
    this.#setting = setting;
    this.#window = createWindow(setting.window);
    this.#periods = sides(this.#window).map((side) => setting.periodic ? side : side + Math.min(side, table.cutoff));
    this.#field = new EnergyField(table, this.#periods, setting);
    this.#trial = new Float64Array(setting.dimension);
  }

  /** Starts afresh, from the given pattern or from uniform points. */
  start(random: Random, pattern?: Float64Array): void {
    const { count, dimension, spacing } = this.#setting, { cells } = this.#field, { points } = cells;
    const coordinates = pattern ?? new Float64Array(count * dimension);
    if (!pattern) this.#window.fillUniform(coordinates, random);
    cells.clear();
    for (let point = 0, slot = 0; point < count; point++, slot += SLOTS) {
      for (let axis = 0; axis < dimension; axis++) {
        points[slot + axis] = this.#pack(coordinates[point * dimension + axis], axis);
      }
      cells.insert(slot, cells.cellAt(points[slot], points[slot + 1], points[slot + 2]));
    }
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
    return this.#field.total();
  }

  coordinates(into = new Float64Array(this.#setting.count * this.#setting.dimension)): Float64Array {
    const { count, dimension } = this.#setting, { points } = this.#field.cells;
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = 0; i < count; i++) into[i * dimension + axis] = this.#unpack(points[i * SLOTS + axis], axis);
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
    const { points } = this.#field.cells, { dimension, periodic } = this.#setting, strides = this.#strides;
    const xStride = jumps ? 1 : strides[0], yStride = jumps ? 1 : strides[1], zStride = jumps ? 1 : strides[2];
    let accepted = 0;
    for (let slot = 0; slot < points.length; slot += SLOTS) {
      if ((slot & 1023) === 0) checkpoint();
      let x = points[slot] + (random.bits() * xStride | 0) | 0,
        y = points[slot + 1] + (random.bits() * yStride | 0) | 0;
      let z = dimension === 2 ? 0 : points[slot + 2] + (random.bits() * zStride | 0) | 0;
      if (!periodic) {
        if (jumps) [x, y, z] = this.#anywhere(random);
        if (!this.#isInside(x, y, z)) continue;
      }
      if (this.#offer(slot, x, y, z, random)) accepted++;
    }
    return accepted;
  }

  #anywhere(random: Random): [number, number, number] {
    const trial = this.#trial;
    this.#window.fillUniform(trial, random);
    return [this.#pack(trial[0], 0), this.#pack(trial[1], 1), trial.length === 2 ? 0 : this.#pack(trial[2], 2)];
  }

  #isInside(x: number, y: number, z: number): boolean {
    const trial = this.#trial;
    trial[0] = this.#unpack(x, 0);
    trial[1] = this.#unpack(y, 1);
    if (trial.length === 3) trial[2] = this.#unpack(z, 2);
    return this.#window.contains(trial, 0);
  }

  /** The far points are summed only when they could turn the decision, so it is the one that the whole sum gives. */
  #offer(slot: number, x: number, y: number, z: number, random: Random): boolean {
    const field = this.#field, { cells } = field, { points } = cells;
    const oldX = points[slot], oldY = points[slot + 1], oldZ = points[slot + 2];
    const from = cells.cellAt(oldX, oldY, oldZ), to = cells.cellAt(x, y, z);
    cells.remove(slot, from);
    const doubt = field.farSpread * cells.fullest, chance = ((random.bits() >>> 0) + 0.5) / TURN;
    const rise = field.near(x, y, z, to) - field.near(oldX, oldY, oldZ, from);
    // 1 − chance is at most −log(chance), and spares most moves the logarithm.
    let accepts = rise + doubt < 1 - chance;
    if (!accepts) {
      const allowed = -Math.log(chance), isClose = Math.abs(rise - allowed) < doubt;
      accepts = (isClose ? field.whole(x, y, z, to) - field.whole(oldX, oldY, oldZ, from) : rise) < allowed;
    }
    if (accepts) {
      points[slot] = x;
      points[slot + 1] = y;
      points[slot + 2] = z;
    }
    cells.insert(slot, accepts ? to : from);
    return accepts;
  }
}
