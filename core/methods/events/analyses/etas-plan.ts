import { pickItems } from "../../../data/keep-points.ts";
import { observedIntervals, sharedIntervals, timeOnClock } from "../../../data/time/observed.ts";
import type { Events, Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { mean } from "../../../numeric/summaries.ts";
import { formatNumber, listWords, plural } from "../../../text/format.ts";
import { type Catalogue, catalogueRecord, fittedEvents, largestEvent } from "../fit/etas/catalogue.ts";
import {
  bValueOf,
  type Completeness,
  completenessOf,
  leastMagnitude,
  MAGNITUDE_SLACK,
  magnitudeCodes,
  magnitudeStep,
} from "../fit/etas/magnitudes.ts";
import { defaultDecayRange } from "../fit/linear/decay-range.ts";
import { findTimeGrid } from "../fit/time-grid.ts";
import type { MagnitudeLaw } from "../model/etas/etas-model.ts";
import { countTies } from "../model/impulses.ts";
import type { EtasPlan } from "../report/etas/etas-study.ts";
import { momentInWords } from "../report/moments.ts";
import { namesOf, quoted } from "../report/names.ts";

interface EtasSettings {
  minMagnitude?: number;
  maxMagnitude?: number;
  fitFrom?: number | string;
  bootstrap?: number;
  alpha: number;
}

const FEWEST_EVENTS = 15;
/** Events at one time cannot trigger each other, so a greater share of ties would hide much of the triggering. */
const MOST_TIES = 0.05;
/** No scale of magnitudes is wider than this. */
const WIDEST_SCALE = 20;
const GREATEST_KNOWN_MAGNITUDE = 9.5;
/** A longer catalogue is compared with the linear model of one term alone. */
const LONG_CATALOGUE = 5000;

function rowsWhere(count: number, isKept: (row: number) => boolean): Int32Array {
  return new Int32Array(count).map((_, row) => row).filter(isKept);
}

/** The rows that have a magnitude, and warnings about those that have none. */
function knownMagnitudes({ magnitudes, lines }: Series, name: string): { rows: Int32Array; warnings: string[] } {
  const refuse = (fault: string) => new InputError(`${quoted(name)} ${fault}`, "columns.magnitude");
  if (!magnitudes) {
    throw refuse(
      "has no column of magnitudes with numbers in it, which ETAS needs. Name the column that holds them, or fit the linear model, " +
        "which needs only times.",
    );
  }
  const codes = magnitudeCodes(magnitudes.filter(Number.isFinite));
  const rows = rowsWhere(
    magnitudes.length,
    (row) => Number.isFinite(magnitudes[row]) && !codes.includes(magnitudes[row]),
  );
  const leftOut = (isSo: (magnitude: number) => boolean, what: string) => {
    const found = rowsWhere(magnitudes.length, (row) => isSo(magnitudes[row]));
    if (found.length === 0) return [];
    const where = lines
      ? ` (the first on line ${found.reduce((least, row) => Math.min(least, lines[row]), Infinity)})`
      : "";
    return [
      `${plural(found.length, "event has", "events have")} ${what}${where}, and ${found.length === 1 ? "is" : "are"} ` +
      "left out.",
    ];
  };
  const warnings = [
    ...leftOut((magnitude) => !Number.isFinite(magnitude), "a missing magnitude"),
    ...leftOut(
      (magnitude) => codes.includes(magnitude),
      `the magnitude ${listWords(codes.map(String), "or")}, taken as a code for unknown`,
    ),
  ];
  if (rows.length < FEWEST_EVENTS) {
    throw refuse(
      `has too few events with a magnitude: ${rows.length}, and ETAS needs ${FEWEST_EVENTS}. ${warnings.join(" ")}`
        .trim(),
    );
  }
  const sorted = pickItems(magnitudes, rows).sort(), [least, greatest] = [sorted[0], sorted[sorted.length - 1]];
  if (greatest - least > WIDEST_SCALE) {
    throw refuse(
      `has magnitudes from ${formatNumber(least)} to ${formatNumber(greatest)}, too wide a range for a logarithmic ` +
        "scale. Filter out any codes, or take the logarithms of energies or amplitudes.",
    );
  }
  return { rows, warnings };
}

function fittedIntervals(events: Events, fitFrom: EtasSettings["fitFrom"]): [number, number][] {
  if (fitFrom === undefined) return observedIntervals(events);
  const start = timeOnClock(events, fitFrom, "fitFrom"), { period } = events;
  if (!(start >= period[0] && start < period[1])) {
    const limits = period.map((time) => momentInWords(time, events)).join(" to ");
    throw new InputError(
      `The fit is to start at ${momentInWords(start, events)}, outside the period: ${limits}.`,
      "fitFrom",
    );
  }
  return sharedIntervals(observedIntervals(events), [[start, Infinity]]);
}

function checkEnough(catalogue: Catalogue, fitted: Int32Array, { minMagnitude, fitFrom }: EtasSettings): void {
  const distinct = fitted.length - countTies({ times: pickItems(catalogue.times, fitted) });
  if (distinct >= FEWEST_EVENTS) return;
  const remedies = [
    ...minMagnitude === undefined ? [] : ["lower the least magnitude"],
    ...fitFrom === undefined ? [] : ["start the fit earlier"],
    "use a longer catalogue",
  ];
  throw new InputError(
    `Too few events at or above the threshold, magnitude ${formatNumber(catalogue.minMagnitude)}: ${distinct} at ` +
      `different times can be fitted, and ETAS needs ${FEWEST_EVENTS}. Try to ${listWords(remedies, "or")}.`,
    fitFrom !== undefined && catalogue.times.length >= FEWEST_EVENTS ? "fitFrom" : "minMagnitude",
  );
}

function lawOf(catalogue: Catalogue, fitted: Float64Array, step: number, maxMagnitude?: number): MagnitudeLaw {
  const least = leastMagnitude(catalogue.magnitudes, catalogue.minMagnitude, step);
  const largest = catalogue.magnitudes[largestEvent(catalogue)];
  if (fitted.every((magnitude) => magnitude === fitted[0])) {
    throw new InputError(
      `Every fitted event has magnitude ${formatNumber(fitted[0])}, so nothing can be learnt of magnitudes. Fit the ` +
        "linear model instead.",
      "columns.magnitude",
    );
  }
  if (maxMagnitude !== undefined && !(maxMagnitude > least && maxMagnitude <= least + WIDEST_SCALE)) {
    throw new InputError(
      `The greatest magnitude is ${formatNumber(maxMagnitude)}, but must lie above the threshold, ` +
        `${formatNumber(least)}, and within ${WIDEST_SCALE} of it.`,
      "maxMagnitude",
    );
  }
  const oneMore = Math.ceil(10 * largest + 10 - MAGNITUDE_SLACK) / 10;
  const greatest = maxMagnitude ??
    (largest < GREATEST_KNOWN_MAGNITUDE ? Math.min(GREATEST_KNOWN_MAGNITUDE, oneMore) : oneMore);
  return { bValue: bValueOf(mean(fitted), least, step), range: [least, greatest], step };
}

export function planEtas(events: Events, settings: EtasSettings): EtasPlan {
  const { output, period, periodEstimated, unit, origin } = events, [name] = namesOf([output]);
  if (events.trialNames) {
    throw new InputError(
      "ETAS fits one unbroken history, and this file has trials. Filter for one trial, or fit the linear model, which takes them all.",
      "columns.trial",
    );
  }
  const known = knownMagnitudes(output, name), intervals = fittedIntervals(events, settings.fitFrom);
  const all = {
    times: pickItems(output.times, known.rows),
    magnitudes: pickItems(output.magnitudes!, known.rows),
    intervals,
  };
  const step = magnitudeStep(all.magnitudes), observed = pickItems(all.magnitudes, fittedEvents(all));
  const completeness: Completeness = completenessOf(observed.length > 0 ? observed : all.magnitudes, step);
  const { minMagnitude = completeness.magnitude } = settings;
  const rows = known.rows.filter((row) => output.magnitudes![row] >= minMagnitude - MAGNITUDE_SLACK);
  const times = pickItems(output.times, rows),
    catalogue = { times, magnitudes: pickItems(output.magnitudes!, rows), minMagnitude, period, intervals };
  const fitted = fittedEvents(catalogue);
  checkEnough(catalogue, fitted, settings);
  const linearSpace = {
    selfTerms: times.length > LONG_CATALOGUE ? [1] : [1, 2, 3],
    inputTerms: [0],
    inputs: 0,
    decayRange: defaultDecayRange(catalogueRecord(catalogue)),
    sharedDecay: true,
    trend: 0,
  };
  return {
    catalogue,
    law: lawOf(catalogue, pickItems(catalogue.magnitudes, fitted), step, settings.maxMagnitude),
    linearSpace,
    simulations: settings.bootstrap,
    alpha: settings.alpha,
    series: output,
    rows,
    observedMagnitudes: observed,
    completeness,
    coarseStep: countTies({ times }) > MOST_TIES * times.length ? findTimeGrid({ times }, 0)?.step : undefined,
    belowThreshold: known.rows.length - rows.length,
    warnings: known.warnings,
    name,
    unit,
    origin,
    periodEstimated,
  };
}
