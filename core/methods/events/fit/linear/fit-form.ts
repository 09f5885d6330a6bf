import { highest, sum } from "../../../../numeric/summaries.ts";
import type { LinearDesign, LinearForm } from "./design.ts";
import { Likelihood } from "./likelihood.ts";
import { maximiseByNewton } from "./newton.ts";

/** The best coefficients of one form. Plain data. */
export interface LinearFit extends LinearForm {
  coefficients: number[];
  /** The log-likelihood ratio against a constant rate. */
  logRatio: number;
  /** What a further step promised to add when the fit stopped. */
  remaining: number;
  isStalled: boolean;
}

/** How closely to fit: to `tolerance` in log-likelihood, plus `share` of the ratio. */
export interface Precision {
  tolerance: number;
  share: number;
}

/** Enough to see where the likelihood peaks over decays. */
export const SCANNING: Precision = { tolerance: 0.02, share: 1e-3 };
/** The same on the coarse grid, where neighbours differ by a large share. */
export const COARSE_SCANNING: Precision = { tolerance: 0.02, share: 0.1 };
/** Enough to rank a simulated statistic. */
export const RANKING: Precision = { tolerance: 0.005, share: 0 };
export const FINAL: Precision = { tolerance: 1e-9, share: 1e-10 };

export function isNested(inner: number[], outer: number[]): boolean {
  return inner.every((count, source) => count <= outer[source]);
}

/** The log-likelihood ratio that a fit stopped early is heading for. */
export function projectedRatio({ logRatio, remaining }: LinearFit): number {
  return logRatio + remaining;
}

/** The same model, written with more terms. */
export function padded(fit: LinearFit, terms: number[]): LinearFit {
  let taken = fit.coefficients.length - sum(fit.terms);
  const coefficients = fit.coefficients.slice(0, taken);
  terms.forEach((count, source) => {
    for (let k = 0; k < count; k++) coefficients.push(k < fit.terms[source] ? fit.coefficients[taken++] : 0);
  });
  const { decays, logRatio, remaining, isStalled } = fit;
  return { terms, decays, coefficients, logRatio, remaining, isStalled };
}

/** A little self-excitation: in a clustered series Newton's method would only creep away from none. */
function coldStart({ background: { size } }: LinearDesign, terms: number[]): number[] {
  const start = new Array<number>(size + sum(terms)).fill(0), selfMass = terms[0] > 0 ? 0.4 : 0;
  start[0] = 1 - selfMass;
  if (terms[0] > 0) start[size] = selfMass;
  return start;
}

export function fitForm(
  design: LinearDesign,
  { terms, decays }: LinearForm,
  precision: Precision,
  start?: number[],
): LinearFit {
  const likelihood = new Likelihood(design, { terms, decays });
  const { tolerance, share } = precision;
  const { coefficients, value, ...ending } = maximiseByNewton(
    likelihood,
    start ?? coldStart(design, terms),
    tolerance,
    share,
  );
  return { terms, decays, coefficients: Array.from(coefficients), logRatio: value, ...ending };
}

/** Each model starts from the best of the earlier ones nested in it, or else from its fit at the decay before. */
function scanDecay(
  design: LinearDesign,
  candidates: number[][],
  decay: number,
  precision: Precision,
  before?: LinearFit[],
): LinearFit[] {
  const decays = design.histories.map(() => decay), fits: LinearFit[] = [];
  design.histories.forEach((history, source) => {
    history.compute(decay, Math.max(...candidates.map((terms) => terms[source])));
  });
  for (const terms of candidates) {
    const nested = fits.filter((fit) => isNested(fit.terms, terms));
    const start = nested.length > 0
      ? padded(highest(nested, ({ logRatio }) => logRatio), terms)
      : before?.[fits.length];
    fits.push(fitForm(design, { terms, decays }, precision, start?.coefficients));
  }
  return fits;
}

/** Roughly fits several models, given in nesting order, at each decay of a grid. One row for each decay. */
export function scanDecays(
  design: LinearDesign,
  candidates: number[][],
  grid: number[],
  precision: Precision,
): LinearFit[][] {
  let before: LinearFit[] | undefined;
  return grid.map((decay) => before = scanDecay(design, candidates, decay, precision, before));
}
