import { InputError, NoRowsError } from "../errors.ts";
import { sum } from "../numeric/summaries.ts";
import { formatNumber, plural } from "../text/format.ts";
import { quote, quoteName } from "../text/quote.ts";
import { findAttribute, proposeColumns } from "./columns/find-attributes.ts";
import { readNumbers } from "./columns/read-numbers.ts";
import { pickItems } from "./keep-points.ts";
import { LIMITS } from "./limits.ts";
import { dropMissing, keepWhere, namedColumns, type Reading, type Records, withColumn } from "./reading.ts";

function noteUnnamedCounts(reading: Reading, noun: string): void {
  if (namedColumns(reading.options).count === null) return;
  const [column] = proposeColumns(reading, "count").columns;
  if (!column) return;
  reading.warn(
    `Each row was read as one ${noun}, although ${quote(column.name)} seems to hold counts. If a row stands for ` +
      `that many ${noun}s, choose it as the column of counts.`,
    undefined,
    [{
      title: `Use the counts in ${quoteName(column.name)}`,
      options: withColumn(reading.options, "count", column.name),
    }],
  );
}

/** The rows that stand for at least one point or event. Counts are checked here, before any row is repeated. */
export function countedRows(reading: Reading, noun: "point" | "event"): Reading {
  const { table, warn } = reading, column = findAttribute(reading, "count")?.column;
  if (!column) {
    noteUnnamedCounts(reading, noun);
    return reading;
  }
  const { values: [counts], rows } = dropMissing(reading, [readNumbers(reading, column)], "count");
  const bad = counts.findIndex((count) => count < 0 || !Number.isInteger(count)), total = sum(counts);
  if (bad >= 0) {
    const fault = counts[bad] < 0 ? "is negative" : "is not a whole number";
    throw table.badCell(rows[bad], column, `${fault}, and so is no count`, "columns.count");
  }
  if (total === 0 && noun === "point") {
    throw new NoRowsError(`No rows are left: every count in ${quote(column.name)} is 0.`, "columns.count");
  }
  if (total > LIMITS.rows) {
    const largest = counts.indexOf(counts.reduce((most, count) => Math.max(most, count)));
    throw new InputError(
      `The counts in ${quote(column.name)} add up to ${formatNumber(total)}, over the limit of ` +
        `${plural(LIMITS.rows, noun)}. The largest is ${formatNumber(counts[largest])}, on ` +
        `${table.place(rows[largest])}.`,
      "columns.count",
    );
  }
  const kept = keepWhere(rows, (i) => counts[i] > 0), empty = rows.length - kept.length;
  warn(
    `By the counts in ${quote(column.name)}, ${plural(rows.length, "row")} stand for ${plural(total, noun)}` +
      `${empty > 0 ? `, and ${formatNumber(empty)} of those rows for none` : ""}.`,
    "note",
  );
  return { ...reading, rows: kept };
}

/** Each record as many times as its count says. */
function repeatByCount(reading: Reading, records: Records): Records {
  const column = findAttribute(reading, "count")?.column;
  if (!column) return records;
  const counts = readNumbers({ ...reading, rows: records.rows, warn() {} }, column);
  const indices = new Uint32Array(sum(counts));
  counts.reduce((start, count, i) => (indices.fill(i, start, start + count), start + count), 0);
  return { values: records.values.map((values) => pickItems(values, indices)), rows: pickItems(records.rows, indices) };
}

/**
 * Repeats the records and treats their duplicates. The repeats of one row were asked for, so they are moved with the
 * other duplicates, but never dropped or warned of.
 */
export function repeatAndTreat(reading: Reading, records: Records, treat: (records: Records) => Records): Records {
  return reading.options.duplicates === "jitter"
    ? treat(repeatByCount(reading, records))
    : repeatByCount(reading, treat(records));
}
