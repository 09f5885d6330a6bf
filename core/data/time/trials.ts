import { InputError, NoRowsError } from "../../errors.ts";
import { formatNumber, plural } from "../../text/format.ts";
import { quote, quoteList } from "../../text/quote.ts";
import { cached } from "../cached.ts";
import { findAttribute } from "../columns/find-attributes.ts";
import { compareLabels, readLabels } from "../columns/read-labels.ts";
import { MAX_TRIALS } from "../options.ts";
import { keepWhere, namedColumns, type Reading } from "../reading.ts";

/** The trials in which a series has rows, and how many rows that is in all. */
export interface SeenTrials {
  label: string;
  names: string[];
  rows: number;
}

/** The trial of each row, where a column of trials is named. */
export function readTrials(reading: Reading): { names: string[]; codes: Int32Array } | undefined {
  const column = findAttribute(reading, "trial")?.column;
  const labels = column &&
    cached(reading.rows, `labels ${column.index}`, () => readLabels(reading, column, MAX_TRIALS));
  if (labels || !column) return labels;
  throw new InputError(
    `The column ${quote(column.name)} has more different values than the limit of ${formatNumber(MAX_TRIALS)} trials.`,
    "columns.trial",
  );
}

/** The trials in which some rows lie, found once for all the groups that share them. */
export function trialsIn(reading: Reading): string[] | undefined {
  return cached(reading.rows, `trials ${namedColumns(reading.options).trial}`, () => readTrials(reading)?.names);
}

/** The reading of the rows whose trial is known. */
export function rowsWithTrials(reading: Reading): Reading {
  const codes = readTrials(reading)?.codes, first = codes?.indexOf(-1) ?? -1;
  if (first < 0) return reading;
  const rows = keepWhere(reading.rows, (i) => codes![i] >= 0), lost = reading.rows.length - rows.length;
  if (rows.length === 0) throw new NoRowsError("No rows are left: every one has a missing trial.", "columns.trial");
  const place = reading.table.place(reading.rows[first]);
  reading.warn(`Left out ${plural(lost, "row")} with a missing trial, the first on ${place}.`);
  return { ...reading, rows };
}

/** Whole numbers that lie between those of the trials, and are no trial's. */
function skippedNumbers(names: string[]): string[] {
  if (!names.every((name) => /^\d{1,9}$/.test(name))) return [];
  const numbers = new Set(names.map(Number)), first = Number(names[0]), last = Number(names.at(-1));
  if (last - first > MAX_TRIALS) return [];
  return Array.from({ length: last - first }, (_, i) => first + i).filter((number) => !numbers.has(number)).map(String);
}

/** A sparse series is silent in some trials by chance. A busy one that lacks some was not recorded in them. */
function checkShared(all: string[], seen: SeenTrials[], isCounted: boolean): void {
  for (const { label, names, rows } of seen) {
    const own = new Set(names), lacking = all.filter((name) => !own.has(name));
    const isDisjoint = seen.some((other) => !other.names.some((name) => own.has(name)));
    const silentByChance = all.length * Math.exp(-rows / all.length / 2);
    if (lacking.length === 0 || !isDisjoint && (isCounted || lacking.length <= 10 * silentByChance)) continue;
    throw new InputError(
      `The series do not share their trials. ${label} has no row in ${plural(lacking.length, "trial")} of ` +
        `${formatNumber(all.length)}: ${quoteList(lacking, 5)}. Filter the others to the same trials; or, if it was ` +
        "recorded in those and silent, set the number of trials.",
      isDisjoint ? "columns.trial" : "trialCount",
    );
  }
}

/** The names of a job's trials: those of all its series, and as many empty ones as `trialCount` says. */
export function joinTrials(main: Reading, seen: SeenTrials[]): string[] {
  const { table, options: { trialCount }, warn } = main,
    names = [...new Set(seen.flatMap(({ names }) => names))].sort(compareLabels);
  // The trials of another condition are not missing.
  const elsewhere = new Set(trialsIn({ ...main, rows: table.rows }));
  const skipped = skippedNumbers(names).filter((name) => !elsewhere.has(name));
  checkShared(names, seen, trialCount !== undefined);
  if (trialCount === undefined) {
    if (skipped.length > 0) {
      warn(
        `The trials' numbers skip ${quoteList(skipped, 5)}, so ${formatNumber(names.length)} trials were counted. If ` +
          "some were run and had no event, set the number of trials: without them the rates are too high.",
      );
    }
    return names;
  }
  if (trialCount < names.length) {
    throw new InputError(
      `The number of trials is ${formatNumber(trialCount)}, but the rows belong to ${formatNumber(names.length)}.`,
      "trialCount",
    );
  }
  const missing = trialCount - names.length, numbered = [...names, ...skipped.slice(0, missing)].sort(compareLabels);
  return [...numbered, ...Array.from({ length: trialCount - numbered.length }, (_, i) => `no events (${i + 1})`)];
}

/** Times must start again in each trial. `times` are those of the reading's rows. */
export function checkRestarts(reading: Reading, times: Float64Array): void {
  const trials = readTrials(reading);
  if (!trials || trials.names.length < 3 || times.length < 12) return;
  const firsts = new Float64Array(trials.names.length).fill(Infinity), lasts = firsts.map(() => -Infinity);
  trials.codes.forEach((trial, i) => {
    firsts[trial] = Math.min(firsts[trial], times[i]);
    lasts[trial] = Math.max(lasts[trial], times[i]);
  });
  if (firsts.some((first, trial) => first <= lasts[trial - 1])) return;
  throw new InputError(
    "The times run on from one trial to the next, but each trial's must be counted from its own start. Subtract " +
      "the starts; or choose no column of trials, and give their starts and ends as the intervals of the period.",
    "columns.trial",
  );
}
