/** One harmonic of a cycle: cosine × cos(2πt / length) + sine × sin(2πt / length), with t from the period's start. */
export interface Wave {
  length: number;
  cosine: number;
  sine: number;
}

const SAMPLES_PER_WAVE = 24;

/** A run of harmonics on a grid over its cycle. Between two samples it strays from them by at most `margin`. */
interface SampledCycle {
  length: number;
  values: Float64Array;
  margin: number;
  lowest: number;
  highest: number;
  /** A bound on its second derivative. */
  curvature: number;
}

function sampleCycle(run: Wave[]): SampledCycle {
  const values = new Float64Array(SAMPLES_PER_WAVE * run.length),
    step = 2 * Math.PI / values.length,
    [{ length }] = run;
  const turnX = Math.cos(step), turnY = Math.sin(step);
  let lowest = 0, highest = 0, bend = 0;
  run.forEach(({ cosine, sine }, k) => bend += Math.sqrt(cosine * cosine + sine * sine) * (k + 1) ** 2);
  for (let sample = 0, x = 1, y = 0; sample < values.length; sample++) {
    for (let k = 0, cosine = x, sine = y; k < run.length; k++) {
      values[sample] += run[k].cosine * cosine + run[k].sine * sine;
      const turned = cosine * x - sine * y;
      sine = sine * x + cosine * y;
      cosine = turned;
    }
    lowest = Math.min(lowest, values[sample]);
    highest = Math.max(highest, values[sample]);
    const turned = x * turnX - y * turnY;
    y = y * turnX + x * turnY;
    x = turned;
  }
  const margin = bend * step * step / 8, curvature = bend * (2 * Math.PI / length) ** 2;
  return { length, values, margin, lowest: lowest - margin, highest: highest + margin, curvature };
}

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
  #sharpest: SampledCycle | undefined;

  constructor(waves: Wave[]) {
    this.#phases = new Phases(waves.map(({ length }) => length));
    this.#coefficients = new Float64Array(2 * waves.length);
    this.reset(waves);
  }

  /** Takes other coefficients for the same lengths. */
  reset(waves: Wave[]): void {
    const { orders } = this.#phases;
    this.lowest = this.highest = this.curvature = 0;
    this.#sharpest = undefined;
    waves.forEach(({ cosine, sine }, k) => {
      this.#coefficients[2 * k] = cosine;
      this.#coefficients[2 * k + 1] = sine;
      if (orders[k + 1] === orders[k] + 1) return;
      const cycle = sampleCycle(waves.slice(k + 1 - orders[k], k + 1));
      this.lowest += cycle.lowest;
      this.highest += cycle.highest;
      this.curvature += cycle.curvature;
      if (!this.#sharpest || cycle.curvature > this.#sharpest.curvature) this.#sharpest = cycle;
    });
  }

  /** For how long from a time the sum is sure to stay above a level (`side` 1) or below it (−1), up to a cycle. */
  staysFor(time: number, level: number, side: 1 | -1): number {
    const { length, values, margin, lowest, highest } = this.#sharpest!, cells = values.length, width = length / cells;
    const needed = margin + side * (level - (side === 1 ? this.lowest - lowest : this.highest - highest));
    const first = Math.floor(time / width);
    let clear = 0;
    for (let at = (first % cells + cells) % cells; clear <= cells && side * values[at] > needed; clear++) {
      if (++at === cells) at = 0;
    }
    return Math.max(0, (first + clear - 1) * width - time);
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
}
