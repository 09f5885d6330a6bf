import { observedIntervals, splitTrials } from "../../data/time/observed.ts";
import type { Data, Events, TypedEvents } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { evenSteps, logSteps, mean, quantile, sum } from "../../numeric/summaries.ts";
import { perTime, plural } from "../../text/format.ts";
import { spellTypes, type TypeChoice } from "./chosen-types.ts";
import { excessAfter, observedEvents, ratesBetween, type ReplicateRun, timeOfRuns } from "./event-measures.ts";
import { type Measure, type ReplicatedStudy, widthOf } from "./measure.ts";
import { checkAlike, type Division, readExperiment } from "./replicates.ts";

export const EVENT_MEASURES = ["rate", "profile", "response"] as const;

export interface EventComparison extends Division, TypeChoice {
  measures?: typeof EVENT_MEASURES[number][];
  lags?: number[];
}

type EventMeasure = Measure & { of(runs: ReplicateRun[]): Float64Array };

const STEPS = 32;

/** The default lags reach this many mean gaps between events, and start at this share of their reach. */
const GAPS_REACHED = 10, SHORTEST_SHARE = 1e-3;

function recordingOf(events: Events, pair?: Required<TypeChoice>): ReplicateRun {
  const { output: { times, types, typeNames }, inputs: [input] } = events;
  const ofType = (name: string): Float64Array => {
    const type = typeNames!.indexOf(name);
    return times.filter((_, i) => types![i] === type);
  };
  const targets = pair ? ofType(pair.to) : times;
  const sources = input?.times ?? (pair && pair.from !== pair.to ? ofType(pair.from) : targets);
  return { targets, sources, intervals: observedIntervals(events) };
}

function rateMeasure(whose: string, unit?: string): EventMeasure {
  return {
    name: "rate",
    title: `Rate of ${whose}`,
    phrase: "the rate",
    meaning: `${whose} are more frequent`,
    method: `the mean rate of ${whose}`,
    reading: "The rate is the number of events over the time that was observed.",
    axes: { x: { label: "Condition" }, y: { label: "Rate", unit: perTime(unit) } },
    of: (runs) => Float64Array.of(observedEvents(runs) / timeOfRuns(runs)),
  };
}

function profileMeasure(all: Events[], whose: string, unit?: string): EventMeasure {
  const [starts, ends] = [0, 1].map((end) => all.map(({ period }) => period[end]));
  const edges = evenSteps(Math.min(...starts), Math.max(...ends), STEPS / 2 + 1);
  return {
    name: "profile",
    title: `Rate of ${whose} over time`,
    phrase: "the rate over time",
    meaning: `${whose} are more frequent`,
    method: `the rate in ${edges.length - 1} equal parts of the period`,
    reading: "A peak that the replicates share is an answer to something that they all met then.",
    argument: { column: "time", noun: "time", values: edges.slice(1).map((end, i) => (edges[i] + end) / 2) },
    axes: { x: { label: "Time", unit }, y: { label: "Rate", unit: perTime(unit) } },
    of: (runs) => ratesBetween(runs, edges),
  };
}

/** At a lag too short to hold this many chance pairs in a condition, its response is only the negative of its rate. */
const FEWEST_PAIRS = 10;

/** `conditions` are those of the replicates. */
function defaultLags(all: ReplicateRun[][], conditions: string[]): Float64Array {
  const gap = quantile(all.map((runs) => timeOfRuns(runs) / Math.max(1, observedEvents(runs))), 0.5);
  const stretch = quantile(
    all.map((runs) => timeOfRuns(runs) / sum(runs.map(({ intervals }) => intervals.length))),
    0.5,
  );
  const reach = Math.min(GAPS_REACHED * gap, stretch / 4);
  const pairsPerLag = (runs: ReplicateRun[]): number =>
    sum(runs.map(({ sources }) => sources.length)) * observedEvents(runs) / timeOfRuns(runs);
  const byCondition = [...Map.groupBy(all, (_, i) => conditions[i]).values()];
  const shortest = FEWEST_PAIRS / Math.min(...byCondition.map((own) => sum(own.map(pairsPerLag))));
  return logSteps(Math.max(SHORTEST_SHARE * reach, Math.min(shortest, reach / 2)), reach, STEPS);
}

