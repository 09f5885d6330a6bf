import { factorise, solveFactorised } from "../../../../numeric/cholesky.ts";
import { sum } from "../../../../numeric/summaries.ts";
import { totalMass } from "../../model/linear/response.ts";
import { aicScore, inNestingOrder, type LinearProblem, type ModelSpace, sidesOf } from "./candidates.ts";
import { decayGrid, DecayProfile, peaksOf, separateDecays } from "./decay-search.ts";
import { LinearDesign, type LinearForm } from "./design.ts";
import type { Expansion } from "./event-sum.ts";
import { fitForm, isNested, type LinearFit, padded, type Precision, projectedRatio, RANKING } from "./fit-form.ts";
import { Likelihood } from "./likelihood.ts";
import { fitBackground } from "./term-search.ts";

/** A Newton step that promises less than this need not be taken in a scan: the promise is close enough to rank by. */
const TRUSTED_RISE = 3;
/** A greater promise can fall short of the truth, though seldom by more than this factor. */
const OPTIMISM = 1.5;
const ROUGH: Precision = { tolerance: 0.5, share: 2e-3 };

let scratch = new Float64Array(0);

/** Where a Newton step with only these terms free would go, and what it promises, from an expansion in the `widest`. */
function promisedFit(
  from: LinearFit,
  { gradient, curvature }: Expansion,
  widest: number[],
  terms: number[],
): LinearFit {
  const { decays, coefficients, logRatio } = padded(from, terms), free: number[] = [];
  let offset = gradient.length - sum(widest);
  for (let k = 0; k < offset; k++) free.push(k);
  for (let source = 0; source < terms.length; offset += widest[source++]) {
    for (let k = 0; k < terms[source]; k++) free.push(offset + k);
  }
  const size = free.length, matrix = scratch.length < size * size ? scratch = new Float64Array(size * size) : scratch;
  const step = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    step[row] = gradient[free[row]];
    for (let k = 0; k <= row; k++) matrix[row * size + k] = curvature[free[row] * gradient.length + free[k]];
  }
  let remaining = Infinity;
  if (factorise(matrix, size)) {
    solveFactorised(matrix, step);
    remaining = 0;
    for (let row = 0; row < size; row++) remaining += gradient[free[row]] * step[row] / 2;
    // A full step from afar tends to overshoot into clipping.
    if (remaining < 10 * TRUSTED_RISE) { for (let row = 0; row < size; row++) coefficients[row] += step[row]; }
  }
  return { terms, decays, coefficients, logRatio, remaining, isStalled: false };
}

/**
 * Every model at one decay, in nesting order. Most add little to one nested in them, and a single expansion there
 * tells how little for all of them at once. So few need be fitted.
 */
class DecaySketch {
  readonly fits: LinearFit[];
  readonly #widest: LinearForm;

  constructor(private readonly design: LinearDesign, candidates: number[][], background: LinearFit, decay: number) {
    const decays = background.terms.map(() => decay), start = { ...background, decays };
    this.#widest = { terms: decays.map((_, source) => Math.max(...candidates.map((terms) => terms[source]))), decays };
    this.fits = candidates.map((terms) => ({ ...start, terms, logRatio: -Infinity, remaining: Infinity }));
    this.#promiseFrom(start);
    // These are cheap, and a rare but close response is far better than it promises.
    this.settle(({ terms }) => terms.every((count) => count <= 1) && terms.filter(Boolean).length === 1);
  }

  /** Fits those of the models in doubt that are wanted. */
  settle(isWanted: (fit: LinearFit) => boolean): void {
    for (let i = 0; i < this.fits.length; i++) {
      const guess = this.fits[i];
      if (guess.remaining <= TRUSTED_RISE || !isWanted(guess)) continue;
      const fit = this.fits[i] = fitForm(this.design, guess, ROUGH, guess.coefficients);
      fit.remaining = Math.min(fit.remaining, TRUSTED_RISE);
      this.#promiseFrom(fit);
    }
  }

