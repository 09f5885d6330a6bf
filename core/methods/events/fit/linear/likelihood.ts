import type { Block, LinearDesign, LinearForm } from "./design.ts";
import {
  addEventSum,
  addExponentialSum,
  type Expansion,
  isLoneExponential,
  subtractExponentialIntegral,
} from "./event-sum.ts";
import { checkpoint } from "../../../../checkpoint.ts";
import { integrateToInfinity } from "../../model/linear/laguerre.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import { RunningIntensity } from "../../model/linear/running-intensity.ts";

/** The log-likelihood of a constant rate, from which likelihood ratios are counted. */
export function constantRateLogLikelihood(count: number, duration: number): number {
  return count * (Math.log(count / duration) - 1);
}

/**
 * Where part of a cycle has no events, its waves can dive there at no cost, and their zeros become very slow to find.
 * So they are penalised beyond this many times the mean rate. Those of a rate that is never clipped stay under 2.
 */
export const FREE_WAVE = 10;
const WAVE_PENALTY = 0.1;

function restrainWaves(
  { background: { waveColumns: [first, end] } }: LinearDesign,
  coefficients: Float64Array,
  into: Expansion,
): void {
  for (let j = first; j < end; j++) {
    const excess = Math.sign(coefficients[j]) * Math.max(0, Math.abs(coefficients[j]) - FREE_WAVE);
    if (excess === 0) continue;
    into.value -= WAVE_PENALTY / 2 * excess ** 2;
    into.gradient[j] -= WAVE_PENALTY * excess;
    into.curvature[j * coefficients.length + j] += WAVE_PENALTY;
  }
}

export function newExpansion(size: number): Expansion {
  return { value: 0.5, gradient: new Float64Array(size), curvature: new Float64Array(size * size) };
}

/** The log-likelihood ratio against a constant rate, as a function of one form's coefficients. It has no unit of time. */
export class Likelihood {
  readonly integral: ClippedIntegral;
  readonly #blocks: Block[];

  constructor(private readonly design: LinearDesign, form: LinearForm) {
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
    restrainWaves(this.design, coefficients, into);
    return into;
  }
}

/**
 * ∫ max(0, λ) for one form. It is linear in the coefficients over the stretches where λ is positive, and each
 * regressor's integral over a stretch follows from its values at the two ends. Its curvature lies all in the zeros.
 */
class ClippedIntegral {
  /** Whether the intensity last integrated was anywhere negative. */
  isClipped = false;
  readonly #integrals: Float64Array;
  readonly #regressors: Float64Array;
  readonly #antiderivatives: Float64Array;
  /** The weight that each source delivers within the positive stretches. */
  readonly #arrived: Float64Array;
  #running: RunningIntensity | undefined;
  /** The regressors' integrals where nothing is clipped, which do not depend on the coefficients. */
  #unclipped: Float64Array | undefined;

  constructor(
    private readonly design: LinearDesign,
    private readonly form: LinearForm,
    private readonly blocks: Block[],
  ) {
    const size = blocks.reduce((total, { terms }) => total + terms, design.background.size);
    this.#integrals = new Float64Array(size);
    this.#regressors = new Float64Array(size);
    this.#antiderivatives = new Float64Array(design.background.size);
    this.#arrived = new Float64Array(design.histories.length);
  }

  subtractFrom(expansion: Expansion, coefficients: Float64Array): void {
    const { design } = this, model = design.modelOf(this.form, coefficients);
    let integrals: Float64Array;
    this.isClipped = false;
    if (this.#floor(model) >= 0) {
      integrals = this.#unclipped ??= this.#integrateUnclipped();
    } else if (isLoneExponential(design, coefficients)) {
      this.isClipped = subtractExponentialIntegral(design, this.blocks, coefficients, expansion);
      return;
    } else {
      integrals = this.#walk(model, expansion.curvature);
    }
    for (let j = 0; j < integrals.length; j++) {
      expansion.value -= coefficients[j] * integrals[j];
      expansion.gradient[j] -= integrals[j];
    }
  }

