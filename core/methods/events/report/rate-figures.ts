import { evenSteps } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { type Section, tableSection } from "../../../results/section.ts";
import { formatNumber } from "../../../text/format.ts";
import { type Impulses, observedBefore, observedImpulses, type Recording } from "../model/impulses.ts";
import type { TimeLabels } from "./moments.ts";

const MAX_RASTER_EVENTS = 10_000;

/** Even bins over a period. */
export interface TimeBins {
  edges: Float64Array;
  middles: Float64Array;
  /** The time observed in each, over all trials. NaN where there is none, so that a rate there is blank. */
  exposure: Float64Array;
}

export function timeBins(recording: Recording, count: number): TimeBins {
  const edges = evenSteps(...recording.period, count + 1), before = observedBefore(recording, edges);
  const middles = edges.subarray(1).map((edge, bin) => (edges[bin] + edge) / 2);
  return {
    edges,
    middles,
    exposure: middles.map((_, bin) => (recording.trialCount ?? 1) * (before[bin + 1] - before[bin]) || NaN),
  };
}

/** As many bins as show the shape of a rate without drowning it in noise. */
export function binCountFor(events: number): number {
  return Math.min(100, Math.max(10, Math.round(1.5 * Math.sqrt(events))));
}

export function binnedRate(series: Impulses, recording: Recording, { exposure }: TimeBins): Float64Array {
  const [start, end] = recording.period, counts = new Float64Array(exposure.length);
  const { times } = observedImpulses(series, recording), scale = counts.length / (end - start);
  for (let i = 0; i < times.length; i++) {
    if (times[i] >= start && times[i] <= end) counts[Math.min(counts.length - 1, scale * (times[i] - start) | 0)]++;
  }
  return counts.map((count, bin) => count / exposure[bin]);
}

/** The columns `observed`, `input1`, … of the rates of every series of events, and their layers. */
export function ratesOfEach(
  sources: Impulses[],
  names: string[],
  rateOf: (series: Impulses) => Float64Array,
  { table, x }: { table: string; x: string },
): { columns: Record<string, Float64Array>; layers: Layer[] } {
  const drawn = [...sources.keys()].filter((source) => !sources[source].weights);
  const columnOf = (source: number) => source === 0 ? "observed" : `input${source}`;
  return {
    columns: Object.fromEntries(drawn.map((source) => [columnOf(source), rateOf(sources[source])])),
    layers: drawn.map((source) => ({
      label: names[source],
      table,
      x,
      y: columnOf(source),
      ...source === 0 ? { mark: "points", role: "observed" } : { mark: "line" },
    })),
  };
}

/** Every event of the first trials, one row for each trial. */
export function trialRasterFigure(
  { times, trials }: Impulses,
  { period: [min, max], trialCount }: Recording,
  { unit }: TimeLabels,
): Section {
  const shown = times.length > MAX_RASTER_EVENTS
    ? trials!.indexOf(trials![MAX_RASTER_EVENTS]) || MAX_RASTER_EVENTS
    : times.length;
  const rows = shown < times.length ? trials![shown - 1] + 1 : trialCount!, table = "raster";
  const note = shown < times.length ? `Only the first ${formatNumber(shown)} events are shown.` : undefined;
  const columns = { time: times.subarray(0, shown), trial: trials!.subarray(0, shown).map((trial) => trial + 1) };
  return tableSection(table, { title: "Raster", note }, columns, {
    kind: "chart",
    name: table,
    title: "Raster",
    caption:
      ("Each row is a trial, and each dot an event. A dense column is a moment at which the series fires in trial " +
        `after trial. ${note ?? ""}`).trim(),
    x: { label: "Time within a trial", unit, min, max },
    y: { label: "Trial", min: 0, max: rows + 1 },
    layers: [{ mark: "points", label: "Events", role: "observed", table, x: "time", y: "trial" }],
  });
}
