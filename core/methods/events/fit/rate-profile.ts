import { evenSteps } from "../../../numeric/summaries.ts";
import { type Observations, observedBefore, pooledTimes } from "../model/impulses.ts";
import type { RateProfile } from "../model/linear/background.ts";

/** In log-likelihood, for each step: its level and its place. */
const PENALTY = 3;
const CANDIDATES = 200;

/** Places for edges: even ones, and more where the events are dense. None is meant to fall on an event. */
function candidateEdges(times: Float64Array, [start, end]: [number, number]): Float64Array {
  const even = Array.from({ length: CANDIDATES }, (_, i) => start + (end - start) * (i + Math.SQRT1_2) / CANDIDATES);
  const between = Array.from(
    evenSteps(1, times.length - 1, Math.min(CANDIDATES, Math.ceil(times.length / 5))),
    Math.round,
  )
    .filter((i) => times[i] > times[i - 1]).map((i) => (times[i - 1] + times[i]) / 2);
  return Float64Array.from(new Set([start, ...even, ...between, end])).sort();
}

/**
 * The first series' rate over the time within a trial, as a share of its mean less 1. It is the step function of
 * highest penalised likelihood, found by dynamic programming, so it can follow a sharp onset. Undefined if it is flat.
 */
export function rateProfileOf(observations: Observations): RateProfile | undefined {
  const times = pooledTimes({ ...observations, sources: observations.sources.slice(0, 1) });
  const edges = candidateEdges(times, observations.period),
    exposure = observedBefore(observations, edges),
    last = edges.length - 1;
  let passed = 0;
  const counts = edges.map((edge, i) => {
    while (passed < times.length && (times[passed] < edge || i === last)) passed++;
    return passed;
  });
  const rateOf = (from: number, to: number) => (counts[to] - counts[from]) / (exposure[to] - exposure[from]);
  const scores = new Float64Array(edges.length).fill(-Infinity, 1), previous = new Int32Array(edges.length);
  for (let to = 1; to <= last; to++) {
    for (let from = 0; from < to && exposure[from] < exposure[to]; from++) {
      const count = counts[to] - counts[from];
      const score = scores[from] + (count > 0 ? count * Math.log(rateOf(from, to) / rateOf(0, last)) : 0) - PENALTY;
      if (score > scores[to] + 1e-9) [scores[to], previous[to]] = [score, from];
    }
  }
  const profile: RateProfile = { edges: [], levels: [] };
  for (let to = last; to > 0; to = previous[to]) {
    profile.levels.unshift(rateOf(previous[to], to) / rateOf(0, last) - 1);
    if (previous[to] > 0) profile.edges.unshift(edges[previous[to]]);
  }
  return profile.edges.length > 0 ? profile : undefined;
}
