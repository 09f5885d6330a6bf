import { factorise, solveFactorised } from "../../../../numeric/cholesky.ts";
import { sum } from "../../../../numeric/summaries.ts";
import { totalMass } from "../../model/linear/response.ts";
import { aicScore, inNestingOrder, type ModelSpace, sidesOf } from "./candidates.ts";
import { decayGrid, DecayProfile, peaksOf, separateDecays } from "./decay-search.ts";
import { LinearDesign } from "./design.ts";
import type { Expansion } from "./event-sum.ts";
import { fitForm, highest, isNested, type LinearFit, padded, projectedRatio, RANKING, SCANNING } from "./fit-form.ts";
import { Likelihood } from "./likelihood.ts";
import { fitBackground, type LinearProblem } from "./term-search.ts";

/** A Newton step that promises less than this is not taken in a scan: the promise is close enough to rank by. */
const TRUSTED_RISE = 3;

/** What a Newton step promises with only these terms free, from an expansion in the `widest`. */
function promisedRise({ gradient, curvature }: Expansion, widest: number[], terms: number[]): number {
  let offset = gradient.length - sum(widest);
  const free = [...Array(offset).keys()];
  widest.forEach((most, source) => {
    for (let k = 0; k < terms[source]; k++) free.push(offset + k);
    offset += most;
  });
  const size = free.length, matrix = new Float64Array(size * size), step = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    step[row] = gradient[free[row]];
    for (let k = 0; k <= row; k++) matrix[row * size + k] = curvature[free[row] * gradient.length + free[k]];
  }
  if (!factorise(matrix, size)) return Infinity;
  solveFactorised(matrix, step);
  return sum(free.map((at, row) => gradient[at] * step[row])) / 2;
}

/**
 * Every model at one decay, in nesting order. Most add little to one nested in them, and a single expansion there
 * tells how little for all of them at once. The others are fitted.
 */
function sketchDecay(design: LinearDesign, candidates: number[][], background: LinearFit, decay: number): LinearFit[] {
  const decays = background.terms.map(() => decay);
  const widest = decays.map((_, source) => Math.max(...candidates.map((terms) => terms[source])));
  const likelihood = new Likelihood(design, { terms: widest, decays });
  const fitted: { fit: LinearFit; expansion?: Expansion }[] = [{ fit: { ...background, decays } }];
  return candidates.map((terms) => {
    const base = highest(fitted.filter(({ fit }) => isNested(fit.terms, terms)), ({ fit }) => fit.logRatio);
    const start = padded(base.fit, terms);
    if (sum(terms) === 0) return start;
    base.expansion ??= likelihood.expand(Float64Array.from(padded(base.fit, widest).coefficients));
    const remaining = promisedRise(base.expansion, widest, terms);
    if (remaining <= TRUSTED_RISE) return { ...start, remaining };
    const fit = fitForm(design, start, SCANNING, start.coefficients);
    fitted.push({ fit });
    return fit;
  });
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
  const { observations, space } = problem,
    design = new LinearDesign(observations, space),
    sides = sidesOf(space, source);
  const candidates = inNestingOrder([...sides.without, ...sides.with]), background = fitBackground(problem, design);
  const grid = decayGrid(space.decayRange, Math.max(...candidates.flat()) / 4);
  const byDecay = grid.map((decay) => sketchDecay(design, candidates, background, decay));
  const scans = candidates.map((_, i) => byDecay.map((fits) => fits[i]));
  const [responding, silent] = [true, false].map((hasIt) =>
    bestScanned(design, space, scans.filter(([{ terms }]) => terms[source] > 0 === hasIt))
  );
  const { responses } = design.modelOf(responding.fit, responding.fit.coefficients);
  return { statistic: 2 * (responding.score - silent.score), mass: totalMass(responses[source]) };
}
