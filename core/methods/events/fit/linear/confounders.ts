import { highest } from "../../../../numeric/summaries.ts";
import { type Observations, observedImpulses, observedTime, pooledTimes } from "../../model/impulses.ts";
import { backgroundParameters, type Cycle, waveLengths } from "../../model/linear/background.ts";
import { calendarCycles, findCycles } from "../periodogram.ts";
import { rateProfileOf } from "../rate-profile.ts";
import { findSilences } from "../silences.ts";
import { SCANNING } from "./fit-form.ts";
import { constantRateLogLikelihood } from "./likelihood.ts";
import { fitBackground } from "./term-search.ts";
import type { LinearProblem } from "./candidates.ts";

export const MAX_TREND = 10;

export type ConfounderName = "trend" | "cycle" | "gaps" | "stimulus";

/** Something that moves several series, or one over time, and so imitates a response. */
export interface Confounder {
  cause: ConfounderName;
  /** Allows for it and for those before it. Undefined where the series shows no sign of it. */
  problem?: LinearProblem;
  /** For gaps: what was left out. */
  silences?: [number, number][];
}

export interface ConfounderSetting {
  unit?: string;
  /** Of rounded times. */
  step?: number;
  /**
   * In testing a self-response, its gain in AIC. Bursts leave silences of their own, and taking those out takes the
   * evidence with them. So silences count only if they account for the series better than the response does.
   */
  burstGain?: number;
}

/** Minus half the AIC of the model with no response. */
function backgroundScore(problem: LinearProblem): number {
  const { observations, space } = problem, count = observedImpulses(observations.sources[0], observations).times.length;
  const parameters = backgroundParameters(space) + 2 * (observations.intervals?.length ?? 1);
  return constantRateLogLikelihood(count, observedTime(observations)) +
    fitBackground(problem, undefined, SCANNING).logRatio - parameters;
}

/** What is shared shows best in all the series together, so they choose the form of a background. */
function pooled(observations: Observations): Observations {
  return { ...observations, sources: [{ times: pooledTimes(observations) }] };
}

function withTrend({ observations, space }: LinearProblem): Confounder {
  const together = pooled(observations), degrees = [];
  for (let trend = space.trend + 1; trend <= MAX_TREND; trend++) degrees.push(trend);
  if (degrees.length === 0) return { cause: "trend" };
  const scores = degrees.map((trend) => ({
    trend,
    score: backgroundScore({ observations: together, space: { ...space, trend, cycles: undefined } }),
  }));
  const { trend } = highest(scores, ({ score }) => score), [low, high] = space.decayRange;
  // A response as slow as the trend's bends would take up the noise that the trend has followed, and seem strong.
  const slowest = Math.min(high, Math.max(low, 20 * trend / (observations.period[1] - observations.period[0])));
  return { cause: "trend", problem: { observations, space: { ...space, trend, decayRange: [slowest, high] } } };
}

function withCycles({ observations, space }: LinearProblem, { unit, step = 0 }: ConfounderSetting): Confounder {
  const given = space.cycles ?? [], likely = [...given.map(({ length }) => length), ...calendarCycles(unit)];
  const found = findCycles(pooledTimes(observations), observations, likely, 2.01 * step);
  const isSame = (a: Cycle) => (b: Cycle) => Math.abs(a.length / b.length - 1) < 1e-9;
  const cycles = [
    ...given.map((cycle) => ({
      ...cycle,
      harmonics: Math.max(cycle.harmonics, found.find(isSame(cycle))?.harmonics ?? 0),
    })),
    ...found.filter((cycle) => !given.some(isSame(cycle))),
  ];
  const isNew = waveLengths(cycles).length > waveLengths(given).length;
  return { cause: "cycle", problem: isNew ? { observations, space: { ...space, cycles } } : undefined };
}

function withoutSilences(given: LinearProblem, { burstGain = -Infinity }: ConfounderSetting): Confounder {
  const { observations, space } = given, { silences, intervals } = findSilences(observations);
  if (silences.length === 0) return { cause: "gaps" };
  const problem = { observations: { ...observations, intervals }, space };
  // Each silence is charged for having been picked out of all the gaps between events.
  const charge = silences.length * (Math.log(observations.sources[0].times.length) - 2);
  const gain = () => 2 * (backgroundScore(problem) - backgroundScore(given) - charge);
  return burstGain > 0 && gain() < burstGain ? { cause: "gaps" } : { cause: "gaps", silences, problem };
}

/**
 * What to test a response against, in order. In repeated trials that is the stimulus alone. Otherwise it is a trend,
 * cycles and shared silences, best first by the AIC of the first series' background, each added to those before.
 */
export function confoundersOf(problem: LinearProblem, setting: ConfounderSetting): Confounder[] {
  const { observations, space } = problem;
  if ((observations.trialCount ?? 1) > 1) {
    const profile = space.profile ? undefined : rateProfileOf(observations);
    return [{ cause: "stimulus", problem: profile && { observations, space: { ...space, profile } } }];
  }
  const scored = (confounder: Confounder) => ({
    confounder,
    score: confounder.problem ? backgroundScore(confounder.problem) : -Infinity,
  });
  const ranked = [withTrend, withCycles, withoutSilences].map((add) => ({ add, ...scored(add(problem, setting)) }))
    .sort((a, b) => a.score === b.score ? 0 : b.score - a.score);
  let current = problem, currentScore = backgroundScore(problem);
  return ranked.map(({ add, ...alone }) => {
    const { confounder, score } = current === problem ? alone : scored(add(current, setting));
    if (!(score > currentScore)) return { cause: confounder.cause };
    [current, currentScore] = [confounder.problem!, score];
    return confounder;
  });
}
