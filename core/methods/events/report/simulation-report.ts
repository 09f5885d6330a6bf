import { formatNumber, listWords, plural } from "../../../text/format.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Plot } from "../../../results/plot.ts";
import type { DraftTable } from "../../../results/result.ts";
import type { Report } from "../../../results/section.ts";
import { evenRows } from "./even-rows.ts";
import type { SimulationLimits } from "../model/simulation-limits.ts";
import type { DrawnSeries } from "../model/thinning.ts";

const SERIES_NAMES = ["first", "second"];

/** In order of time, with a column that tells two series apart. */
function eventsTable({ series: [first, second], magnitudes }: DrawnSeries): DraftTable {
  if (!second) return { time: first, ...magnitudes && { magnitude: magnitudes } };
  const time = new Float64Array(first.length + second.length), series: string[] = [];
  for (let i = 0, j = 0; i + j < time.length;) {
    const isFirst = j === second.length || first[i] <= second[j];
    series.push(SERIES_NAMES[isFirst ? 0 : 1]);
    time[series.length - 1] = isFirst ? first[i++] : second[j++];
  }
  return { time, series };
}

/** The running count of each series, at the times of up to 2,000 events. */
function countsTable({ series, end }: DrawnSeries, times: ArrayLike<number>, start: number): DraftTable {
  const time = [start, ...evenRows(times.length, 2000).map((row) => times[row]), end];
  const counts = series.map((own) => {
    let count = 0;
    return time.map((until) => {
      while (own[count] <= until) count++;
      return count;
    });
  });
  return series.length === 1 ? { time, count: counts[0] } : { time, first: counts[0], second: counts[1] };
}

function countsPlot({ period: [min, max] }: SimulationLimits, { series }: DrawnSeries, count: number): Plot {
  const columns = series.length === 1
    ? [["count", "Events so far"]]
    : [["first", "First series"], ["second", "Second series"]];
  return {
    kind: "chart",
    name: "counts",
    rank: "lead",
    title: "Simulated events",
    caption: "The running count of events. Steep stretches are bursts.",
    x: { label: "Time", min, max },
    y: { label: "Events so far", min: 0 },
    layers: [
      ...columns.map(([y, label]) => ({ mark: "steps", label, table: "counts", x: "time", y } as const)),
      ...count <= 2000 ? [{ mark: "rug", label: "Events", role: "observed", table: "events", x: "time" } as const] : [],
    ],
  };
}

function warningsOf(
  { growth, cap, period }: SimulationLimits,
  { isCapped, end }: DrawnSeries,
  count: number,
): string[] {
  const explosive =
    `The model is explosive: each generation of events is ${formatNumber(growth)} times the last, so the ` +
    "rate grows without bound. A stable model has a factor below 1.";
  const capped =
    `The simulation stopped at its cap of ${plural(cap, "event")} (maxEvents), at time ${formatNumber(end, 6)}, ` +
    `before the period's end at ${formatNumber(period[1], 6)}. Analyse it only up to that time.`;
  return [
    ...growth >= 1 ? [explosive] : [],
    ...isCapped ? [capped] : [],
    ...count === 0 ? ["No event fell in the period."] : [],
  ];
}

/** @param description The model in words, completing "We simulated …". */
export function simulationReport(
  plan: SimulationLimits,
  drawn: DrawnSeries,
  description: string,
  reference: string,
): Report {
  const { series, end, isCapped } = drawn, [start] = plan.period;
  const counts = series.map(({ length }) => length), count = sum(counts), events = eventsTable(drawn);
  const span = `from time ${formatNumber(start, 6)} to ${formatNumber(end, 6)}`;
  const made = series.length === 1
    ? plural(count, "event")
    : `two series, of ${listWords(counts.map((n) => formatNumber(n)))} events,`;
  const stop = `${plan.growth >= 1 ? "The model is explosive, and the" : "The"} simulation stopped at its cap of ` +
    `${plural(count, "event")}`;
  return {
    headline: isCapped ? `${stop}, which run ${span}.` : `Simulated ${made} ${span}.`,
    values: {
      events: { title: "Events", note: "All that were drawn.", key: true, value: count },
      ...series.length > 1 && {
        firstEvents: {
          title: "Events in the first series",
          note: "Its name in the table of events is “first”.",
          value: counts[0],
        },
        secondEvents: {
          title: "Events in the second series",
          note: "Its name in the table of events is “second”.",
          value: counts[1],
        },
      },
      rate: {
        title: "Mean rate",
        unit: "events per unit time",
        note: "Over the time that was simulated.",
        key: true,
        value: count / (end - start),
      },
      growthFactor: {
        title: "Growth factor",
        note: "Each generation of events against the last; 1 or more is explosive.",
        key: true,
        value: plan.growth,
      },
      capped: { title: "Stopped at the cap", note: "Whether it ended before the period did.", value: isCapped },
      end: { title: "End of the simulation", note: "Analyse the events only up to this time.", value: end },
      maxEvents: { title: "Cap on events", note: "It keeps an explosive model from running on.", value: plan.cap },
    },
    tables: {
      events: { title: "Events", columns: events },
      counts: {
        title: "Running counts",
        note: "At up to 2,000 events, evenly chosen.",
        columns: countsTable(drawn, events.time as Float64Array, start),
      },
    },
    plots: [countsPlot(plan, drawn, count)],
    warnings: warningsOf(plan, drawn, count),
    methods: [
      `We simulated ${description} by thinning, ${span}, with no earlier ` +
      `events${drawn.magnitudes ? "" : " and the intensity clipped at zero"}.`,
    ],
    references: [reference],
  };
}
