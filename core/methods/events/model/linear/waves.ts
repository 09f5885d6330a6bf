/** One harmonic of a cycle: cosine × cos(2πt / length) + sine × sin(2πt / length), with t from the period's start. */
export interface Wave {
  length: number;
  cosine: number;
  sine: number;
}

const SAMPLES_PER_WAVE = 12;

/** The cosines and sines of some waves. Successive harmonics come by rotation, which is far cheaper than `Math.sin`. */
export class Phases {
  /** Angular. */
  readonly frequencies: Float64Array;
  /** For each wave, its place in a run of harmonics, from 1. */
  readonly orders: number[] = [];
  readonly #values: Float64Array;

  constructor(lengths: number[]) {
    this.frequencies = Float64Array.from(lengths, (length) => 2 * Math.PI / length);
    this.#values = new Float64Array(2 * lengths.length);
    lengths.forEach((length, k) => {
      const order = this.orders[k - 1] + 1, follows = Math.abs(lengths[k + 1 - order] / length - order) < 1e-14;
      this.orders.push(follows ? order : 1);
    });
  }

  /** Cosine and sine in turn, in a buffer that the next call overwrites. */
  at(time: number): Float64Array {
    const { frequencies, orders } = this, values = this.#values;
    for (let k = 0, cosine = 1, sine = 0; k < orders.length; k++) {
      if (orders[k] === 1) {
        values[2 * k] = cosine = Math.cos(frequencies[k] * time);
        values[2 * k + 1] = sine = Math.sin(frequencies[k] * time);
      } else {
        values[2 * k] = values[2 * k - 2] * cosine - values[2 * k - 1] * sine;
        values[2 * k + 1] = values[2 * k - 1] * cosine + values[2 * k - 2] * sine;
      }
    }
    return values;
  }
}

/** A sum of waves, with bounds on it. */
export class WaveSum {
  /** At the time last asked for. */
  slope = 0.5;
  lowest = 0.5;
  highest = 0.5;
  /** A bound on the second derivative. */
  curvature = 0.5;
  readonly #phases: Phases;
  readonly #coefficients: Float64Array;

  constructor(waves: Wave[]) {
    this.#phases = new Phases(waves.map(({ length }) => length));
    this.#coefficients = new Float64Array(2 * waves.length);
    this.reset(waves);
  }

  /** Takes other coefficients for the same lengths. */
  reset(waves: Wave[]): void {
    const { frequencies, orders } = this.#phases;
    this.lowest = this.highest = this.curvature = 0;
    waves.forEach(({ cosine, sine }, k) => {
      this.#coefficients[2 * k] = cosine;
      this.#coefficients[2 * k + 1] = sine;
      this.curvature += Math.sqrt(cosine * cosine + sine * sine) * frequencies[k] ** 2;
      if (orders[k + 1] !== orders[k] + 1) this.#bound(waves.slice(k + 1 - orders[k], k + 1));
    });
  }

  valueAt(time: number): number {
    const values = this.#phases.at(time), { frequencies } = this.#phases, coefficients = this.#coefficients;
    let value = 0, slope = 0;
    for (let j = 0; j < values.length; j += 2) {
      value += coefficients[j] * values[j] + coefficients[j + 1] * values[j + 1];
      slope += frequencies[j >> 1] * (coefficients[j + 1] * values[j] - coefficients[j] * values[j + 1]);
    }
    this.slope = slope;
    return value;
  }

  antiderivativeAt(time: number): number {
    const values = this.#phases.at(time), { frequencies } = this.#phases, coefficients = this.#coefficients;
    let total = 0;
    for (let j = 0; j < values.length; j += 2) {
      total += (coefficients[j] * values[j + 1] - coefficients[j + 1] * values[j]) / frequencies[j >> 1];
    }
    return total;
  }

  /** Adds the range of one run of harmonics: that of a grid over its cycle, and what can hide between the grid's points. */
  #bound(run: Wave[]): void {
    const step = 2 * Math.PI / (SAMPLES_PER_WAVE * run.length), turnX = Math.cos(step), turnY = Math.sin(step);
    let lowest = 0, highest = 0, margin = 0;
    run.forEach(({ cosine, sine }, k) =>
      margin += Math.sqrt(cosine * cosine + sine * sine) * ((k + 1) * step) ** 2 / 8
    );
    for (let sample = 0, x = 1, y = 0; sample < SAMPLES_PER_WAVE * run.length; sample++) {
      let value = 0;
      for (let k = 0, cosine = x, sine = y; k < run.length; k++) {
        value += run[k].cosine * cosine + run[k].sine * sine;
        const turned = cosine * x - sine * y;
        sine = sine * x + cosine * y;
        cosine = turned;
      }
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
      const turned = x * turnX - y * turnY;
      y = y * turnX + x * turnY;
      x = turned;
    }
    this.lowest += lowest - margin;
    this.highest += highest + margin;
  }
}
