import { observedIntervals } from "../../../data/time/observed.ts";
import type { Random } from "../../../numeric/random.ts";
import { evenSteps, mean, sum } from "../../../numeric/summaries.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";
import {
  type ConditionalIntensity,
  type EventFamily,
  type EventRecord,
  findEventFamily,
  weighed,
} from "../model/event-family.ts";
import { type Impulses, keepImpulses, observedImpulses, observedTime } from "../model/impulses.ts";
import { drawFrom } from "../model/thinning.ts";
import { mergeSources } from "../model/timeline.ts";
import { followHistory, traceOver } from "../model/trace.ts";

/** A fitted model of any family, and the record that it is to continue. */
export interface Forecaster<Space, Model> {
  family: EventFamily<Space, Model>;
  record: EventRecord;
  space: Space;
  model: Model;
  /** Other models that the data might as well have come from. */
  plausibleModels(count: number, random: Random): Model[];
}

/** One simulated continuation. */
export interface Future {
  /** The events so far, at each of the forecast's times. */
  counts: number[];
  /** The greatest magnitude, or −∞. */
  largest: number;
  isCapped: boolean;
}

/** How a model that was fitted to the first part of the record did on the rest. */
export interface ForecastScore {
  split: number;
  events: number;
  /** In log-likelihood for each event, over the constant rate of the first part. */
  gain: number;
  /** The same over the constant rate of the rest, which nobody could have known. */
  gainOverHindsight: number;
}

export interface Forecast {
  times: Float64Array;
  /** The mean count at each time under the estimate itself. */
  expected: Float64Array;
  /** Under the plausible models, so that they spread as widely as the future may. */
  futures: Future[];
  /** The most events in one future, and the share of those under the estimate that came to it. */
  cap: number;
  cappedShare: number;
  score?: ForecastScore;
}

export const MAX_FUTURES = 4000;
const MIN_FUTURES = 200, FUTURES_PER_TASK = 20, STEPS = 50;
/** Events to simulate in each of the two sets of futures, and to pass over in following the history under each model. */
const WORK = 2e6;

/** The mean rate of a source in the observed time. */
export function meanRate(source: Impulses, record: EventRecord): number {
  return observedImpulses(source, record).times.length / observedTime(record);
}

/** The most events in one future: far more than a stable model gives, and few enough to be quick. */
export function futureCap(record: EventRecord, horizon: number): number {
  return Math.ceil(Math.max(10_000, 10 * horizon * meanRate(record.sources[0], record)));
}

/** Events at random, at the input's mean rate; or samples of its mean value, at its mean step. */
function inputDrawer(input: Impulses, record: EventRecord, [from, to]: [number, number]): (random: Random) => Impulses {
  const count = meanRate(input, record) * (to - from);
  if (!input.weights) {
    return (random) => ({
      times: new Float64Array(random.poisson(count)).map(() => from + (to - from) * random.uniform()).sort(),
    });
  }
  const times = new Float64Array(Math.floor(count)).map((_, i) => from + (i + 1) * (to - from) / count);
  const samples = { times, weights: new Float64Array(times.length).fill(mean(input.weights)) };
  return () => samples;
}

/** The intensity at the end of a record, made the beginning of what follows. */
function intensityAfter(family: EventFamily, model: unknown, record: EventRecord, until: number): ConditionalIntensity {
  const intensity = family.intensity(model, record.period, until);
  followHistory(intensity, mergeSources(weighed(record, intensity)));
  intensity.beginHere();
  return intensity;
}

interface FuturesInput {
  family: string;
  record: EventRecord;
  models: unknown[];
  times: Float64Array;
  cap: number;
  /** The tasks are shared out evenly among the models. */
  tasks: number;
}

const futuresTask = defineTask("futures", ({ family, record, models, times, cap, tasks }: FuturesInput) => {
  const period: [number, number] = [times[0], times[times.length - 1]];
  const drawers = record.sources.slice(1).map((input) => inputDrawer(input, record, period));
  let current = -1, intensity: ConditionalIntensity;
  return (random, index): Future[] => {
    const wanted = Math.floor(index * models.length / tasks);
    if (wanted !== current) intensity = intensityAfter(findEventFamily(family), models[wanted], record, period[1]);
    current = wanted;
    return Array.from({ length: FUTURES_PER_TASK }, () => {
      intensity.rewind();
      const inputs = drawers.map((draw) => draw(random));
      const { series: [events], magnitudes, isCapped } = drawFrom([intensity], { period, inputs }, cap, random);
      const counts = new Array<number>(times.length);
      for (let step = 0, count = 0; step < times.length; counts[step++] = count) {
        while (count < events.length && events[count] <= times[step]) count++;
      }
      return { counts, largest: magnitudes?.reduce((a, b) => Math.max(a, b), -Infinity) ?? -Infinity, isCapped };
    });
  };
});

