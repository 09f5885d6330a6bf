import { adjustPValues } from "../../../../inference/false-discovery.ts";
import { canReject } from "../../../../inference/monte-carlo-test.ts";
import { sum } from "../../../../numeric/summaries.ts";
import type { Context } from "../../../../tasks/context.ts";
import type { Observations } from "../../model/impulses.ts";
import { type Confounder, type ConfounderName, confoundersOf } from "../linear/confounders.ts";
import type { LinearProblem } from "../linear/candidates.ts";
import type { TimeGrid } from "../time-grid.ts";
import { type AnyResponse, decaysByRatio, testAnyResponse } from "./any-response.ts";
import { mergeSeries, pooledImpulses } from "./merged-series.ts";
import {
  beyondStimulus,
  fitNetworkAt,
  type NetworkFit,
  type NetworkProblem,
  type OutputFit,
  searchNetwork,
} from "./network-fit.ts";

export interface LinkSearch {
  /** Each source is a series. */
  observations: Observations;
  grid?: TimeGrid;
  decayRange: [number, number];
  simulations: number;
  alpha: number;
  unit?: string;
}

/** The response of one series to another, or to itself. */
export interface Link {
  from: number;
  to: number;
  mass: number;
  massError: number;
  pValue: number;
  /** For the false discovery rate, among the pairs of different series. */
  adjustedPValue: number;
  isFound: boolean;
  explainedBy?: ConfounderName;
  /** In the last check that it went through. */
  checkedMass?: number;
}

export interface FoundNetwork extends NetworkFit {
  /** For every pair, by source and then by output. */
  pairs: Link[];
  anyResponse?: AnyResponse;
  /** Whether there is any response, and so a decay to speak of. */
  hasResponse: boolean;
  /** Whether the decay is the one found beside the confounders, since they had set the first. */
  isDecayMoved: boolean;
  /** The checks that were made, in order. One without a problem found nothing to allow for. */
  checks: Confounder[];
}

type Responses = (Pick<OutputFit, "masses" | "pValues"> & Partial<OutputFit> | undefined)[];

/** Whether a link was found, and survived whatever checks were made. */
export function stands({ isFound, explainedBy }: Link): boolean {
  return isFound && !explainedBy;
}

function pairsOf(outputs: Responses, alpha: number): Link[] {
  const pairs = outputs.flatMap((_, from) =>
    outputs.map((fit, to) => ({
      from,
      to,
      mass: fit?.masses[from] ?? NaN,
      massError: fit?.massErrors?.[from] ?? NaN,
      pValue: fit?.pValues[from] ?? NaN,
    }))
  );
  const adjusted = adjustPValues(pairs.map(({ from, to, pValue }) => from === to ? NaN : pValue));
  return pairs.map((pair, i) => ({ ...pair, adjustedPValue: adjusted[i], isFound: adjusted[i] <= alpha }));
}

/** Whether some response stands out even by Bonferroni's bound over every pair and every decay. */
function fixesDecay({ outputs }: NetworkFit, { decayRange, alpha }: LinkSearch): boolean {
  const pValues = outputs.flatMap((fit) => fit?.pValues ?? []),
    tests = pValues.length * decaysByRatio(decayRange, 3).length;
  return pValues.some((pValue) => pValue * tests <= alpha);
}

/** In repeated trials, the stimulus. Otherwise the backgrounds that all the events together call for, best first. */
function confoundersIn({ observations, decayRange, grid, unit }: LinkSearch): Confounder[] {
  const space = { selfTerms: [0], inputTerms: [0], inputs: 0, decayRange, sharedDecay: true, trend: 0 };
  const pooled = { ...observations, sources: [pooledImpulses(observations)] };
  return confoundersOf({ observations: pooled, space }, { unit, step: grid?.step }).map((
    { problem, ...confounder },
  ) => ({
    ...confounder,
    problem: problem && { ...problem, observations: { ...problem.observations, sources: observations.sources } },
  }));
}

function networkProblem({ observations, space }: LinearProblem, grid?: TimeGrid): NetworkProblem {
  return { merged: mergeSeries(observations, grid), background: space };
}

/** In the units of `evidenceIn`: responses so clear, if they stay beside the confounders, did set the decay. */
const AMPLE_EVIDENCE = 200;

/** How far the p-values are, all together, below what chance gives. */
function evidenceIn({ outputs }: NetworkFit): number {
  return sum(outputs.flatMap((fit) => fit?.pValues ?? []).map((pValue) => -Math.log(Math.max(pValue, 1e-300)) - 1));
}

/** A trend rules out the slowest decays, at which it and the responses could stand in for each other. */
function refit(beside: LinearProblem, decay: number, { grid }: LinkSearch, context: Context): Promise<NetworkFit> {
  return fitNetworkAt(networkProblem(beside, grid), Math.max(decay, beside.space.decayRange[0]), context);
}

