import type { Futility } from "../../../analysis/analysis.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import type { Events } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { canReject } from "../../../inference/monte-carlo-test.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Cost } from "../../../tasks/cost.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { candidatesOf, countParameters, type ModelSpace } from "../fit/linear/candidates.ts";
import { MAX_TREND } from "../fit/linear/confounders.ts";
import { defaultDecayRange, lagsAfter } from "../fit/linear/decay-range.ts";
import type { DecayRange } from "../fit/linear/decay-search.ts";
import type { FittedSeries, SeriesPlan } from "../fit/linear/fit-series.ts";
import type { TestEffort } from "../fit/linear/response-test.ts";
import { rateProfileOf } from "../fit/rate-profile.ts";
import { findTimeGrid, type TimeGrid } from "../fit/time-grid.ts";
import { type Observations, observationsOf, observedImpulses, observedTime } from "../model/impulses.ts";
import { backgroundParameters, type BackgroundTerms, type Cycle } from "../model/linear/background.ts";
import { quoted } from "../report/names.ts";
import type { IntensityParams } from "./params.ts";
import { checkInput, checkOutput, haveSameTimes, tieWarnings } from "./series-checks.ts";

/** A fit follows every wave of a cycle that dips below zero, so their number is limited. */
const MAX_WAVES = 1e6;

export function checkDecayRange([low, high]: DecayRange, duration: number): DecayRange {
  if (low > high) {
    throw new InputError(`The decay range is [${low}, ${high}]: give the smaller decay first.`, "decayRange");
  }
  if (low * duration < 1e-4 || high * duration > 1e15) {
    const limits = [1e-4, 1e15].map((limit) => formatNumber(limit / duration)).join(" and ");
    throw new InputError(
      `The decay range is [${low}, ${high}], but over this period it must lie between ${limits}.`,
      "decayRange",
    );
  }
  return [low, high];
}

/** A simulation costs in proportion to the length of the series. */
function effortOf(size: number, { bootstrap, alpha }: IntensityParams): TestEffort {
  if (bootstrap !== undefined) return { simulations: bootstrap, maxSimulations: bootstrap, alpha };
  const affordable = size <= 3000 ? 199 : size <= 15_000 ? 99 : size <= 100_000 ? 39 : 19;
  const simulations = Math.max(affordable, Math.ceil(1 / alpha - 1e-9) - 1);
  return { simulations, maxSimulations: (size <= 1000 ? 10 : 4) * (simulations + 1) - 1, alpha };
}

/** Refuses a cycle that the times cannot show, and leaves out such harmonics. */
export function planCycles(
  observations: Observations,
  { cycles, harmonics }: Pick<IntensityParams, "cycles" | "harmonics">,
  unit?: string,
): { cycles?: Cycle[]; warnings: string[] } {
  if (cycles.length === 0) return { warnings: [] };
  const { period, sources, trialCount = 1 } = observations, span = period[1] - period[0], warnings: string[] = [];
  const step = findTimeGrid(sources[0], 0)?.step ?? 0, inWords = (time: number) => formatQuantity(time, unit);
  const planned = [...new Set(cycles)].map((length) => {
    const refuse = (fault: string) => new InputError(`The cycle of ${inWords(length)} ${fault}.`, "cycles");
    if (length > span) throw refuse(`is longer than the period, ${inWords(span)}. Use a trend for so slow a change`);
    const most = Math.ceil(length / (2 * step) - 0.01) - 1;
    if (most < 1) {
      throw refuse(
        `cannot be seen in times that are rounded to steps of ${inWords(step)}: a cycle must be longer than two steps`,
      );
    }
    if (trialCount * span * harmonics / length > MAX_WAVES) {
      throw refuse(
        `would repeat ${formatNumber(Math.round(trialCount * span / length))} times. Check that it is in the unit of ` +
          "the times",
      );
    }
    if (most < harmonics) {
      warnings.push(
        `The cycle of ${inWords(length)} has only ${plural(most, "harmonic")}: the times are too coarse for more.`,
      );
    }
    return { length, harmonics: Math.min(most, harmonics) };
  });
  return { cycles: planned, warnings };
}

function spaceOf(
  observations: Observations,
  background: BackgroundTerms,
  count: number,
  params: IntensityParams,
  grid?: TimeGrid,
): { space: ModelSpace; maxTerms: number } {
  const { selfTerms, inputTerms, sharedDecay } = params, inputs = observations.sources.length - 1;
  if (inputs === 0 && inputTerms) {
    throw new InputError(`The input terms are set to ${inputTerms}, but no input series was given.`, "inputTerms");
  }
  const decayRange = params.decayRange
    ? checkDecayRange(params.decayRange, observations.period[1] - observations.period[0])
    : defaultDecayRange(observations, params.correctRounding ? grid?.step : undefined);
  for (let maxTerms = params.maxTerms;; maxTerms--) {
    const choices = (given?: number) => given === undefined ? [...Array(maxTerms + 1).keys()] : [given];
    const terms = { selfTerms: choices(selfTerms), inputTerms: inputs > 0 ? choices(inputTerms) : [0] };
    const space = { ...terms, ...background, inputs, decayRange, sharedDecay };
    const isSearch = terms.selfTerms.length * terms.inputTerms.length > 1;
    // With a parameter to every two events AIC picks the largest model, whatever the truth.
    if (!isSearch || maxTerms === 1 || 2 * mostParameters(space) <= count) return { space, maxTerms };
  }
}

function mostParameters(space: ModelSpace): number {
  return countParameters(space, candidatesOf(space).at(-1)!);
}

