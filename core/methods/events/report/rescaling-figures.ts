// The figures that check a fit of any family against the integral of its intensity.
import type { Axis } from "../../../results/plot.ts";
import type { DraftTable } from "../../../results/result.ts";
import { type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatPValue } from "../../../text/format.ts";
import type { Rescaling } from "../fit/rescaling.ts";
import type { IntensityTrace } from "../model/trace.ts";
import { evenRows } from "./even-rows.ts";
import type { TimeLabels } from "./moments.ts";

type TimeSpan = TimeLabels & { period: [number, number] };

export function timeAxis({ unit, origin, period: [min, max] }: TimeSpan): Axis {
  // The minute is close enough for a reader, unless time is counted in minutes or less.
  const start = /second|minute/.test(unit ?? "") ? origin : origin?.replace(/(T\d\d:\d\d).*/, "$1Z");
  const since = start?.replace(/T00:00(:00(\.0+)?)?Z$/, "").replace(/T(.*)Z$/, " $1 UTC");
  return { label: since ? `Time since ${since}` : "Time", unit, min, max };
}

function thinningNote(count: number, rows: number[]): string | undefined {
  return rows.length < count
    ? `Thinned evenly to ${formatNumber(rows.length)} of the ${formatNumber(count)} events.`
    : undefined;
}

interface FittedEvents extends TimeSpan {
  times: Float64Array;
  atEvents: IntensityTrace;
  /** The line and id of some of them. */
  originsOf?(events: number[]): DraftTable;
  /** The name of each one's trial. The times then start again in each. */
  trialOf?(event: number): string;
}

/** The table `events`, and the running count in ordinary and in rescaled time. */
export function countFigures(fitted: FittedEvents): Section {
  const { times, trialOf, atEvents: { intensity, integral } } = fitted,
    x = trialOf ? "event" : "time",
    count = times.length,
    rows = evenRows(count),
    table = "events";
  const pick = (values: Float64Array) => rows.map((row) => values[row]);
  const columns = {
    event: rows.map((row) => row + 1),
    ...fitted.originsOf?.(rows),
    ...trialOf && { trial: rows.map(trialOf) },
    time: pick(times),
    intensity: pick(intensity),
    rescaledTime: pick(integral),
  };
  return tableSection(table, { title: "The fit at each event", note: thinningNote(count, rows) }, columns, {
    kind: "chart",
    name: "cumulative",
    title: "Observed and expected counts",
    caption:
      "The running count of events against the integral of the fitted intensity. Where they part, the model misses a change of rate.",
    x: trialOf ? { label: "Event, trial after trial" } : timeAxis(fitted),
    y: { label: "Events so far", min: 0 },
    layers: [
      { mark: "steps", label: "Observed", role: "observed", table, x, y: "event" },
      { mark: "line", label: "Expected", role: "fitted", table, x, y: "rescaledTime" },
    ],
  }, {
    kind: "chart",
    name: "rescaled-time",
    title: "Counts in rescaled time",
    caption:
      "Rescaled time is the number of events that the model expects so far. Under a right model the count keeps " +
      "to the straight line; a flatter stretch is a quiescence, and a steeper one an activation.",
    x: { label: "Rescaled time", min: 0 },
    y: { label: "Events so far", min: 0 },
    layers: [
      { mark: "line", label: "A right model", role: "theory", table, x: "rescaledTime", y: "rescaledTime" },
      { mark: "steps", label: "Observed", role: "observed", table, x: "rescaledTime", y: "event" },
    ],
  });
}

export function rescalingFigure({ uniforms, critical, pValue }: Rescaling): Section {
  const count = uniforms.length, rows = evenRows(count, 1000), table = "rescaling", title = "Time-rescaling check";
  const expected = rows.map((row) => (row + 0.5) / count), margin = critical - 0.5 / count;
  const [lower, upper] = [-margin, margin].map((shift) => expected.map((at) => Math.min(1, Math.max(0, at + shift))));
  const columns = { expected, observed: rows.map((row) => uniforms[row]), lower, upper };
  return tableSection(table, { title, note: thinningNote(count, rows) }, columns, {
    kind: "chart",
    name: table,
    title,
    caption:
      "Gaps in time rescaled by the fitted intensity, as 1 − exp(−gap), against the uniform law that they follow if " +
      "the model is right (Kolmogorov–Smirnov " +
      `${formatPValue(Math.max(pValue, 1e-16)).replace("= 1e-16", "< 1e-16")}).`,
    x: { label: "Uniform quantile", min: 0, max: 1 },
    y: { label: "Observed quantile", min: 0, max: 1 },
    layers: [
      {
        mark: "band",
        label: "95% band",
        role: "theory",
        table,
        x: "expected",
        lower: "lower",
        upper: "upper",
        observed: "observed",
      },
      { mark: "line", label: "A right model", role: "theory", table, x: "expected", y: "expected" },
      { mark: "line", label: "Rescaled gaps", role: "observed", table, x: "expected", y: "observed" },
    ],
  });
}
