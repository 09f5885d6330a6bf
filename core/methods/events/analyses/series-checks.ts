import type { Series } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { countTies, samplingStep } from "../model/impulses.ts";
import { MIN_FITTED_EVENTS } from "../fit/linear/response-test.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { mean, standardDeviation } from "../../../numeric/summaries.ts";
import { quoted } from "../report/names.ts";

/** Refuses a series that cannot be explained, and returns warnings about one that can. */
export function checkOutput({ times, trials, values }: Series, name: string, field: string): string[] {
  const ties = countTies({ times, trials }), distinct = times.length - ties;
  if (distinct < MIN_FITTED_EVENTS) {
    const found = plural(times.length, "event") + (ties > 0 ? ` at ${plural(distinct, "distinct time")}` : "");
    throw new InputError(
      `${quoted(name)} is too short to fit: it has ${found}, and at least ${MIN_FITTED_EVENTS} events at different ` +
        "times are needed.",
      field,
    );
  }
  return values ? [`The rows of ${quoted(name)} are taken as events, and its column of values is not used.`] : [];
}

export function tieWarnings({ times, trials }: Series, name: string): string[] {
  const ties = countTies({ times, trials });
  // The reader has already reported the ties themselves.
  if (ties <= 0.05 * times.length) return [];
  return [
    `${quoted(name)} has many ties: ${plural(ties, "event shares", "events share")} a time with an earlier one. ` +
    'They distort short lags and the tests: try duplicates set to "jitter".',
  ];
}

/** Refuses an input that can drive nothing, and returns warnings about one that can. */
export function checkInput(
  { times, values }: Series,
  name: string,
  [, end]: [number, number],
  unit?: string,
): string[] {
  const refuse = (fault: string) => new InputError(`The input ${quoted(name)} ${fault}.`, "inputs");
  if (times.length === 0) throw refuse("is empty: it has no events in the period");
  if (times.every((time) => time >= end)) {
    throw refuse("has nothing before the end of the period, so it can drive nothing");
  }
  if (!values) return [];
  if (times.every((time) => time === times[0])) {
    throw refuse("is a sampled series, and needs samples at two times or more to have a step");
  }
  if (values.every((value) => value === 0)) throw refuse("is a sampled series whose values are all zero");
  const { step, irregular } = samplingStep(times), warnings = [];
  if (irregular > 0) {
    warnings.push(
      `The input ${quoted(name)} is not evenly sampled: ${formatNumber(irregular)} of its gaps differ from its usual ` +
        `step, ${formatQuantity(step, unit)}. Every sample is weighted by that step, so a missing one acts as a zero.`,
    );
  }
  if (Math.abs(mean(values)) > 3 * standardDeviation(values)) {
    warnings.push(
      `The input ${quoted(name)} varies little about its mean, ${formatNumber(mean(values))}. It counts as zero ` +
        "before the period, so the fit mostly sees a jump at the start: subtract the mean from its values.",
    );
  }
  return warnings;
}

export function haveSameTimes(a: Series, b: Series): boolean {
  return a.times.length === b.times.length && a.times.every((time, i) => time === b.times[i]);
}
