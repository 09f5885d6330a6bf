import { type Data, type Events, NO_TYPE, type Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { canReject } from "../../../inference/monte-carlo-test.ts";
import { sum } from "../../../numeric/summaries.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { quoteList } from "../../../text/quote.ts";
import { defaultDecayRange } from "../fit/linear/decay-range.ts";
import type { DecayRange } from "../fit/linear/decay-search.ts";
import { pooledImpulses } from "../fit/network/merged-series.ts";
import { fewestForOutput } from "../fit/network/network-fit.ts";
import { findTimeGrid } from "../fit/time-grid.ts";
import { type Impulses, type Observations, observedImpulses, pickImpulses } from "../model/impulses.ts";
import { spanInWords } from "../report/moments.ts";
import { namesOf, quoted } from "../report/names.ts";
import type { NetworkPlan } from "../report/network/network-study.ts";
import { checkDecayRange } from "./plan.ts";

export interface NetworkSettings {
  decayRange?: DecayRange;
  bootstrap?: number;
  alpha: number;
}

interface NamedSeries extends Impulses {
  name: string;
  count: number;
}

const FEWEST_EVENTS = 5, MAX_SERIES = 400;

/** One series for each type in a file, or else the file whole. */
function seriesIn({ times, trials, types, typeNames = [] }: Series, file: string, isAlone: boolean) {
  if (!types || (typeNames.length < 2 && !isAlone)) return [{ name: file, times, trials }];
  if (typeNames.length > MAX_SERIES) {
    throw new InputError(
      `The type column of ${quoted(file)} has ${formatNumber(typeNames.length)} values, and a network can have ` +
        `${MAX_SERIES} series. Name the column that tells the series apart, or filter for fewer.`,
      "columns.type",
    );
  }
  return [...Map.groupBy(times.keys(), (row) => types[row])].map(([type, rows]) => ({
    name: type === NO_TYPE ? file : isAlone ? typeNames[type] : `${file}: ${typeNames[type]}`,
    ...pickImpulses({ times, trials }, rows),
  }));
}

function allSeries(events: Events): NamedSeries[] {
  const files = [events.output, ...events.inputs],
    names = namesOf(files),
    sampled = events.inputs.findIndex(({ values }) => values);
  if (sampled >= 0) {
    throw new InputError(
      `The input ${quoted(names[sampled + 1])} is a sampled series, and a network is of series of events. Fit one ` +
        "series with it as an input instead.",
      "inputs",
    );
  }
  const order = new Intl.Collator("en", { numeric: true });
  return files.flatMap((file, i) => seriesIn(file, names[i], files.length === 1))
    .map((series) => ({ ...series, count: observedImpulses(series, events).times.length }))
    .sort((a, b) => order.compare(a.name, b.name));
}

function checkEnough(kept: NamedSeries[], short: NamedSeries[], field: string): void {
  const needed = fewestForOutput(kept.length),
    lost = short.length === 0 ? "" : ` There are too few events in ${quoteList(short.map(({ name }) => name))}.`;
  if (kept.length < 2) {
    throw new InputError(
      `A network needs two series or more, each with at least ${FEWEST_EVENTS} events, and there ` +
        `${kept.length === 1 ? "is one" : "are none"}.${lost}`,
      field,
    );
  }
  if (kept.length > MAX_SERIES) {
    throw new InputError(`A network can have ${MAX_SERIES} series, and there are ${kept.length}.`, field);
  }
  if (kept.every(({ count }) => count < needed)) {
    throw new InputError(
      `Every series has too few events: among ${kept.length} series, one needs ${needed} to be fitted.`,
      field,
    );
  }
}

/** Series that are copies of one another, and busy ones that are missing from whole trials. */
function recordWarnings(kept: NamedSeries[], trialCount = 1): string[] {
  const isCopy = (a: NamedSeries, b: NamedSeries) =>
    a.times.length === b.times.length && a.times.every((time, i) => time === b.times[i]);
  const copies = kept.filter((a) => kept.some((b) => a !== b && isCopy(a, b))).map(({ name }) => name);
  const absent = kept.filter(({ trials, count }) =>
    trials && trialCount - new Set(trials).size > 1 + 10 * trialCount * Math.exp(-count / trialCount / 2)
  ).map(({ name }) => name);
  return [
    ...copies.length === 0 ? [] : [
      `The series ${quoteList(copies)} repeat one another's times, so their links cannot be told apart and may be ` +
      "missed.",
    ],
    ...absent.length === 0 ? [] : [
      `Whole trials have no event of ${quoteList(absent)}. If they were not recorded in those, their links are ` +
      "false: filter for the trials that all share.",
    ],
  ];
}

/** Wide enough for each series, with all the events of the network as its input. */
function decayRangeOf(observations: Observations, step?: number): DecayRange {
  const everything = pooledImpulses(observations);
  const ranges = observations.sources.map((series) =>
    defaultDecayRange({ ...observations, sources: [series, everything] }, step)
  );
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}

/** A simulation costs in proportion to the events times the series. */
function defaultSimulations(size: number, alpha: number): number {
  return Math.max(size <= 1e6 ? 99 : 19, Math.ceil(1 / alpha - 1e-9) - 1);
}

export function planNetwork(data: Data, { alpha, bootstrap, decayRange: givenRange }: NetworkSettings): NetworkPlan {
  const isOneFile = data.roles().length === 0, events = isOneFile ? data.typedEvents() : data.events();
  const { period, intervals, trialNames, unit, origin } = events, all = allSeries(events);
  const kept = all.filter(({ count }) => count >= FEWEST_EVENTS),
    short = all.filter(({ count }) => count < FEWEST_EVENTS);
  checkEnough(kept, short, isOneFile ? "columns.type" : "inputs");
  const sources = kept.map(({ times, trials }) => ({ times, trials }));
  const observations = { period, intervals, trialCount: trialNames?.length, sources };
  const unrounded = givenRange ? checkDecayRange(givenRange, period[1] - period[0]) : decayRangeOf(observations);
  const grid = findTimeGrid(kept.reduce((a, b) => b.count > a.count ? b : a), 0.05 / unrounded[1]);
  if (grid && givenRange && givenRange[1] * grid.step > 20) {
    throw new InputError(
      `The times are rounded to steps of ${spanInWords(grid.step, unit)}, so the decay range must end by ` +
        `${formatNumber(20 / grid.step)}.`,
      "decayRange",
    );
  }
  const simulations = bootstrap ?? defaultSimulations(kept.length * sum(kept.map(({ count }) => count)), alpha);
  return {
    observations,
    grid,
    decayRange: grid && !givenRange
      ? [Math.min(unrounded[0], 1 / grid.step), Math.min(unrounded[1] * 4, 4 / grid.step)]
      : unrounded,
    simulations,
    alpha,
    names: kept.map(({ name }) => name),
    counts: kept.map(({ count }) => count),
    unit,
    origin,
    warnings: [
      ...short.length === 0 ? [] : [
        `Left out ${plural(short.length, "series", "series")} with too few events, under ${FEWEST_EVENTS}: ` +
        `${quoteList(short.map(({ name }) => name))}.`,
      ],
      ...recordWarnings(kept, trialNames?.length),
      ...simulations > 0 && !canReject(simulations, alpha)
        ? [
          `With only ${plural(simulations, "simulation")} no p-value can be as low as ${alpha}, so a stricter bound ` +
          "takes the place of the test for any response.",
        ]
        : [],
    ],
  };
}
