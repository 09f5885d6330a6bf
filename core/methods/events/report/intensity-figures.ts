import { MAX_DRAWN_ROWS } from "./even-rows.ts";
import { backgroundAt } from "../model/linear/background.ts";
import { traceIntensity } from "../model/linear/running-intensity.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import type { Layer } from "../../../results/plot.ts";
import { joinSections, type Section, tableSection } from "../../../results/section.ts";
import { perTime } from "./names.ts";
import { countFigures, rescalingFigure, timeAxis } from "./rescaling-figures.ts";
import type { FittedSeries } from "../fit/linear/fit-series.ts";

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
    x: timeAxis({ ...plan, period: design.timeline.period }),
    y: { label: "Intensity", unit: `events ${perTime(plan.unit)}`, min: 0 },
    layers: [
      events,
      { mark: "line", label: "Fitted intensity", role: "fitted", table, x: "time", y: "intensity" },
      { mark: "line", label: "Background", role: "theory", table, x: "time", y: "background" },
    ],
  });
}

export function intensityFigures(fitted: FittedSeries): Section {
  const { plan, atEvents, rescaling } = fitted, { period, sources: [{ times }] } = plan.observations;
  return joinSections(
    intensityFigure(fitted),
    countFigures({ ...plan, period, times, atEvents }),
    rescalingFigure(rescaling),
  );
}
