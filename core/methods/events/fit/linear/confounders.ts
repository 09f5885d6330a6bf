import { type Observations, observedImpulses, observedTime, pooledTimes } from "../../model/impulses.ts";
import { backgroundParameters, type Cycle, waveLengths } from "../../model/linear/background.ts";
import { calendarCycles, findCycles } from "../periodogram.ts";
import { rateProfileOf } from "../rate-profile.ts";
import { findSilences } from "../silences.ts";
import { highest } from "./fit-form.ts";
import { constantRateLogLikelihood } from "./likelihood.ts";
import { fitBackground, type LinearProblem } from "./term-search.ts";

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

export interface ClockFacts {
  unit?: string;
  /** Of rounded times. */
  step?: number;
}

/** Minus half the AIC of the model with no response. */
function backgroundScore(problem: LinearProblem): number {
  const { observations, space } = problem, count = observedImpulses(observations.sources[0], observations).times.length;
  const parameters = backgroundParameters(space) + 2 * (observations.intervals?.length ?? 1);
  return constantRateLogLikelihood(count, observedTime(observations)) + fitBackground(problem).logRatio - parameters;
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
    score: backgroundScore({ observations: together, space: { ...space, trend } }),
  }));
  return {
    cause: "trend",
    problem: { observations, space: { ...space, trend: highest(scores, ({ score }) => score).trend } },
  };
}

function withCycles({ observations, space }: LinearProblem, { unit, step = 0 }: ClockFacts): Confounder {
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

function withoutSilences({ observations, space }: LinearProblem): Confounder {
  const { silences, intervals } = findSilences(observations);
  if (silences.length === 0) return { cause: "gaps" };
  return { cause: "gaps", silences, problem: { observations: { ...observations, intervals }, space } };
}

/**
 * What to test a response against, in order. In repeated trials that is the stimulus alone. Otherwise it is a trend,
 * cycles and shared silences, best first by the AIC of the first series' background, each added to those before.
 */
export function confoundersOf(problem: LinearProblem, clock: ClockFacts): Confounder[] {
  const { observations, space } = problem;
  if ((observations.trialCount ?? 1) > 1) {
    const profile = space.profile ? undefined : rateProfileOf(observations);
    return [{ cause: "stimulus", problem: profile && { observations, space: { ...space, profile } } }];
  }
  const scored = (confounder: Confounder) => ({
    confounder,
    score: confounder.problem ? backgroundScore(confounder.problem) : -Infinity,
  });
  const ranked = [withTrend, withCycles, withoutSilences].map((add) => ({ add, ...scored(add(problem, clock)) }))
    .sort((a, b) => a.score === b.score ? 0 : b.score - a.score);
  let current = problem, currentScore = backgroundScore(problem);
  return ranked.map(({ add, ...alone }) => {
    const { confounder, score } = current === problem ? alone : scored(add(current, clock));
    if (!(score > currentScore)) return { cause: confounder.cause };
    [current, currentScore] = [confounder.problem!, score];
    return confounder;
  });
}
