import { observedIntervals, sharedIntervals } from "../../../../data/time/observed.ts";
import { keepImpulses, type Observations, observedImpulses } from "../../model/impulses.ts";
import { coarseDecayGrid, DecayProfile, NEARLY_FINAL, peaksOf } from "./decay-search.ts";
import { LinearDesign } from "./design.ts";
import { COARSE_SCANNING, FINAL, type LinearFit, RANKING, scanDecays } from "./fit-form.ts";
import type { LinearProblem } from "./candidates.ts";

/** The pilot is one in so many of the trials, or that share of the period in so many pieces. */
const SHARE = 12, PIECES = 40;
/** A pilot's peak is decisive with this log-likelihood ratio, twice that of any other peak. */
const DECISIVE = 50;

/** A fair sample of a long record, and the slowest decay that it shows truly. */
function pilotOf(observations: Observations): { pilot: Observations; slowest: number } {
  const { period, sources, trialCount = 1 } = observations;
  if (trialCount >= 5 * SHARE) {
    const kept = sources.map((source) => keepImpulses(source, (_, trial) => trial % SHARE === 0))
      .map((source) => ({ ...source, trials: source.trials!.map((trial) => trial / SHARE) }));
    return { pilot: { ...observations, sources: kept, trialCount: Math.ceil(trialCount / SHARE) }, slowest: 0 };
  }
  const stride = (period[1] - period[0]) / PIECES, length = stride / SHARE;
  const pieces = Array.from(
    { length: PIECES },
    (_, i): [number, number] => [period[0] + i * stride, period[0] + i * stride + length],
  );
  const intervals = sharedIntervals(observedIntervals(observations), pieces), scale = 1 / stride;
  const kept = sources.map((source) =>
    keepImpulses(source, (time) => {
      const place = (time - period[0]) * scale;
      return (place - Math.floor(place)) * SHARE <= 1;
    })
  );
  return { pilot: { ...observations, intervals, sources: kept }, slowest: 20 / length };
}

/** The pilot's fit, where it leaves no doubt about which peak is the highest. */
function pilotFit({ observations, space }: LinearProblem, terms: number[]): LinearFit | undefined {
  const { pilot, slowest } = pilotOf(observations);
  if (pilot.intervals?.length === 0 || observedImpulses(pilot.sources[0], pilot).times.length < 500) return undefined;
  const design = new LinearDesign(pilot, space);
  const scan = scanDecays(design, [terms], coarseDecayGrid(space.decayRange), COARSE_SCANNING).flat();
  const [top, next] = peaksOf(scan);
  if (top.height < Math.max(DECISIVE, 2 * (next?.height ?? 0)) || top.bracket[1].decays[0] < slowest) return undefined;
  return new DecayProfile(design, RANKING).refineScan(scan);
}

/**
 * A model of one term for each response, fitted to a long series in few passes over it: from a pilot's fit where that
 * is decisive, and else from a coarse grid of decays.
 */
export function fitLongSeries(problem: LinearProblem, design: LinearDesign, terms: number[]): LinearFit {
  const { decayRange } = problem.space, profile = new DecayProfile(design, FINAL);
  const start = design.background.size === 1 ? pilotFit(problem, terms) : undefined;
  if (start) return profile.climb(start, decayRange, NEARLY_FINAL);
  return profile.refineCoarseScan(scanDecays(design, [terms], coarseDecayGrid(decayRange), COARSE_SCANNING).flat());
}
