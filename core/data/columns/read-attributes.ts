import { InputError, unlessInputError } from "../../errors.ts";
import { formatNumber, plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { parseNumber } from "../cells/numbers.ts";
import { noteCodes } from "../odd-rows.ts";
import { namedColumns, type Reading } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { type DataKind, type Marks, NO_TYPE, type RowOrigins, type Series, type Types } from "../types.ts";
import { findAttribute, proposeColumns } from "./find-attributes.ts";
import { readLabels } from "./read-labels.ts";
import { readNumbers } from "./read-numbers.ts";

export const MAX_TYPES = 1000;

/** A column that nobody named holds types only where two of them have this many rows. */
const MIN_PLAIN_ROWS = 5;

const NOUNS = { type: "types, such as species or cell classes", mark: "marks, such as diameters or other sizes" };

/** The name of the column for an analysis that needs one: that which is named, plain, or the only one that could be. */
export function requireColumn(reading: Reading, attribute: "type" | "mark", kind: DataKind): string {
  const { table, options, warn } = reading, found = findAttribute(reading, attribute, kind);
  if (found?.isNamed) return found.column.name;
  const { columns } = proposeColumns(reading, attribute, kind), isOff = namedColumns(options)[attribute] === null;
  const column = found?.column ?? (columns.length === 1 && !isOff ? columns[0] : undefined);
  if (column) {
    warn(`The ${attribute}s were read from ${quote(column.name)}.`, "note");
    return column.name;
  }
  const choices = columns.length > 0
    ? `It could be any of ${table.listColumns(columns)}`
    : `The file's columns are ${table.listColumns()}`;
  throw new InputError(`Choose the column of ${NOUNS[attribute]}. ${choices}.`, `columns.${attribute}`);
}

export function readTypes(reading: Reading, kind: DataKind): Types | undefined {
  const found = findAttribute(reading, "type", kind);
  if (!found) return undefined;
  const { column, isNamed } = found, labels = readLabels(reading, column, MAX_TYPES);
  if (!labels && isNamed) {
    throw new InputError(
      `The column ${quote(column.name)} has more different values than the limit of ${formatNumber(MAX_TYPES)} ` +
        "types. Choose a column of categories, such as species, and not one that identifies each row.",
      "columns.type",
    );
  }
  if (!labels) return undefined;
  const types = new Uint16Array(labels.codes.length), sizes = new Uint32Array(labels.names.length);
  labels.codes.forEach((code, i) => {
    types[i] = code < 0 ? NO_TYPE : code;
    if (code >= 0) sizes[code]++;
  });
  // A catalogue of earthquakes with a few quarry blasts is not about their types.
  const second = sizes.sort().at(-2) ?? 0;
  if (!isNamed && (second < MIN_PLAIN_ROWS || sizes.at(-1)! > 0.98 * types.length)) return undefined;
  return { types, typeNames: labels.names, typeColumn: column.name };
}

/** A bad cell is an error in a column that was named, and reason to pass over one that was not. */
function readFound(
  reading: Reading,
  attribute: "mark" | "frame",
): { column: Column; values: Float64Array } | undefined {
  const found = findAttribute(reading, attribute);
  if (!found) return undefined;
  const { column, isNamed } = found;
  if (isNamed && reading.table.kind(column) !== "number") {
    throw new InputError(
      `The ${attribute}s must be numbers, but ${quote(column.name)} holds none.`,
      `columns.${attribute}`,
    );
  }
  const values = isNamed ? readNumbers(reading, column) : unlessInputError(() => readNumbers(reading, column));
  return values && { column, values };
}

export function readMarks(reading: Reading): Marks | undefined {
  const found = readFound(reading, "mark");
  if (!found) return undefined;
  const { column, values } = found;
  if (namedColumns(reading.options).mark) noteCodes(reading, values, column, "a mark");
  return { marks: values, markColumn: column.name, ...column.unit && { markUnit: column.unit } };
}

export function readFrames(reading: Reading): { frames: Float64Array } | undefined {
  const found = readFound(reading, "frame"), blank = found?.values.findIndex(Number.isNaN) ?? -1;
  if (blank < 0) return found && { frames: found.values };
  if (!reading.options.merge && !namedColumns(reading.options).frame) return undefined;
  throw reading.table.badCell(reading.rows[blank], found!.column, "is not a frame's number", "columns.frame");
}

/** NaN for whatever is no number: the analyses that use magnitudes say what they do without one. */
export function readMagnitudes(reading: Reading): Pick<Series, "magnitudes" | "magnitudeColumn"> | undefined {
  const { table, rows, options } = reading, { magnitude, mark } = namedColumns(options);
  const column = findAttribute(reading, "magnitude")?.column ??
    (mark && magnitude !== null ? table.column(mark, "columns.mark") : undefined);
  if (!column) return undefined;
  const magnitudes = unlessInputError(() => readNumbers(reading, column)) ??
    Float64Array.from(rows, (row) => parseNumber(table.text(row, column), options.decimalMark ?? "point"));
  return { magnitudes, magnitudeColumn: column.name };
}

export function readOrigins(reading: Reading): RowOrigins {
  const { table, rows, warn } = reading, column = findAttribute(reading, "id")?.column;
  const lines = rows.map((row) => table.grid.line(row));
  if (!column) return { lines };
  const ids = Array.from(rows, (row) => table.text(row, column)), rowOfId = new Map<string, number>();
  // The points of one row with a count share its id.
  const repeats = rows.filter((row, i) => ids[i] !== "" && rowOfId.getOrInsert(ids[i], row) !== row);
  if (repeats.length > 0) {
    warn(
      `Ids repeat in ${quote(column.name)} on ${plural(new Set(repeats).size, "row")}, such as ` +
        `${quote(table.text(repeats[0], column))} on ${table.place(repeats[0])}. Join tables to the file by their ` +
        "lines.",
      "note",
    );
  }
  return { lines, ids };
}
