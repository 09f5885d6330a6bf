import { ClippedIntegral } from "./clipped-integral.ts";
import type { Block, Design, Form } from "./design.ts";
import { addEventSum, type Expansion } from "./event-sum.ts";
import { addExponentialSum, isLoneExponential } from "./lone-exponential.ts";

/** The log-likelihood of a constant rate, from which gains are counted. */
export function poissonLogLikelihood(count: number, duration: number): number {
  return count * (Math.log(count / duration) - 1);
}

export function newExpansion(size: number): Expansion {
  return { value: 0.5, gradient: new Float64Array(size), curvature: new Float64Array(size * size) };
}

/** The gain in log-likelihood over a constant rate, as a function of one form's coefficients. It has no unit of time. */
export class Likelihood {
  readonly integral: ClippedIntegral;
  readonly #blocks: Block[];

  constructor(private readonly design: Design, form: Form) {
    this.#blocks = design.blocksOf(form);
    this.integral = new ClippedIntegral(design, form, this.#blocks);
  }

  /** Where the value is −∞ the derivatives mean nothing. */
  expand(coefficients: Float64Array, into: Expansion = newExpansion(coefficients.length)): Expansion {
    into.value = 0;
    into.gradient.fill(0);
    into.curvature.fill(0);
    const add = isLoneExponential(this.design, coefficients) ? addExponentialSum : addEventSum;
    add(this.design, this.#blocks, coefficients, into);
    if (into.value === -Infinity) return into;
    into.value += this.design.count;
    this.integral.subtractFrom(into, coefficients);
    return into;
  }
}
