import { factorise, solveFactorised } from "../../../../numeric/cholesky.ts";
import { dot } from "../../../../numeric/summaries.ts";
import type { Expansion } from "./event-sum.ts";
import { type Likelihood, newExpansion } from "./likelihood.ts";

/**
 * Where no event falls under part of a response, that part gains by sinking without limit. A slight penalty on
 * coefficients beyond this size, which no ordinary fit nears, stops them before rounding takes over.
 */
const FREE_SIZE = 1e4, PENALTY = 1e-10;
/** A climb has stalled when this many evaluations gain less than this. Ordinary ones end within ten. */
const STALL = { evaluations: 60, rise: 0.005 }, MAX_EVALUATIONS = 1500;

export interface NewtonResult {
  coefficients: Float64Array;
  /** The likelihood's value there, less any penalty. */
  value: number;
  /** What a further step promises to add. */
  remaining: number;
  /** Whether it gave up short of the top, as it may where a response can sink far below zero at no cost. */
  isStalled: boolean;
}

/** Whether the penalty, and not the data, holds some coefficient in check. */
export function isRunaway(coefficients: number[]): boolean {
  return coefficients.some((coefficient) => Math.abs(coefficient) > FREE_SIZE);
}

/** Newton's method for the concave likelihood, with a line search that copes with the creases that clipping makes. */
class NewtonSearch {
  place: Float64Array;
  here: Expansion;
  evaluations = 0;
  #trialPlace: Float64Array;
  #trial: Expansion;
  readonly #direction: Float64Array;
  /** The change of gradient over a step that a crease cut short, scaled so that its square is a curvature. */
  readonly #crease: Float64Array;

  constructor(private readonly likelihood: Pick<Likelihood, "expand">, start: ArrayLike<number>) {
    this.place = Float64Array.from(start);
    [this.#trialPlace, this.#direction, this.#crease] = [0, 1, 2].map(() => new Float64Array(start.length));
    this.here = newExpansion(start.length);
    this.#trial = newExpansion(start.length);
    // A start carried over from another decay can be impossible. A constant rate never is, so draw it that way.
    for (let kept = 0.95; this.#expand(this.place, this.here) === -Infinity; kept = kept < 0.01 ? 0 : kept ** 4) {
      for (let j = 0; j < start.length; j++) this.place[j] = kept * start[j] + (j === 0 ? 1 - kept : 0);
    }
  }

  /** Chooses the next direction, and returns the slope along it: twice the gain that it promises. */
  aim(): number {
    const { gradient, curvature } = this.here, size = gradient.length, crease = this.#crease;
    for (let row = 0; row < size; row++) {
      for (let k = 0; k <= row; k++) curvature[row * size + k] += crease[row] * crease[k];
    }
    factorise(curvature, size);
    this.#direction.set(gradient);
    return dot(gradient, solveFactorised(curvature, this.#direction));
  }

  /** Moves to where the value has risen and the slope has eased (Wolfe's conditions). False if it cannot. */
  step(slope: number): boolean {
    let low = 0, lowValue = this.here.value, lowSlope = slope, high = Infinity, highValue = 0, highSlope = 0;
    for (let attempt = 0, length = 1; attempt < 40; attempt++) {
      const value = this.#try(length), along = dot(this.#trial.gradient, this.#direction);
      // A concave function that is still rising has risen, even if rounding hides it.
      const hasRisen = value > -Infinity && (along >= 0 || value >= this.here.value + 1e-3 * length * slope);
      if (hasRisen && along <= 0.9 * slope) return this.#accept(length, slope - along);
      if (hasRisen) [low, lowValue, lowSlope] = [length, value, along];
      else [high, highValue, highSlope] = [length, value, along];
      const width = high - low, tangentsMeet = (highValue - lowValue - highSlope * width) / (lowSlope - highSlope);
      if (high === Infinity) length *= 4;
      else if (Number.isFinite(tangentsMeet)) length = low + width * clamp(1.05 * tangentsMeet / width, 1e-3, 0.7);
      else length = low + width * (attempt < 2 || low > 0 ? 0.4 : 0.1);
    }
    return low > 0 && this.#try(low) > this.here.value && this.#accept(1, 0);
  }

  #try(length: number): number {
    for (let j = 0; j < this.place.length; j++) this.#trialPlace[j] = this.place[j] + length * this.#direction[j];
    return this.#expand(this.#trialPlace, this.#trial);
  }

  #accept(length: number, lossOfSlope: number): true {
    const weight = length < 0.1 ? 1 / Math.sqrt(length * lossOfSlope) : 0;
    for (let j = 0; j < this.place.length; j++) {
      this.#crease[j] = weight * (this.here.gradient[j] - this.#trial.gradient[j]);
    }
    [this.place, this.#trialPlace, this.here, this.#trial] = [this.#trialPlace, this.place, this.#trial, this.here];
    return true;
  }

  #expand(place: Float64Array, into: Expansion): number {
    this.evaluations++;
    this.likelihood.expand(place, into);
    for (let j = 0; j < place.length; j++) {
      const excess = place[j] - clamp(place[j], -FREE_SIZE, FREE_SIZE);
      into.value -= PENALTY / 2 * excess ** 2;
      into.gradient[j] -= PENALTY * excess;
      // Added at every size, so that a coefficient which no event informs still takes a finite step.
      into.curvature[j * place.length + j] += PENALTY;
    }
    return into.value;
  }
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** Climbs until a step promises less than `tolerance`, plus `share` of the value reached. */
export function maximiseByNewton(
  likelihood: Pick<Likelihood, "expand">,
  start: ArrayLike<number>,
  tolerance: number,
  share = 0,
): NewtonResult {
  const search = new NewtonSearch(likelihood, start);
  let mark = { evaluations: 0, value: -Infinity };
  while (true) {
    const slope = search.aim(), remaining = slope / 2, { evaluations, here: { value }, place: coefficients } = search;
    if (remaining <= tolerance + share * Math.max(0, value)) {
      return { coefficients, value, remaining, isStalled: false };
    }
    if (value > mark.value + STALL.rise) mark = { evaluations, value };
    const hasRunOut = evaluations > Math.min(mark.evaluations + STALL.evaluations, MAX_EVALUATIONS);
    if (hasRunOut || !search.step(slope)) return { coefficients, value, remaining: 0, isStalled: !(remaining < 1e-6) };
  }
}
