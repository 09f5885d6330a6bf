import { conversionFactor } from "../../../data/columns/units.ts";
import { observedIntervals } from "../../../data/time/observed.ts";
import { evenSteps } from "../../../numeric/summaries.ts";
import type { Axis, Layer } from "../../../results/plot.ts";
import { type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, perTime } from "../../../text/format.ts";
import { calendarCycles, levelAt, periodogramOf } from "../fit/periodogram.ts";
import { type Impulses, type Observations, observedImpulses, pooledTimes } from "../model/impulses.ts";
import { type BackgroundRate, type Cycle, wavesAt } from "../model/linear/background.ts";
import { spanInWords, type TimeLabels } from "./moments.ts";
import { ratesOfEach } from "./rate-figures.ts";

const BINS = 24, PERIODOGRAM_ROWS = 1500;
/** Days, weeks and years are counted from this midnight, which began a Monday and a year. */
const CALENDAR_ORIGIN = Date.UTC(2001, 0, 1);

function calendarPlace(length: number, unit?: string): number {
  return calendarCycles(unit).findIndex((known) => Math.abs(known / length - 1) < 1e-3);
}

/** "daily cycle", "cycle of 12.4 hours" */
export function cycleInWords({ length }: Cycle, unit?: string): string {
  const name = ["daily", "weekly", "yearly"][calendarPlace(length, unit)];
  return name
    ? `${name} cycle`
    : unit
    ? `cycle of ${spanInWords(Number(length.toPrecision(3)), unit)}`
    : `cycle of length ${formatNumber(length)}`;
}

/** The time at which a cycle is drawn to start, and its axis with how many of that one's units make a unit of time. */
function phaseAxis(length: number, { unit, origin }: TimeLabels): { start: number; scale: number; axis: Axis } {
  const place = origin ? calendarPlace(length, unit) : -1;
  if (place < 0) {
    return { start: 0, scale: 1, axis: { label: "Time within the cycle, from time 0", unit, min: 0, max: length } };
  }
  const scale = conversionFactor(unit!, place === 0 ? "hours" : "days");
  const label = ["Hour of the day (UTC)", "Days since Monday began (UTC)", "Day of the year"][place];
  const start = (CALENDAR_ORIGIN - Date.parse(origin!)) * conversionFactor("milliseconds", unit!);
  return { start, scale, axis: { label, min: 0, max: length * scale } };
}

/** The rate in each of even parts of a cycle, over all its repeats. */
function foldedRate(series: Impulses, observations: Observations, start: number, length: number): Float64Array {
  const counts = new Float64Array(BINS), turnsTo = (time: number) => (time - start) / length;
  for (const turns of observedImpulses(series, observations).times.map(turnsTo)) {
    counts[Math.min(BINS - 1, Math.floor(BINS * (turns - Math.floor(turns))))]++;
  }
  return counts.map((count, bin) => {
    const passes = (turns: number) =>
      Math.floor(turns) + Math.min(1, Math.max(0, BINS * (turns - Math.floor(turns)) - bin));
    const repeats = observedIntervals(observations).reduce(
      (total, [from, to]) => total + passes(turnsTo(to)) - passes(turnsTo(from)),
      0,
    );
    return count / (repeats * (observations.trialCount ?? 1) * length / BINS);
  });
}

export interface FittedCycle extends TimeLabels {
  observations: Observations;
  names: string[];
  cycle: Cycle;
  background: BackgroundRate;
  /** Half the width of a 95% band for a function of the background. */
  marginOf?(quantity: (background: BackgroundRate) => number): number;
}

