import { evenRows, MAX_DRAWN_ROWS } from "./even-rows.ts";
import { backgroundAt } from "../model/linear/background.ts";
import { traceIntensity } from "../model/linear/running-intensity.ts";
import { formatNumber, formatPValue } from "../../../text/format.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import type { Axis, Layer } from "../../../results/plot.ts";
import { joinSections, type Section, tableSection } from "../../../results/section.ts";
import { perTime } from "./names.ts";
import type { FittedSeries, SeriesPlan } from "../fit/linear/fit-series.ts";

function timeAxis({ unit, origin, observations: { period: [min, max] } }: SeriesPlan): Axis {
  // The minute is close enough for a reader, unless time is counted in minutes or less.
  const start = /second|minute/.test(unit ?? "") ? origin : origin?.replace(/(T\d\d:\d\d).*/, "$1Z");
  const since = start?.replace(/T00:00(:00(\.0+)?)?Z$/, "").replace(/T(.*)Z$/, " $1 UTC");
  return { label: since ? `Time since ${since}` : "Time", unit, min, max };
}

/** The intensity on a fine grid and on both sides of every jump. */
function exactCurve({ model, design: { timeline, duration } }: FittedSeries) {
  const { knots, period } = timeline, justAfter = knots.map((knot) => Math.min(period[1], knot + 1e-7 * duration));
  const time = Float64Array.from(new Set([...evenSteps(...period, 1001), ...knots, ...justAfter])).sort();
  return { time, intensity: traceIntensity(model, timeline, time).intensity };
}

/** The mean intensity over even bins, for a series whose single jumps could not be seen. */
function binnedCurve({ model, design: { timeline, duration }, atEvents, plan }: FittedSeries) {
  const { times } = plan.observations.sources[0], bins = 500, edges = evenSteps(...timeline.period, bins + 1);
  const { integral } = traceIntensity(model, timeline, edges),
    width = duration / bins,
    observed = new Float64Array(bins);
  for (let i = 0, bin = 0; i < atEvents.integral.length; i++) {
    while (times[i] > edges[bin + 1]) bin++;
    observed[bin] += 1 / width;
  }
  const time = observed.map((_, bin) => edges[bin] + width / 2);
  return { time, intensity: observed.map((_, bin) => (integral[bin + 1] - integral[bin]) / width), observed };
}

function intensityFigure(fitted: FittedSeries): Section {
  const { plan, model, design } = fitted, isExact = 2 * design.timeline.knots.length + 1001 <= MAX_DRAWN_ROWS;
  const curve = isExact ? exactCurve(fitted) : binnedCurve(fitted), table = "intensity";
  const background = curve.time.map((time) => backgroundAt(model, design.timeline.period, time));
  const note = isExact ? undefined : `Means over ${curve.time.length} even bins, since the series is long.`;
  const events: Layer = isExact
    ? { mark: "rug", label: "Events", role: "observed", table: "events", x: "time" }
    : { mark: "points", label: "Observed rate", role: "observed", table, x: "time", y: "observed" };
  return tableSection(table, { title: "Fitted intensity", note }, { ...curve, background }, {
    kind: "chart",
    name: table,
    title: "Fitted intensity",
    caption: `The rate of events that the model expects, given all that came before. ${
      note ?? "Ticks mark the events."
    }`,
    x: timeAxis(plan),
    y: { label: "Intensity", unit: `events ${perTime(plan.unit)}`, min: 0 },
    layers: [
      events,
      { mark: "line", label: "Fitted intensity", role: "fitted", table, x: "time", y: "intensity" },
      { mark: "line", label: "Background", role: "theory", table, x: "time", y: "background" },
    ],
  });
}

function thinningNote(count: number, rows: number[]): string | undefined {
  return rows.length < count
    ? `Thinned evenly to ${formatNumber(rows.length)} of the ${formatNumber(count)} events.`
    : undefined;
}

function eventsFigure({ plan, atEvents: { intensity, integral }, design: { count } }: FittedSeries): Section {
  const { times } = plan.observations.sources[0], rows = evenRows(count), table = "events";
  const pick = (values: Float64Array) => rows.map((row) => values[row]);
  const columns = {
    event: rows.map((row) => row + 1),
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
    x: timeAxis(plan),
    y: { label: "Events so far", min: 0 },
    layers: [
      { mark: "steps", label: "Observed", role: "observed", table, x: "time", y: "event" },
      { mark: "line", label: "Expected", role: "fitted", table, x: "time", y: "rescaledTime" },
    ],
  });
}

function rescalingFigure({ rescaling: { uniforms, critical, pValue } }: FittedSeries): Section {
  const count = uniforms.length, rows = evenRows(count, 1000), table = "rescaling", title = "Time-rescaling check";
  const expected = rows.map((row) => (row + 0.5) / count), margin = critical - 0.5 / count;
  const [lower, upper] = [-margin, margin].map((shift) => expected.map((at) => Math.min(1, Math.max(0, at + shift))));
  const columns = { expected, observed: rows.map((row) => uniforms[row]), lower, upper };
  return tableSection(table, { title, note: thinningNote(count, rows) }, columns, {
    kind: "chart",
    name: table,
    title,
    caption:
      "Gaps in time rescaled by the fitted intensity, as 1 − exp(−gap), against the uniform law that they follow " +
      `if the model is right (Kolmogorov–Smirnov ${
        formatPValue(Math.max(pValue, 1e-16)).replace("= 1e-16", "< 1e-16")
      }).`,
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

export function intensityFigures(fitted: FittedSeries): Section {
  return joinSections(intensityFigure(fitted), eventsFigure(fitted), rescalingFigure(fitted));
}