function responseMeasure(lags: Float64Array, whose: string, source: string | undefined, unit?: string): EventMeasure {
  const phrase = source === undefined ? "the response to its own events" : `the response to ${source}`;
  return {
    name: "response",
    title: `Extra ${whose} after ${source ?? "each one"}`,
    phrase,
    method: `${phrase} (the mean number of ${whose} within each lag after one, less that at the mean rate)`,
    reading: "It counts what follows an event within each lag, beyond the mean rate: zero means no response. A rate " +
      "that changes over time raises it too.",
    meaning: source === undefined ? `${whose} come more in bursts` : `more ${whose} follow ${source}`,
    argument: { column: "lag", noun: "lag", values: lags },
    axes: { x: { label: "Lag", unit, log: true }, y: { label: "Extra events" } },
    of: (runs) => excessAfter(runs, lags),
  };
}

/** A replicate that has no value takes the mean of those that do, which favours no condition. */
function fillBlanks(rows: Float64Array[]): Float64Array[] {
  const means = rows[0].map((_, i) => mean(rows.map((row) => row[i]).filter(Number.isFinite)));
  return rows.map((row) => row.map((value, i) => Number.isFinite(value) ? value : means[i]));
}

function checkInputs({ inputs }: Events, { from }: TypeChoice): void {
  if (inputs.length > 1 || inputs[0]?.values) {
    throw new InputError("A response can be compared for one input series of events, and not of samples.", "inputs");
  }
  if (inputs.length > 0 && from !== undefined) {
    throw new InputError("The response is to the input series, so it cannot also be from a type.", "from");
  }
}

/** Event series, to be compared on their rates and responses. With no replicate column, each trial is a replicate. */
export function eventStudy(data: Data, params: EventComparison): ReplicatedStudy {
  const isTyped = (params.from ?? params.to) !== undefined,
    isByTrial = data.hasTrials() && params.replicate === undefined;
  const experiment = readExperiment<Events[]>(data, params, {
    keepsEmpty: true,
    splits: isByTrial,
    read(part) {
      const events = isTyped ? part.typedEvents() : part.events(), runs = splitTrials(events), { trialNames } = events;
      if (!isByTrial || !trialNames) return [{ content: runs }];
      return runs.map((run, trial) => ({ name: `trial ${trialNames[trial]}`, content: [run] }));
    },
  });
  checkAlike(experiment, "unit of time", ([{ unit }]) => `times in ${unit ?? "no stated unit"}`);
  const firsts = experiment.replicates.map(({ content }) => content[0]), [{ unit, inputs: [input] }] = firsts;
  checkInputs(firsts[0], params);
  const pair = isTyped ? spellTypes((firsts as TypedEvents[]).map(({ output }) => output), params) : undefined;
  const recordings = experiment.replicates.map(({ content }) => content.map((run) => recordingOf(run, pair)));
  const whose = pair ? `${pair.to} events` : "events",
    source = input?.name ?? (pair?.from === pair?.to ? undefined : pair?.from);
  const lags = params.lags
    ? Float64Array.from(new Set(params.lags)).sort()
    : defaultLags(recordings, experiment.replicates.map(({ condition }) => condition));
  const chosen = params.measures ?? EVENT_MEASURES.filter((name) => name !== "profile" || data.hasTrials());
  const measures = [
    rateMeasure(whose, unit),
    profileMeasure(firsts, whose, unit),
    responseMeasure(lags, whose, source, unit),
  ]
    .filter(({ name }) => chosen.some((wanted) => wanted === name));
  const counts = recordings.map(observedEvents),
    sourceless = recordings.filter((runs) => runs.every(({ sources }) => !sources.length));
  return {
    experiment,
    measures,
    facts: recordings.map((runs, i) => ({
      events: counts[i],
      time: timeOfRuns(runs),
      rate: counts[i] / timeOfRuns(runs),
    })),
    treatment: "over the time that was observed",
    remarks: {
      notes: sourceless.length > 0 && chosen.includes("response")
        ? [
          `The response of ${plural(sourceless.length, "replicate")} with no event to respond to was taken as the ` +
          "mean of all.",
        ]
        : [],
    },
    bytes: 40 * sum(counts),
    bytesToMeasure: 0,
    measure: (context) =>
      fillBlanks(recordings.map((runs, done) => {
        context.progress({ stage: "Measuring the replicates", done, total: recordings.length });
        return Float64Array.from(measures.flatMap((measure) => {
          const values = measure.of(runs);
          return measure.argument ? [...values] : Array(widthOf(measure)).fill(values[0]);
        }));
      })),
  };
}