  /** A bound below the intensity over the whole period, which often spares the search for zeros. */
  #floor(model: IntensityModel): number {
    let floor = this.design.background.size === 1 ? model.baseline[0] : this.#restarted(model).backgroundFloor(model);
    model.responses.forEach(({ decay, masses }, source) => {
      const { lowest, highest } = this.design.histories[source];
      for (const mass of masses) floor += decay * mass * (mass < 0 ? highest : lowest);
    });
    return floor;
  }

  #restarted(model: IntensityModel): RunningIntensity {
    this.#running?.restart(model);
    return this.#running ??= new RunningIntensity(model, this.design.timeline.period);
  }

  #integrateUnclipped(): Float64Array {
    const { histories, timeline: { switches } } = this.design;
    this.#integrals.fill(0);
    histories.forEach(({ total }, source) => this.#arrived[source] = total);
    for (let i = 0; i < switches.length; i++) this.#markEnd(switches[i], 0, i % 2 === 0 ? 1 : -1);
    return this.#finish().slice();
  }

  #walk(model: IntensityModel, curvature: Float64Array): Float64Array {
    const { knots, jumps, observed, period } = this.design.timeline, arrived = this.#arrived.fill(0);
    const running = this.#restarted(model), end = period[1];
    this.#integrals.fill(0);
    let isOpen = false;
    for (let knot = 0; knot < knots.length; knot++) {
      if ((knot & 0x3fff) === 0x3fff) checkpoint();
      running.reach(knots[knot]);
      for (let source = 0; source < jumps.length; source++) {
        const jump = jumps[source][knot];
        if (jump === 0) continue;
        running.receive(source, jump);
        if (isOpen) arrived[source] += jump;
      }
      const isPositive = observed[knot] === 1 && running.value >= 0;
      if (isPositive !== isOpen) this.#markEnd(knot, 0, isPositive ? 1 : -1);
      isOpen = isPositive;
      if (observed[knot] === 0) {
        if (knots[knot] === end) running.rewind();
        else running.advance(knots[knot + 1] - knots[knot]);
        continue;
      }
      const count = running.advanceOverZeros(knots[knot + 1] - knots[knot]);
      if (!isOpen || count > 0) this.isClipped = true;
      for (let i = 0; i < count; i++) {
        isOpen = !isOpen;
        this.#markEnd(knot, running.finder.zeros[i], isOpen ? 1 : -1);
        this.#addCurvature(running.finder.slopes[i], curvature);
      }
    }
    return this.#finish();
  }

  /** Turns the responses' sums at the ends of the stretches, and what arrived within them, into integrals. */
  #finish(): Float64Array {
    const { histories, rate } = this.design, integrals = this.#integrals;
    for (const { history, offset, terms, scale } of this.blocks) {
      const arrived = scale * this.#arrived[histories.indexOf(history)];
      for (let k = 0; k < terms; k++) integrals[offset + k] += arrived;
      integrateToInfinity(integrals, offset, terms, rate / history.decay);
    }
    return integrals;
  }

  /** Opens (1) or closes (−1) a positive stretch at `lag` after a knot, and leaves the regressors there. */
  #markEnd(knot: number, lag: number, sign: number): void {
    const { timeline: { knots }, background, rate } = this.design;
    const integrals = this.#integrals, regressors = this.#regressors, antiderivatives = this.#antiderivatives;
    background.evaluate(knots[knot], lag, regressors, antiderivatives);
    for (let k = 0; k < antiderivatives.length; k++) integrals[k] -= sign * rate * antiderivatives[k];
    for (let i = 0; i < this.blocks.length; i++) {
      const { history, offset, terms, scale } = this.blocks[i];
      history.sumsAfter(knot, lag, terms, regressors, offset);
      for (let j = offset; j < offset + terms; j++) integrals[j] += sign * (regressors[j] *= scale);
    }
  }

  #addCurvature(slope: number, curvature: Float64Array): void {
    const { rate } = this.design, regressors = this.#regressors, size = regressors.length;
    const weight = Math.min(rate / Math.abs(slope / rate), 1e12);
    for (let row = 0; row < size; row++) {
      const scaled = weight * regressors[row];
      for (let k = 0; k <= row; k++) curvature[row * size + k] += scaled * regressors[k];
    }
  }
}