/**
 * The fit with every confounder allowed for. A drift or a cycle can take the network's one decay for itself, and hide
 * every quicker link. So the decay moves to a faster one, if the likelihood has a peak there with a clear response.
 */
async function fitBeside(beside: LinearProblem, plain: NetworkFit, search: LinkSearch, context: Context) {
  const problem = networkProblem(beside, search.grid), atSameDecay = await refit(beside, plain.decay, search, context);
  const low = Math.max(1.5 * plain.decay, beside.space.decayRange[0]), high = search.decayRange[1];
  const isClear = evidenceIn(atSameDecay) > Math.max(AMPLE_EVIDENCE, 0.8 * evidenceIn(plain));
  const faster = low >= high || isClear ? undefined : await searchNetwork(problem, [low, high], context, true);
  const isMoved = faster !== undefined && faster.decay > 1.01 * low && fixesDecay(faster, search);
  return { ...isMoved ? faster : atSameDecay, isMoved };
}

/** Tests the links found against each confounder in turn, for as long as any stands. Returns those that were tried. */
async function retest(
  pairs: Link[],
  confounders: Confounder[],
  alpha: number,
  fitAllowing: (confounder: Confounder) => Promise<Responses | undefined>,
) {
  const checks: Confounder[] = [];
  for (const confounder of confounders) {
    if (!pairs.some(stands)) break;
    checks.push(confounder);
    const outputs = await fitAllowing(confounder);
    for (const [i, again] of (outputs ? pairsOf(outputs, alpha) : []).entries()) {
      if (!stands(pairs[i])) continue;
      pairs[i].checkedMass = again.mass;
      if (!(again.isFound && again.mass * pairs[i].mass > 0)) pairs[i].explainedBy = confounder.cause;
    }
  }
  return checks;
}

/** Fits the network and finds its links. With `explain`, those found are tested again against what imitates links. */
export async function findLinks(search: LinkSearch, explain: boolean, context: Context): Promise<FoundNetwork> {
  const { observations, grid, decayRange, simulations, alpha } = search;
  const plain: NetworkProblem = { merged: mergeSeries(observations, grid), background: { trend: 0 } };
  context.allot(0.2);
  const anyResponse = canReject(simulations, alpha)
    ? await testAnyResponse(plain.merged, decayRange, { simulations, alpha }, context)
    : undefined;
  context.allot(explain ? 0.4 : 0.8);
  let fit = await searchNetwork(plain, decayRange, context);
  const hasResponse = anyResponse ? anyResponse.pValue <= alpha : fixesDecay(fit, search);
  if (anyResponse && hasResponse && !fixesDecay(fit, search)) {
    // The noise of many empty pairs can outweigh a lone response, and draw the decay away from it.
    const atClearest = await fitNetworkAt(plain, anyResponse.decay, context);
    if (fixesDecay(atClearest, search)) fit = atClearest;
  }
  const confounders = explain && hasResponse ? confoundersIn(search) : [],
    fullest = confounders.findLast(({ problem }) => problem);
  context.allot(0.3);
  const beside = fullest &&
    await fitBeside(fullest.problem!, fit, search, context.step("Allowing for the background"));
  const isDecayMoved = beside?.isMoved ?? false;
  context.allot(0.1);
  if (isDecayMoved) fit = await fitNetworkAt(plain, beside!.decay, context);
  const pairs = pairsOf(fit.outputs, alpha).map((pair) => ({ ...pair, isFound: hasResponse && pair.isFound }));
  const checks = await retest(pairs, confounders, alpha, async (confounder) => {
    const { cause, problem } = confounder,
      step = context.step(`Checking for ${cause === "gaps" ? cause : `a ${cause}`}`);
    if (cause === "stimulus") return await beyondStimulus(plain, fit, step);
    if (confounder === fullest) return beside!.outputs;
    return problem && (await refit(problem, fit.decay, search, step)).outputs;
  });
  return { ...fit, pairs, anyResponse, hasResponse, checks, isDecayMoved };
}

/**
 * How many times larger each generation of events is than the last, through the self-responses and the links found.
 * Inhibition counts as none. It is the spectral radius of their matrix, by the power method.
 */
export function spectralRadius({ pairs, outputs }: FoundNetwork): number {
  const excitatory = pairs.filter(({ from, to, mass, isFound }) => mass > 0 && (isFound || from === to)), rounds = 2000;
  let vector = new Float64Array(outputs.length).fill(1), growth = 1;
  for (let round = 0; round < rounds; round++) {
    // Adding the identity keeps a loop of series from making the vector go round for ever.
    const next = vector.slice();
    for (const { from, to, mass } of excitatory) next[to] += mass * vector[from];
    growth = Math.max(...next);
    vector = next.map((entry) => entry / growth + 1e-200);
  }
  return growth - 1;
}