  #promiseFrom(base: LinearFit): void {
    const { terms: widest } = this.#widest;
    let expansion: Expansion | undefined;
    this.fits.forEach(({ terms, logRatio, remaining }, i) => {
      if (remaining <= TRUSTED_RISE || logRatio >= base.logRatio || !isNested(base.terms, terms)) return;
      expansion ??= new Likelihood(this.design, this.#widest).expand(
        Float64Array.from(padded(base, widest).coefficients),
      );
      this.fits[i] = promisedFit(base, expansion, widest, terms);
    });
  }
}

/** For each model, its fits over a grid of decays. Only those that might be the best with or without the response are sure. */
function sketchScans(design: LinearDesign, problem: LinearProblem, source: number): LinearFit[][] {
  const { space } = problem,
    sides = sidesOf(space, source),
    candidates = inNestingOrder([...sides.without, ...sides.with]);
  const background = fitBackground(problem, design, RANKING);
  const sketches = decayGrid(space.decayRange, Math.max(...candidates.flat()) / 4)
    .map((decay) => new DecaySketch(design, candidates, background, decay));
  const scoreOf = ({ terms, logRatio, remaining }: LinearFit, trust: number) =>
    aicScore(space, { terms, logRatio: logRatio + trust * remaining });
  const bars = [-Infinity, -Infinity], sideOf = ({ terms }: LinearFit) => Math.sign(terms[source]);
  function raiseBars({ fits }: DecaySketch): void {
    for (const fit of fits) {
      if (fit.remaining <= TRUSTED_RISE) bars[sideOf(fit)] = Math.max(bars[sideOf(fit)], scoreOf(fit, 1));
    }
  }
  sketches.forEach(raiseBars);
  const hopes = sketches.map((sketch) => ({
    sketch,
    hope: Math.min(Number.MAX_VALUE, Math.max(...sketch.fits.map(projectedRatio))),
  }));
  for (const { sketch } of hopes.sort((a, b) => b.hope - a.hope)) {
    sketch.settle((fit) => scoreOf(fit, OPTIMISM) > bars[sideOf(fit)]);
    raiseBars(sketch);
  }
  return candidates.map((_, i) => sketches.map(({ fits }) => fits[i]));
}

/** The scanned model with the best AIC. Only those that might have it are refined. */
function bestScanned(design: LinearDesign, space: ModelSpace, scans: LinearFit[][]): { fit: LinearFit; score: number } {
  const hopes = scans.map((scan) => {
    const [{ bracket: [, fit], height }] = peaksOf(scan), responses = fit.terms.filter((count) => count > 0).length;
    const slack = responses > 1 && !space.sharedDecay ? Infinity : 0.2 + 0.25 * (height - projectedRatio(fit));
    return { scan, fit, hope: aicScore(space, { terms: fit.terms, logRatio: height }) + slack };
  });
  let best = { fit: hopes[0].fit, score: -Infinity };
  for (const { scan, fit, hope } of hopes.sort((a, b) => a.hope === b.hope ? 0 : b.hope - a.hope)) {
    if (hope <= best.score) break;
    const shared = sum(fit.terms) === 0 ? fit : new DecayProfile(design, RANKING).refineScan(scan);
    const refined = space.sharedDecay ? shared : separateDecays(design, shared, space.decayRange, RANKING);
    const score = aicScore(space, { terms: refined.terms, logRatio: projectedRatio(refined) });
    if (score > best.score) best = { fit: refined, score };
  }
  return best;
}

export interface AicGain {
  /** How much lower the best AIC is with the response than without. */
  statistic: number;
  /** Of the response, in the best model that has it. */
  mass: number;
}

/**
 * The statistic of a test for a response to `source`. It is a quicker search than the one that is reported, and the
 * test is sound because the data and every simulation go through this same one.
 */
export function aicGain(problem: LinearProblem, source: number): AicGain {
  const { observations, space } = problem, design = new LinearDesign(observations, space);
  const scans = sketchScans(design, problem, source);
  const [responding, silent] = [true, false].map((hasIt) =>
    bestScanned(design, space, scans.filter(([{ terms }]) => terms[source] > 0 === hasIt))
  );
  const { responses } = design.modelOf(responding.fit, responding.fit.coefficients);
  return { statistic: 2 * (responding.score - silent.score), mass: totalMass(responses[source]) };
}