/** The record up to a time and after it. An event at that very time belongs to the first part. */
function splitRecord(record: EventRecord, split: number): [EventRecord, EventRecord] {
  const part = (period: [number, number], isKept: (time: number) => boolean): EventRecord => ({
    period,
    intervals: observedIntervals(record)
      .map(([from, to]): [number, number] => [Math.max(from, period[0]), Math.min(to, period[1])])
      .filter(([from, to]) => from < to),
    sources: record.sources.map((source) => keepImpulses(source, isKept)),
    magnitudes: record.magnitudes?.filter((_, i) => isKept(record.sources[0].times[i])),
  });
  return [
    part([record.period[0], split], (time) => time <= split),
    part([split, record.period[1]], (time) => time > split),
  ];
}

const FEWEST_TO_FIT = 20, FEWEST_TO_SCORE = 10;

/** After three quarters of the observed time, moved as far as it takes to leave each part enough events. */
function splitTime(record: EventRecord): number | undefined {
  const { times } = observedImpulses(record.sources[0], record);
  if (times.length < FEWEST_TO_FIT + FEWEST_TO_SCORE) return undefined;
  let left = 0.75 * observedTime(record), split = record.period[0];
  for (const [from, to] of observedIntervals(record)) {
    if (left > 0) split = Math.min(to, from + left);
    left -= to - from;
  }
  const between = (next: number) => (times[next - 1] + times[next]) / 2;
  split = Math.min(between(times.length - FEWEST_TO_SCORE), Math.max(between(FEWEST_TO_FIT), split));
  return split > times[0] && split < times[times.length - 1] ? split : undefined;
}

async function scoreForecast<Space, Model>(
  { family, record, space }: Forecaster<Space, Model>,
  context: Context,
): Promise<ForecastScore | undefined> {
  const split = splitTime(record);
  if (split === undefined) return undefined;
  const [first, rest] = splitRecord(record, split), { model } = await family.fit(first, space, context);
  const intensity = intensityAfter(family, model, first, record.period[1]);
  const { times } = observedImpulses(rest.sources[0], rest), events = times.length, duration = observedTime(rest);
  const andEnd = new Float64Array(events + 1).fill(rest.period[1]);
  andEnd.set(times);
  const trace = traceOver(intensity, mergeSources(weighed(rest, intensity)), andEnd);
  const logLikelihood = sum(trace.intensity.subarray(0, events).map(Math.log)) - trace.integral[events];
  const gainOver = (rate: number) => (logLikelihood + rate * duration) / events - Math.log(rate);
  return {
    split,
    events,
    gain: gainOver(meanRate(first.sources[0], first)),
    gainOverHindsight: gainOver(events / duration),
  };
}

/** Continues the record by simulation, and scores the family on a part of it that a fit did not see. */
export async function forecastEvents<Space, Model>(
  forecaster: Forecaster<Space, Model>,
  horizon: number,
  context: Context,
): Promise<Forecast> {
  const { family, record, model } = forecaster, [, end] = record.period;
  const times = evenSteps(end, end + horizon, STEPS + 1), cap = futureCap(record, horizon);
  const simulate = async (models: Model[], tasks: number, stage: string) =>
    (await context.map(futuresTask, { family: family.name, record, models, times, cap, tasks }, tasks, { stage }))
      .flat();
  const within = (count: number, least: number, most: number) => Math.ceil(Math.min(most, Math.max(least, count)));
  const pilot = await simulate([model], 2, "Sizing the forecast");
  const inputEvents = horizon * sum(record.sources.slice(1).map((input) => meanRate(input, record)));
  const size = inputEvents + mean(pilot.map(({ counts }) => counts[STEPS]));
  const tasks = Math.ceil(within(WORK / size, MIN_FUTURES, MAX_FUTURES) / FUTURES_PER_TASK);
  const atEstimate = await simulate([model], tasks, "Simulating the future");
  const modelCount = within(WORK / sum(record.sources.map((source) => source.times.length)), 10, tasks);
  const models = forecaster.plausibleModels(modelCount, context.random("plausible-models"));
  return {
    times,
    expected: times.map((_, step) => mean(atEstimate.map(({ counts }) => counts[step]))),
    futures: await simulate(models, tasks, "Simulating the future under other plausible estimates"),
    cap,
    cappedShare: mean(atEstimate.map(({ isCapped }) => Number(isCapped))),
    score: await scoreForecast(forecaster, context.step("Scoring the forecast")),
  };
}