/** One cycle of a fitted background, over the rates of the series folded onto it. */
export function cycleFigure(table: string, fitted: FittedCycle): Section {
  const { observations, names, cycle, background, marginOf, unit } = fitted, { length } = cycle;
  const { start, scale, axis } = phaseAxis(length, fitted), lags = evenSteps(0, length, 145), folded = `${table}-rates`;
  const isOwn = (wave: { length: number }) => {
    const order = length / wave.length;
    return order < cycle.harmonics + 0.5 && Math.abs(order - Math.round(order)) < 1e-6 * order;
  };
  const rateAt = (lag: number) => ({ baseline, waves }: BackgroundRate) =>
    baseline[0] + wavesAt(waves!.filter(isOwn), start + lag - observations.period[0]);
  const curve = (side: number) =>
    lags.map((lag) => Math.max(0, rateAt(lag)(background) + (side && side * marginOf!(rateAt(lag)))));
  const rates = ratesOfEach(observations.sources, names, (series) => foldedRate(series, observations, start, length), {
    table: folded,
    x: "phase",
  });
  const title = `The ${cycleInWords(cycle, unit)}`;
  const band: Layer = {
    mark: "band",
    label: "95% band",
    role: "fitted",
    table,
    x: "phase",
    lower: "lower",
    upper: "upper",
  };
  const fittedRates = curve(0), [lowest, highest] = [Math.min, Math.max].map((pick) => pick(...fittedRates));
  const peak = formatNumber(scale * lags[fittedRates.indexOf(highest)]);
  const finding = `Over the ${cycleInWords(cycle, unit)} the background runs from ${formatNumber(lowest, 2)} to ` +
    `${formatNumber(highest, 2)} events ${perTime(unit)}, and is highest at ${peak} ` +
    `(${axis.label[0].toLowerCase()}${axis.label.slice(1).replace(/ \((.*)\)/, ", $1")}).`;
  return {
    findings: marginOf && [finding],
    tables: {
      [table]: {
        title,
        columns: {
          phase: lags.map((lag) => lag * scale),
          background: fittedRates,
          ...marginOf && { lower: curve(-1), upper: curve(1) },
        },
      },
      [folded]: {
        title: `${title}: observed rates`,
        columns: {
          phase: new Float64Array(BINS).map((_, bin) => (bin + 0.5) * length * scale / BINS),
          ...rates.columns,
        },
      },
    },
    plots: [{
      kind: "chart",
      name: table,
      title,
      caption:
        "All repeats of the cycle, laid over each other. The observed rates count every event; the fitted background " +
        "leaves out any that responses add. Series that peak together here look related even if they are not.",
      x: axis,
      y: { label: "Rate", unit: `events ${perTime(unit)}`, min: 0 },
      layers: [
        ...marginOf ? [band] : [],
        ...rates.layers,
        { mark: "line", label: "Fitted background", role: "fitted", table, x: "phase", y: "background" },
      ],
    }],
  };
}

/** Of the first series. Each row is the highest of its frequencies, so that thinning loses no peak. */
export function periodogramFigure(observations: Observations, cycles: Cycle[], unit?: string, step = 0): Section {
  const times = pooledTimes({ ...observations, sources: observations.sources.slice(0, 1) }), table = "periodogram";
  const periodogram = periodogramOf(times, observations, 2 * step),
    { power, threshold } = periodogram,
    rows: number[] = [];
  const ratio = power.length ** (1 / PERIODOGRAM_ROWS);
  for (let end = power.length; end > 4;) {
    const first = Math.max(4, Math.min(end - 1, Math.ceil(end / ratio)));
    let highest = first;
    for (let k = first; k < end; k++) if (power[k] > power[highest]) highest = k;
    rows.push(highest);
    end = first;
  }
  const columns = {
    length: rows.map((k) => 1 / (k * periodogram.step)),
    power: rows.map((k) => power[k]),
    threshold: rows.map((k) => threshold * levelAt(periodogram, k * periodogram.step)),
  };
  return tableSection(table, { title: "Periodogram" }, columns, {
    kind: "chart",
    name: table,
    title: "Periodogram",
    caption:
      "How strongly the events repeat at each length of cycle; events at random have a power of about 1. A peak above the " +
      "limit of noise is a rhythm. Peaks at a half or a third of its length are its harmonics, and bursts raise the limit.",
    x: { label: "Length of cycle", unit, log: true },
    y: { label: "Power", min: 0 },
    layers: [
      ...cycles.map((cycle): Layer => ({
        mark: "rule",
        label: `Fitted ${cycleInWords(cycle, unit)}`,
        role: "fitted",
        x: cycle.length,
      })),
      { mark: "steps", label: "Limit of noise", role: "theory", table, x: "length", y: "threshold" },
      { mark: "line", label: "Power", role: "observed", table, x: "length", y: "power" },
    ],
  });
}
