import { highest, sum } from "../../../../numeric/summaries.ts";
import type { Observations } from "../../model/impulses.ts";
import { backgroundParameters, type BackgroundTerms } from "../../model/linear/background.ts";
import type { DecayRange } from "./decay-search.ts";
import { type LinearFit } from "./fit-form.ts";

/** The models to choose among. Plain data. */
export interface ModelSpace extends BackgroundTerms {
  /** The numbers of terms to try for the self-response, and for every input's, ascending. */
  selfTerms: number[];
  inputTerms: number[];
  inputs: number;
  decayRange: DecayRange;
  sharedDecay: boolean;
}

export interface LinearProblem {
  observations: Observations;
  space: ModelSpace;
}

export function termsKey(terms: number[]): string {
  return terms.join();
}

/** Without repeats, and with every model after those nested in it. */
export function inNestingOrder(candidates: number[][]): number[][] {
  const distinct = new Map(candidates.map((terms) => [termsKey(terms), terms]));
  return [...distinct.values()].sort((a, b) => a[0] - b[0] || sum(a) - sum(b));
}

/** Each candidate is a number of terms for every source. */
export function candidatesOf({ selfTerms, inputTerms, inputs }: ModelSpace): number[][] {
  const forInputs = (count: number) => new Array<number>(inputs).fill(count);
  return inNestingOrder(selfTerms.flatMap((self) => inputTerms.map((count) => [self, ...forInputs(count)])));
}

/** The two sides of the question whether a source has a response. The first is empty if it is not allowed one. */
export function sidesOf(space: ModelSpace, source: number): { with: number[][]; without: number[][] } {
  const candidates = candidatesOf(space);
  return {
    with: candidates.filter((terms) => terms[source] > 0),
    without: inNestingOrder(candidates.map((terms) => terms.with(source, 0))),
  };
}

/** The candidates with no response to any input. */
export function selfOnlyCandidates(space: ModelSpace): number[][] {
  return candidatesOf({ ...space, inputTerms: [0] });
}

export function countParameters(space: ModelSpace, terms: number[]): number {
  const { decayRange, sharedDecay } = space;
  const responses = terms.filter((count) => count > 0).length;
  const decays = decayRange[0] === decayRange[1] ? 0 : sharedDecay ? Math.min(1, responses) : responses;
  return backgroundParameters(space) + sum(terms) + decays;
}

/** Minus half the AIC, but for a constant: the model to choose has the highest. */
export function aicScore(space: ModelSpace, { terms, logRatio }: Pick<LinearFit, "terms" | "logRatio">): number {
  return logRatio - countParameters(space, terms);
}

export function chooseAmong(space: ModelSpace, candidates: number[][], fits: LinearFit[]): LinearFit {
  const keys = new Set(candidates.map(termsKey));
  return highest(fits.filter(({ terms }) => keys.has(termsKey(terms))), (fit) => aicScore(space, fit));
}
