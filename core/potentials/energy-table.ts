import { families } from "./families.ts";
import { cutoffOf, type Potential } from "./potential.ts";

export const TABLE_STEPS = 4096;

/** The most by which a straight line between two entries may miss Φ. */
const TOLERANCE = 1e-6;

/** Φ at even steps of squared distance, since an exponential and a logarithm for each pair would be most of the work. */
export class EnergyTable {
  readonly cutoff: number;
  /** Each entry's line, as intercept and slope. Zero before `firstSmooth`, and in the last, which is beyond the cutoff. */
  readonly smooth = new Float64Array(2 * (TABLE_STEPS + 1));
  /** Before this entry Φ bends too sharply for the table, and `exact` must be used. */
  readonly firstSmooth: number;
  readonly #values = new Float64Array(TABLE_STEPS + 1);
  readonly #energy: (shape: number, squared: number) => number;
  readonly #shape: number;
  readonly #squaredStep: number;

  constructor(potential: Potential) {
    this.cutoff = Math.max(cutoffOf(potential), potential.length);
    this.#energy = families[potential.family].energy;
    this.#shape = potential.shape;
    this.#squaredStep = (this.cutoff / potential.length) ** 2 / TABLE_STEPS;
    const values = this.#values;
    for (let entry = 0; entry < TABLE_STEPS; entry++) values[entry] = this.exact(entry);
    let entry = TABLE_STEPS - 2;
    while (entry > 0 && Math.abs(values[entry - 1] - 2 * values[entry] + values[entry + 1]) <= 8 * TOLERANCE) entry--;
    this.firstSmooth = entry + 1;
    for (entry++; entry < TABLE_STEPS; entry++) {
      const slope = values[entry + 1] - values[entry];
      this.smooth[2 * entry] = values[entry] - entry * slope;
      this.smooth[2 * entry + 1] = slope;
    }
  }

  /** Φ at a squared distance that is counted in entries. */
  exact(position: number): number {
    return this.#energy(this.#shape, position * this.#squaredStep);
  }

  /** The width of the range, zero included, in which Φ stays from this distance outwards. */
  spreadBeyond(distance: number): number {
    let lowest = 0, highest = 0;
    for (let entry = Math.floor(TABLE_STEPS * (distance / this.cutoff) ** 2); entry < TABLE_STEPS; entry++) {
      const value = this.#values[entry];
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
    return highest - lowest;
  }
}