/** Rounding to a step s adds about n N s² c / T to a likelihood ratio, for n events, N in all sources and a decay c. */
function finestHarmfulStep(observations: Observations, { decayRange: [, decay] }: ModelSpace): number {
  const { sources } = observations, pairs = sources[0].times.length * sum(sources.map(({ times }) => times.length));
  return Math.sqrt(0.1 * observedTime(observations) / (pairs * decay));
}

/** Whether a decay range that the user gave leaves a test nothing to see, as one in the wrong unit does. */
function outOfReach({ sources }: Observations, { decayRange }: IntensityParams): boolean[] {
  return sources.map((source) => decayRange !== undefined && !(lagsAfter(source, sources[0])[0] * decayRange[0] < 10));
}

/** @param field The request's field that holds the series to be explained. */
export function planSeries(events: Events, names: string[], params: IntensityParams, field = "dataset"): SeriesPlan {
  const { output, inputs, period, unit, origin, trialNames, periodEstimated } = events,
    { trend, explain, correctRounding } = params;
  const inputWarnings = inputs.flatMap((input, i) => checkInput(input, names[i + 1], period, unit));
  const observations = observationsOf(events), fitted = observedImpulses(observations.sources[0], observations);
  const count = fitted.times.length, { cycles, warnings: cycleWarnings } = planCycles(observations, params, unit);
  const warnings = [...checkOutput({ ...output, ...fitted }, names[0], field), ...inputWarnings, ...cycleWarnings];
  if (params.trialRate && !trialNames) {
    throw new InputError(
      "Allowing for the stimulus needs repeated trials: name the column that holds them.",
      "trialRate",
    );
  }
  const background = { trend, cycles, profile: params.trialRate ? rateProfileOf(observations) : undefined };
  const exact = spaceOf(observations, background, count, params);
  const grid = findTimeGrid(observations.sources[0], finestHarmfulStep(observations, exact.space));
  const { space, maxTerms } = grid ? spaceOf(observations, background, count, params, grid) : exact;
  if (mostParameters(space) > count) {
    throw new InputError(
      `${quoted(names[0])} is too short to fit: it has ${plural(count, "event")}, and the model has ` +
        `${mostParameters(space)} parameters. Use fewer terms, harmonics or inputs.`,
      params.selfTerms ? "selfTerms" : params.inputTerms ? "inputTerms" : field,
    );
  }
  const effort = effortOf(sum(observations.sources.map(({ times }) => times.length)), params),
    { simulations, alpha } = effort;
  if (!grid) warnings.push(...tieWarnings(output, names[0]));
  if (maxTerms < params.maxTerms) {
    warnings.push(
      `${quoted(names[0])} has only ${plural(count, "event")}, too few for ${params.maxTerms} terms in each ` +
        `response, so the search stops at ${maxTerms}.`,
    );
  }
  if (inputs.length > 0 && params.inputTerms === 0) {
    warnings.push("The input terms are set to 0, so the inputs are not used.");
  }
  if (simulations > 0 && !canReject(simulations, alpha)) {
    warnings.push(`With only ${plural(simulations, "simulation")} no p-value can be as low as ${alpha}: use more.`);
  }
  inputs.forEach((input, i) => {
    if (input.values || !haveSameTimes(input, output)) return;
    warnings.push(
      `The input ${quoted(names[i + 1])} has the very times of the series, so their responses cannot be told apart.`,
    );
  });
  const rows = { lines: output.lines, ids: output.ids }, isOutOfReach = outOfReach(observations, params);
  const labels = { names, rows, trialNames, unit, origin, periodEstimated };
  return { observations, space, ...labels, ...effort, grid, correctRounding, explain, isOutOfReach, warnings };
}

/** Why the tests of these plans could find nothing. */
export function linearFutility(plans: SeriesPlan[]): Futility | undefined {
  const [{ simulations, alpha, space: { decayRange: [low] }, unit }] = plans;
  if (simulations === 0) return undefined;
  const tooFew = tooFewSimulations(simulations, alpha);
  if (tooFew || !plans.every(({ isOutOfReach }) => isOutOfReach.every(Boolean))) {
    return tooFew && { ...tooFew, field: "bootstrap" };
  }
  const message = `the slowest response in the decay range fades within ${formatQuantity(3 / low, unit)}, and no ` +
    "events are that close";
  return { message, field: "decayRange" };
}

/** The default number of simulations, unless a test went past it: given as a setting, it would not. */
export function resolvedSimulations(series: FittedSeries[]): { bootstrap?: number } {
  const { simulations } = series[0].plan;
  const counts = series.flatMap(({ effects }) => effects).flatMap(({ test, checks }) => [
    test?.simulated.length ?? 0,
    ...(checks?.tried ?? []).map((check) => check.simulations),
  ]);
  return counts.every((count) => count <= simulations) ? { bootstrap: simulations } : {};
}

/** @param tests How many responses are tested. */
export function linearCost({ observations, space, simulations, explain }: SeriesPlan, tests: number): Cost {
  const { sources, trialCount = 1, intervals } = observations, count = sources[0].times.length;
  const fixed = trialCount * (2 * (intervals?.length ?? 1) + (space.profile?.edges.length ?? 0));
  const knots = fixed + sum(sources.map(({ times }) => times.length));
  const design = 8 * knots * (3 + sources.length + sum(candidatesOf(space).at(-1)!)) +
    8 * count * (backgroundParameters(space) - 1);
  // The checks fit trends to all the series together, and take their periodogram.
  const checks = explain && simulations > 0 ? 8 * MAX_TREND * knots + Math.min(6e7, 5000 * knots) : 0;
  return {
    bytes: design + 40 * count + checks,
    bytesPerWorker: simulations > 0 ? 2 * design + 24 * count : design,
    simulations: tests * simulations,
    reduce: "fewer terms, fewer simulations or a shorter series",
  };
}
