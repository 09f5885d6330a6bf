import { sum } from "../../../numeric/summaries.ts";
import type { Design, Form } from "./design.ts";
import { Likelihood } from "./likelihood.ts";
import { ascend } from "./newton.ts";

/** The best coefficients of one form. Plain data. */
export interface Fit extends Form {
  coefficients: number[];
  /** In log-likelihood, over a constant rate. */
  gain: number;
  /** What a further step promised to add when the fit stopped. */
  remaining: number;
  isStalled: boolean;
}

/** How closely to fit: to `tolerance` in log-likelihood, plus `share` of the gain. */
export interface Precision {
  tolerance: number;
  share: number;
}

/** Enough to see where the likelihood peaks over decays. */
export const SCANNING: Precision = { tolerance: 0.02, share: 1e-3 };
/** Enough to rank a simulated statistic. */
export const RANKING: Precision = { tolerance: 0.005, share: 0 };
export const FINAL: Precision = { tolerance: 1e-9, share: 1e-13 };

export function isNested(inner: number[], outer: number[]): boolean {
  return inner.every((count, source) => count <= outer[source]);
}

/** The gain that a fit stopped early is heading for. */
export function prospect({ gain, remaining }: Fit): number {
  return gain + remaining;
}

export function highest<Item>(items: Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => score(item) > score(best) ? item : best);
}

/** The same model, written with more terms. */
export function padded(fit: Fit, terms: number[]): Fit {
  let taken = fit.coefficients.length - sum(fit.terms);
  const coefficients = fit.coefficients.slice(0, taken);
  terms.forEach((count, source) => {
    for (let k = 0; k < count; k++) coefficients.push(k < fit.terms[source] ? fit.coefficients[taken++] : 0);
  });
  return { ...fit, terms, coefficients };
}

/** A little self-excitation: in a clustered series Newton's method would only creep away from none. */
function coldStart({ trend }: Design, terms: number[]): number[] {
  const start = new Array<number>(trend + 1 + sum(terms)).fill(0), selfMass = terms[0] > 0 ? 0.4 : 0;
  start[0] = 1 - selfMass;
  if (terms[0] > 0) start[trend + 1] = selfMass;
  return start;
}

export function fitForm(design: Design, { terms, decays }: Form, precision: Precision, start?: number[]): Fit {
  const likelihood = new Likelihood(design, { terms, decays });
  const { tolerance, share } = precision;
  const { coefficients, value, ...ending } = ascend(likelihood, start ?? coldStart(design, terms), tolerance, share);
  return { terms, decays, coefficients: Array.from(coefficients), gain: value, ...ending };
}

/** Each model starts from the best of the earlier ones nested in it, or else from its fit at the decay before. */
function scanDecay(design: Design, candidates: number[][], decay: number, before?: Fit[]): Fit[] {
  const decays = design.histories.map(() => decay), fits: Fit[] = [];
  design.histories.forEach((history, source) => {
    history.compute(decay, Math.max(...candidates.map((terms) => terms[source])));
  });
  for (const terms of candidates) {
    const nested = fits.filter((fit) => isNested(fit.terms, terms));
    const start = nested.length > 0 ? padded(highest(nested, ({ gain }) => gain), terms) : before?.[fits.length];
    fits.push(fitForm(design, { terms, decays }, SCANNING, start?.coefficients));
  }
  return fits;
}

/** Roughly fits several models, given in nesting order, at each decay of a grid. One row for each decay. */
export function scanDecays(design: Design, candidates: number[][], grid: number[]): Fit[][] {
  let before: Fit[] | undefined;
  return grid.map((decay) => before = scanDecay(design, candidates, decay, before));
}
