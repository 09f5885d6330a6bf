import { rowColumns } from "../../../../data/row-columns.ts";
import { intervalAt, observedIntervals } from "../../../../data/time/observed.ts";
import { evenSteps } from "../../../../numeric/summaries.ts";
import type { Layer } from "../../../../results/plot.ts";
import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { perTime } from "../../../../text/format.ts";
import type { FittedSeries } from "../../fit/linear/fit-series.ts";
import { observedImpulses } from "../../model/impulses.ts";
import { backgroundAt } from "../../model/linear/background.ts";
import { traceFit } from "../../fit/linear/trace-fit.ts";
import { MAX_DRAWN_ROWS } from "../even-rows.ts";
import { binCountFor, binnedRate, ratesOfEach, type TimeBins, timeBins, trialRasterFigure } from "../rate-figures.ts";
import { countFigures, rescalingFigure, timeAxis } from "../rescaling-figures.ts";

/** The intensity on a fine grid and on both sides of every jump. It is blank in gaps. */
function exactCurve(fitted: FittedSeries) {
  const { design: { timeline }, problem: { observations } } = fitted;
  const { knots, period } = timeline, intervals = observedIntervals(observations);
  const justAfter = knots.map((knot) => Math.min(period[1], knot + 1e-7 * (period[1] - period[0])));
  const time = Float64Array.from(new Set([...evenSteps(...period, 1001), ...knots, ...justAfter])).sort();
  const { intensity } = traceFit(fitted, time);
  return { time, intensity: intensity.map((value, i) => intervalAt(intervals, time[i]) < 0 ? NaN : value) };
}

/** The mean intensity in each bin, over all trials or, of very many, an even sample of them. */
function binnedIntensity(fitted: FittedSeries, { edges, exposure }: TimeBins) {
  const { design: { count }, problem: { observations } } = fitted;
  const { trialCount = 1 } = observations, size = edges.length;
  const sampled = Math.min(trialCount, Math.max(100, Math.ceil(count / size / 4)));
  const times = new Float64Array(sampled * size).map((_, i) => edges[i % size]);
  const trials = new Uint32Array(times.length).map((_, i) => Math.floor(Math.floor(i / size) * trialCount / sampled));
  const { integral } = traceFit(fitted, times, trials), totals = new Float64Array(size - 1);
  for (let i = 0; i < times.length; i++) if (i % size > 0) totals[i % size - 1] += integral[i] - integral[i - 1];
  return totals.map((total, bin) => total * trialCount / sampled / exposure[bin]);
}

const TABLE = "intensity";

function backgroundColumn({ model, design }: FittedSeries, times: Float64Array): Float64Array {
  return times.map((time) => Math.max(0, backgroundAt(model, design.timeline.period, time)));
}

/** For a series whose single jumps could not be seen. */
function binnedCurve(fitted: FittedSeries) {
  const { observations } = fitted.problem, bins = timeBins(observations, 500);
  const observed = binnedRate(observations.sources[0], observations, bins);
  return { time: bins.middles, intensity: binnedIntensity(fitted, bins), observed };
}

function intensityFigure(fitted: FittedSeries): Section {
  const { plan, model, design: { timeline: { knots, period } } } = fitted, table = TABLE;
  const isExact = 2 * knots.length + 1001 <= MAX_DRAWN_ROWS, curve = isExact ? exactCurve(fitted) : binnedCurve(fitted);
  const note = isExact ? undefined : `Means over ${curve.time.length} even bins, since the series is long.`;
  const events: Layer = isExact
    ? { mark: "rug", label: "Events", role: "observed", table: "events", x: "time" }
    : { mark: "points", label: "Observed rate", role: "observed", table, x: "time", y: "observed" };
  // Waves that are finer than the rows would be drawn as slower ones.
  const waves = model.waves?.filter(({ length }) => length > (period[1] - period[0]) / 100);
  const background = backgroundColumn({ ...fitted, model: { ...model, waves } }, curve.time);
  return tableSection(table, { title: "Fitted intensity", note }, { ...curve, background }, {
    kind: "chart",
    name: table,
    title: "Fitted intensity",
    caption:
      "The rate of events that the model expects, given all that came before. The background is the rate without any " +
      `response${waves?.length === model.waves?.length ? "" : ", here without its short cycles"}. ` +
      `${note ?? "Ticks mark the events."}`,
    x: timeAxis({ ...plan, period }),
    y: { label: "Intensity", unit: `events ${perTime(plan.unit)}`, min: 0 },
    layers: [
      events,
      { mark: "line", label: "Fitted intensity", role: "fitted", table, x: "time", y: "intensity" },
      { mark: "line", label: "Background", role: "theory", table, x: "time", y: "background" },
    ],
  });
}

function trialRateFigure(fitted: FittedSeries): Section {
  const { plan: { names, unit }, problem: { observations }, design } = fitted,
    table = TABLE,
    title = "Rate within a trial";
  const bins = timeBins(observations, binCountFor(design.count)), time = bins.middles, [min, max] = observations.period;
  const rates = ratesOfEach(observations.sources, names, (series) => binnedRate(series, observations, bins), {
    table,
    x: "time",
  });
  const columns = {
    time,
    intensity: binnedIntensity(fitted, bins),
    ...rates.columns,
    background: backgroundColumn(fitted, time),
  };
  return tableSection(table, { title, note: "Means over the trials, in even bins." }, columns, {
    kind: "chart",
    name: table,
    title,
    caption: "The mean rate over all trials (the peristimulus time histogram), beside what the model expects. " +
      "Series that rise and fall together here answer one stimulus, and look related even if they are not.",
    x: { label: "Time within a trial", unit, min, max },
    y: { label: "Rate", unit: `events ${perTime(unit)}`, min: 0 },
    layers: [...rates.layers, {
      mark: "line",
      label: "Fitted intensity",
      role: "fitted",
      table,
      x: "time",
      y: "intensity",
    }],
  });
}

/** The events as the file has them, even where the fit spread them over their steps. */
function eventsFigure(fitted: FittedSeries): Section {
  const { plan, design: { timeline }, atEvents, isUnrounded } = fitted;
  const { observations, rows, trialNames } = plan, { period } = timeline, [all] = observations.sources;
  const { times, trials } = observedImpulses(all, observations), intervals = observedIntervals(observations);
  const places = observations.intervals &&
    [...all.times.keys()].filter((i) => intervalAt(intervals, all.times[i]) >= 0);
  const originsOf = (events: number[]) =>
    Object.fromEntries(
      Object.entries(rowColumns(rows)).map(([name, column]) => [name, events.map((i) => column[places?.[i] ?? i])]),
    );
  const within = () => times.map((time) => Math.min(period[1], Math.max(period[0], time)));
  const traced = isUnrounded ? traceFit(fitted, within(), trials) : atEvents;
  return countFigures({
    ...plan,
    period,
    times,
    atEvents: traced,
    originsOf,
    trialOf: trials && ((i) => trialNames![trials[i]]),
  });
}

export function intensityFigures(fitted: FittedSeries): Section {
  const { plan, rescaling } = fitted, { observations } = plan;
  return joinSections(
    ...plan.trialNames
      ? [trialRasterFigure(observations.sources[0], observations, plan), trialRateFigure(fitted)]
      : [intensityFigure(fitted)],
    eventsFigure(fitted),
    rescalingFigure(rescaling),
  );
}
