import { isMissing } from "../cells/cell-kind.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import type { Reading } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";

/** The columns of minutes and seconds that follow one of whole degrees. */
function fractionColumns(table: DataTable, degrees: Column): Column[] {
  const [minutes, seconds] = table.columns.slice(degrees.index + 1);
  const holds = (column: Column | undefined, unit: string, name: RegExp): boolean =>
    column !== undefined && table.kind(column) === "number" &&
    (column.unit === unit ? column.words.join() === degrees.words.join() : name.test(column.words.join()));
  // Beside lat_max, lat_min is a limit.
  if (!holds(minutes, "minutes", /^(?:min|minutes|分)$/) || seconds?.words.includes("max")) return [];
  return holds(seconds, "seconds", /^(?:sec|seconds|秒)$/) ? [minutes, seconds] : [minutes];
}

/** Longitudes (axis 0) or latitudes, with any minutes, seconds and hemisphere from the columns that follow. */
export function readDegrees(reading: Reading, column: Column, axis: number): Float64Array {
  const { table, rows, warn } = reading, values = readNumbers(reading, column, true);
  const parts = values.some((value) => Math.abs(value % 1) > 0) ? [] : fractionColumns(table, column);
  parts.forEach((part, place) =>
    readNumbers(reading, part).forEach((fraction, i) => {
      if (fraction < 0 || fraction > 60) throw table.badCell(rows[i], part, "is not from 0 to 60");
      // The sign of −0° counts too.
      values[i] += Math.sign(1 / values[i]) * fraction / 60 ** (place + 1);
    })
  );
  const next = table.columns[column.index + parts.length + 1], letter = axis === 0 ? /^[EW]$/i : /^[NS]$/i;
  // A column such as aspect has the same letters.
  const isHemisphere = next && (!next.isNamed || /hemi|^(?:ns|ew)$|^(?:lat|lon)/.test(next.words.join(""))) &&
    table.kind(next) === "text" && table.sample(next).every((text) => letter.test(text) || isMissing(text));
  if (isHemisphere) {
    parts.push(next);
    rows.forEach((row, i) => values[i] = /^[SW]$/i.test(table.text(row, next)) ? -Math.abs(values[i]) : values[i]);
  }
  if (parts.length > 0) warn(`Degrees were read from ${table.listColumns([column, ...parts])} together.`);
  return values;
}
