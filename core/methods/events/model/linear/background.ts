import { sum } from "../../../../numeric/summaries.ts";
import { legendreValues, positionIn } from "./legendre.ts";
import { Phases, type Wave } from "./waves.ts";

export interface Cycle {
  length: number;
  harmonics: number;
}

/** A step function of the time within a trial, with one level more than it has edges. */
export interface RateProfile {
  edges: number[];
  levels: number[];
}

/** What a background rate is made of, besides a constant. Plain data. */
export interface BackgroundTerms {
  /** The degree of a polynomial over the period. */
  trend: number;
  cycles?: Cycle[];
  /** A shape with a mean of zero, which takes one coefficient. */
  profile?: RateProfile;
}

/** A background rate: the sum of these parts. */
export interface BackgroundRate {
  /** μ, then the coefficients of any trend, in Legendre polynomials over the period. */
  baseline: number[];
  waves?: Wave[];
  profile?: RateProfile;
}

/** The lengths of all the harmonics. One that two cycles share stands once. */
export function waveLengths(cycles: Cycle[] = []): number[] {
  const all = cycles.flatMap(({ length, harmonics }) => Array.from({ length: harmonics }, (_, k) => length / (k + 1)));
  return all.filter((length, k) => all.findIndex((other) => Math.abs(other / length - 1) < 1e-9) === k);
}

/** How many parameters were estimated, the levels of a profile among them. */
export function backgroundParameters({ trend, cycles, profile }: BackgroundTerms): number {
  return 1 + trend + (cycles ? 2 * waveLengths(cycles).length : 0) + (profile?.edges.length ?? 0);
}

/** How many of the edges lie at or before a time. */
export function stepAt({ edges }: RateProfile, time: number): number {
  let low = 0, high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Unclipped. */
export function backgroundAt(
  { baseline, waves = [], profile }: BackgroundRate,
  period: [number, number],
  time: number,
): number {
  const polynomials = legendreValues(positionIn(period, time), new Float64Array(baseline.length));
  return sum(baseline.map((coefficient, k) => coefficient * polynomials[k])) + wavesAt(waves, time - period[0]) +
    (profile?.levels[stepAt(profile, time)] ?? 0);
}

export function wavesAt(waves: Wave[], time: number): number {
  return sum(waves.map(({ length, cosine, sine }) => {
    const angle = 2 * Math.PI * time / length;
    return cosine * Math.cos(angle) + sine * Math.sin(angle);
  }));
}

/** The regressors of a background, in order: the constant, the trend, each wave's cosine and sine, and the profile. */
export class BackgroundBasis {
  readonly size: number;
  /** The first of the waves' regressors, and the one after their last. */
  readonly waveColumns: [number, number];
  readonly #lengths: number[];
  readonly #phases: Phases;
  readonly #polynomials: Float64Array;
  /** The profile's integral up to the start of each step. */
  readonly #areas = [0];

  constructor(private readonly terms: BackgroundTerms, private readonly period: [number, number]) {
    const { trend, cycles, profile } = terms;
    this.#lengths = waveLengths(cycles);
    this.#phases = new Phases(this.#lengths);
    this.#polynomials = new Float64Array(trend + 2);
    this.waveColumns = [1 + trend, 1 + trend + 2 * this.#lengths.length];
    this.size = this.waveColumns[1] + (profile ? 1 : 0);
    profile?.edges.forEach((edge, k) => {
      this.#areas.push(this.#areas[k] + profile.levels[k] * (edge - (profile.edges[k - 1] ?? period[0])));
    });
  }

  /** Writes the regressors at `lag` after a time, and their antiderivatives. The two stay apart for precision. */
  evaluate(time: number, lag: number, values: Float64Array, antiderivatives: Float64Array): void {
    const { terms: { trend, profile }, period } = this, length = period[1] - period[0], since = time - period[0] + lag;
    const polynomials = legendreValues(2 * since / length - 1, this.#polynomials);
    for (let k = 0; k <= trend; k++) {
      values[k] = polynomials[k];
      antiderivatives[k] = length / (4 * k + 2) * (polynomials[k + 1] - (k > 0 ? polynomials[k - 1] : 0));
    }
    const phases = this.#phases.at(since), { frequencies } = this.#phases;
    for (let j = 0, at = trend + 1; j < phases.length; j += 2, at += 2) {
      values[at] = phases[j];
      values[at + 1] = phases[j + 1];
      antiderivatives[at] = phases[j + 1] / frequencies[j >> 1];
      antiderivatives[at + 1] = -phases[j] / frequencies[j >> 1];
    }
    if (!profile) return;
    const step = stepAt(profile, time + lag), level = values[this.size - 1] = profile.levels[step];
    antiderivatives[this.size - 1] = this.#areas[step] + level * (time - (profile.edges[step - 1] ?? period[0]) + lag);
  }

  /** The sum of the regressors, each times its coefficient and `unit`. */
  rateOf(coefficients: ArrayLike<number>, unit: number): BackgroundRate {
    const { trend, profile } = this.terms, baseline: number[] = [];
    for (let k = 0; k <= trend; k++) baseline.push(unit * coefficients[k]);
    const waves = this.#lengths.length === 0 ? undefined : this.#lengths.map((length, k) => ({
      length,
      cosine: unit * coefficients[trend + 1 + 2 * k],
      sine: unit * coefficients[trend + 2 + 2 * k],
    }));
    const height = unit * coefficients[this.size - 1];
    return {
      baseline,
      waves,
      profile: profile && { edges: profile.edges, levels: profile.levels.map((level) => height * level) },
    };
  }
}
