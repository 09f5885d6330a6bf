import { JET, type Triggering } from "./triggering.ts";

/**
 * The likelihood at one shape (log c, alpha, log p), with mu and K at their best. There the intensity integrates to the
 * number of events, so the two come down to one number: the share of the events that were triggered.
 */
export interface ShapeProfile {
  shape: number[];
  share: number;
  /** Against a constant rate. */
  logLikelihoodRatio: number;
  /** In the shape. */
  slope: number[];
  /** Minus the Hessian, in the shape and then the share. */
  information: number[][];
  /** The jet of the triggering's integral. */
  integral: Float64Array;
}

/** Where each second derivative stands in a jet. */
const SECOND = [[4, 5, 7], [5, 6, 8], [7, 8, 9]];

/** Maximises Σ log(1 + share × (ratio − 1)), which is concave, by Newton's steps within a shrinking bracket. */
function bestShare(excesses: Float64Array, start: number): number {
  const slopeAt = (share: number) => {
    let slope = 0, curvature = 0;
    for (let i = 0; i < excesses.length; i++) {
      const term = excesses[i] / (1 + share * excesses[i]);
      slope += term;
      curvature += term * term;
    }
    return { slope, step: slope / curvature };
  };
  let low = 0, high = 1, share = Math.min(0.99, Math.max(0.01, start));
  for (let round = 0; round < 100; round++) {
    const { slope, step } = slopeAt(share);
    if (!(slope * step > 1e-10)) return Math.min(high, Math.max(low, share + (step || 0)));
    if (slope > 0) low = share;
    else high = share;
    share += step;
    if (share >= 1 && high === 1 && slopeAt(1).slope >= 0) return 1;
    if (share <= 0 && low === 0 && slopeAt(0).slope <= 0) return 0;
    if (!(share > low && share < high)) share = (low + high) / 2;
  }
  return share;
}

export class ShapeLikelihood {
  readonly #jets: Float64Array;
  /** At each event, the triggering over its mean, less 1. */
  readonly #excesses: Float64Array;
  #last?: ShapeProfile;

  constructor(readonly triggering: Triggering) {
    this.#jets = new Float64Array(JET * triggering.count);
    this.#excesses = new Float64Array(triggering.count);
  }

  at(shape: number[]): ShapeProfile {
    if (this.#last?.shape.every((value, axis) => value === shape[axis])) return this.#last;
    const jets = this.#jets, excesses = this.#excesses, integral = this.triggering.evaluate(shape, jets);
    const scale = integral[0] > 0 ? this.triggering.duration / integral[0] : 0;
    for (let i = 0; i < excesses.length; i++) excesses[i] = scale * jets[JET * i] - 1;
    const share = bestShare(excesses, this.#last?.share ?? 0.5);
    return this.#last = { shape, share, integral, ...this.#expand(share, scale, integral) };
  }

  #expand(share: number, scale: number, integral: Float64Array) {
    const jets = this.#jets, excesses = this.#excesses, relative = integral.map((part) => part / integral[0] || 0);
    const [, byC, byAlpha, byP] = relative;
    // Over the events: each jet over the intensity, and the products of the intensity's relative derivatives.
    const totals = new Float64Array(JET), products = new Float64Array(JET);
    let logLikelihoodRatio = 0, product = 1;
    for (let i = 0, row = 0; i < excesses.length; i++, row += JET) {
      const intensity = 1 + share * excesses[i], inverse = 1 / intensity, factor = scale * inverse, value = jets[row];
      product *= intensity;
      if (product > 1e100 || product < 1e-100) {
        logLikelihoodRatio += Math.log(product);
        product = 1;
      }
      for (let j = 0; j < JET; j++) totals[j] += factor * jets[row + j];
      const c = factor * (jets[row + 1] - value * byC), a = factor * (jets[row + 2] - value * byAlpha);
      const p = factor * (jets[row + 3] - value * byP);
      products[0] += (excesses[i] * inverse) ** 2;
      products[1] += c * inverse, products[2] += a * inverse, products[3] += p * inverse;
      products[4] += c * c, products[5] += a * c, products[6] += a * a;
      products[7] += p * c, products[8] += p * a, products[9] += p * p;
    }
    const axes = [1, 2, 3], first = axes.map((j) => totals[j] - totals[0] * relative[j]);
    const withShare = axes.map((j) => -products[j]);
    const rows = SECOND.map((places, j) =>
      places.map((at, k) => {
        const second = totals[at] - totals[0] * relative[at] - first[j] * relative[k + 1] - first[k] * relative[j + 1];
        return share * (share * products[at] - second);
      }).concat(withShare[j])
    );
    return {
      logLikelihoodRatio: logLikelihoodRatio + Math.log(product),
      slope: first.map((value) => share * value),
      information: [...rows, [...withShare, products[0]]],
    };
  }

  /** The slope, and minus the Hessian, as the share follows the shape. */
  derivatives(shape: number[]): [number[], number[][]] {
    const { slope, information, share } = this.at(shape), coupling = information[3], isFree = share > 0 && share < 1;
    const curvature = slope.map((_, j) =>
      slope.map((_, k) => information[j][k] - (isFree ? coupling[j] * coupling[k] / coupling[3] : 0))
    );
    return [slope, curvature];
  }
}
