import { sum } from "../../../numeric/summaries.ts";
import type { DecayRange } from "./decay-search.ts";
import { type Fit, highest } from "./fit.ts";

/** The models to choose among. Plain data. */
export interface Family {
  /** The numbers of terms to try for the self-response, and for every input's, ascending. */
  selfTerms: number[];
  inputTerms: number[];
  inputs: number;
  decayRange: DecayRange;
  sharedDecay: boolean;
  /** The degree of the baseline. */
  trend: number;
}

export function keyOf(terms: number[]): string {
  return terms.join();
}

/** Without repeats, and with every model after those nested in it. */
export function inNestingOrder(candidates: number[][]): number[][] {
  const distinct = new Map(candidates.map((terms) => [keyOf(terms), terms]));
  return [...distinct.values()].sort((a, b) => a[0] - b[0] || sum(a) - sum(b));
}

/** Each candidate is a number of terms for every source. */
export function candidatesOf({ selfTerms, inputTerms, inputs }: Family): number[][] {
  const forInputs = (count: number) => new Array<number>(inputs).fill(count);
  return inNestingOrder(selfTerms.flatMap((self) => inputTerms.map((count) => [self, ...forInputs(count)])));
}

/** The two sides of the question whether a source has a response. The first is empty if it is not allowed one. */
export function sidesOf(family: Family, source: number): { with: number[][]; without: number[][] } {
  const candidates = candidatesOf(family);
  return {
    with: candidates.filter((terms) => terms[source] > 0),
    without: inNestingOrder(candidates.map((terms) => terms.with(source, 0))),
  };
}

/** The candidates with no response to any input. */
export function selfOnlyCandidates(family: Family): number[][] {
  return candidatesOf({ ...family, inputTerms: [0] });
}

export function parameterCount({ decayRange, sharedDecay, trend }: Family, terms: number[]): number {
  const responses = terms.filter((count) => count > 0).length;
  const decays = decayRange[0] === decayRange[1] ? 0 : sharedDecay ? Math.min(1, responses) : responses;
  return 1 + trend + sum(terms) + decays;
}

/** Minus half the AIC, but for a constant: the model to choose has the highest. */
export function merit(family: Family, { terms, gain }: Pick<Fit, "terms" | "gain">): number {
  return gain - parameterCount(family, terms);
}

export function chooseAmong(family: Family, candidates: number[][], fits: Fit[]): Fit {
  const keys = new Set(candidates.map(keyOf));
  return highest(fits.filter(({ terms }) => keys.has(keyOf(terms))), (fit) => merit(family, fit));
}
