import type { Events } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { candidatesOf, countParameters, type ModelSpace } from "../fit/linear/candidates.ts";
import type { DecayRange } from "../fit/linear/decay-search.ts";
import { impulsesOf, type Observations, shortGap } from "../model/impulses.ts";
import type { SeriesPlan } from "../fit/linear/fit-series.ts";
import { findTimeGrid } from "../fit/time-grid.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Cost } from "../../../tasks/cost.ts";
import type { IntensityParams } from "./params.ts";
import { quoted } from "../report/names.ts";
import { checkInput, checkOutput, haveSameTimes, resolutionWarnings } from "./series-checks.ts";

function defaultDecayRange(times: Float64Array, duration: number): DecayRange {
  const low = 20 / duration, high = 1 / shortGap(times, 0.05);
  // In a short, even series the two limits meet or cross.
  return [Math.min(low, high / 2), high];
}

function checkDecayRange([low, high]: DecayRange, duration: number): DecayRange {
  if (low > high) {
    throw new InputError(`decayRange is [${low}, ${high}]: give the smaller decay first.`, "decayRange");
  }
  if (low * duration < 1e-4 || high * duration > 1e15) {
    const limits = [1e-4, 1e15].map((limit) => formatNumber(limit / duration)).join(" and ");
    throw new InputError(
      `decayRange is [${low}, ${high}], but over this period it must lie between ${limits}.`,
      "decayRange",
    );
  }
  return [low, high];
}

/** A simulation costs in proportion to the length of the series. */
function defaultSimulations(size: number, alpha: number): number {
  const affordable = size <= 3000 ? 199 : size <= 15_000 ? 99 : size <= 100_000 ? 39 : 19;
  return Math.max(affordable, Math.ceil(1 / alpha - 1e-9) - 1);
}

function spaceOf({ output, inputs, period }: Events, params: IntensityParams): { space: ModelSpace; maxTerms: number } {
  const { selfTerms, inputTerms, sharedDecay, trend } = params, duration = period[1] - period[0];
  if (inputs.length === 0 && inputTerms) {
    throw new InputError(`inputTerms is ${inputTerms}, but no input series was given.`, "inputTerms");
  }
  const decayRange = params.decayRange
    ? checkDecayRange(params.decayRange, duration)
    : defaultDecayRange(output.times, duration);
  for (let maxTerms = params.maxTerms;; maxTerms--) {
    const choices = (given?: number) => given === undefined ? [...Array(maxTerms + 1).keys()] : [given];
    const terms = { selfTerms: choices(selfTerms), inputTerms: inputs.length > 0 ? choices(inputTerms) : [0] };
    const space = { ...terms, inputs: inputs.length, decayRange, sharedDecay, trend };
    const isSearch = terms.selfTerms.length * terms.inputTerms.length > 1;
    // With a parameter to every two events AIC picks the largest model, whatever the truth.
    if (!isSearch || maxTerms === 1 || 2 * mostParameters(space) <= output.times.length) return { space, maxTerms };
  }
}

function mostParameters(space: ModelSpace): number {
  return countParameters(space, candidatesOf(space).at(-1)!);
}

/** Rounding to a step s adds about n N s² c / T to a likelihood ratio, for n events, N in all sources and a decay c. */
function finestHarmfulStep({ sources, period }: Observations, { decayRange: [, decay] }: ModelSpace): number {
  const pairs = sources[0].times.length * sum(sources.map(({ times }) => times.length));
  return Math.sqrt(0.1 * (period[1] - period[0]) / (pairs * decay));
}

/** @param field The request's field that holds the series to be explained. */
export function planSeries(events: Events, names: string[], params: IntensityParams, field = "dataset"): SeriesPlan {
  const { output, inputs, period, unit, origin } = events, { alpha } = params, count = output.times.length;
  const warnings = [
    ...checkOutput(output, names[0], field),
    ...inputs.flatMap((input, i) => checkInput(input, names[i + 1], period, unit)),
  ];
  const { space, maxTerms } = spaceOf(events, params);
  if (mostParameters(space) > count) {
    throw new InputError(
      `${quoted(names[0])} is too short to fit: it has ${plural(count, "event")}, and the model has ` +
        `${mostParameters(space)} parameters. Use fewer terms or fewer inputs.`,
      params.selfTerms ? "selfTerms" : params.inputTerms ? "inputTerms" : field,
    );
  }
  const sources = [{ times: output.times }, ...inputs.map(impulsesOf)];
  const simulations = params.bootstrap ?? defaultSimulations(sum(sources.map(({ times }) => times.length)), alpha);
  const observations = { period, sources }, grid = findTimeGrid(output, finestHarmfulStep(observations, space));
  warnings.push(...resolutionWarnings(output, names[0], grid, unit));
  if (maxTerms < params.maxTerms) {
    warnings.push(
      `${quoted(names[0])} has only ${
        plural(count, "event")
      }, too few for ${params.maxTerms} terms in each response, ` +
        `so the search stops at ${maxTerms}.`,
    );
  }
  if (inputs.length > 0 && params.inputTerms === 0) warnings.push("inputTerms is 0, so the inputs are not used.");
  if (simulations > 0 && 1 / (simulations + 1) > alpha) {
    warnings.push(`With only ${plural(simulations, "simulation")} no p-value can be as low as ${alpha}: use more.`);
  }
  inputs.forEach((input, i) => {
    if (input.values || !haveSameTimes(input, output)) return;
    warnings.push(
      `The input ${quoted(names[i + 1])} has the very times of the series, so their responses cannot be told apart.`,
    );
  });
  return { observations, space, names, unit, origin, grid, simulations, alpha, warnings };
}

/** @param tests How many responses are tested. */
export function linearCost({ observations: { sources }, space, simulations }: SeriesPlan, tests: number): Cost {
  const knots = sum(sources.map(({ times }) => times.length)), count = sources[0].times.length;
  const design = 8 * knots * (3 + sources.length + sum(candidatesOf(space).at(-1)!));
  return {
    bytes: design + 40 * count,
    bytesPerWorker: simulations > 0 ? 2 * design + 24 * count : design,
    simulations: tests * simulations,
    reduce: "fewer terms, fewer simulations or a shorter series",
  };
}
