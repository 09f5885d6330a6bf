import { InputError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { findCoordinates } from "../columns/find-coordinates.ts";
import { axisMeaning } from "../columns/names.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import { conversionFactor, isTimeUnit, knownUnit } from "../columns/units.ts";
import { quote } from "../../text/quote.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { type CoordinateSystem, DEGREES, describeCrs } from "../formats/crs.ts";
import { noteCodes, noteSubtotals } from "../odd-rows.ts";
import { checkAlignment, dropMissing, keepRecords, range, type Reading, type Records } from "../reading.ts";
import type { Column, DataTable } from "../tables/table.ts";
import { statedCrs } from "./one-system.ts";

/** Points in the file's own coordinates, a column for each axis. */
export interface Positions extends Records {
  columns: Column[];
  isDegrees: boolean;
  /** Kilometres for degrees, which are yet to be projected. */
  unit?: string;
  /** Their coordinate system, where it is known. */
  crs?: string;
}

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
function readDegrees(reading: Reading, column: Column, axis: number): Float64Array {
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

/** Whether the origin lies so far from some points that nothing of theirs can be there. */
function liesFarFrom({ values, rows }: Records, isDegrees: boolean): boolean {
  const extents = values.slice(0, 2).map((axis) => range(axis));
  const gap = Math.hypot(...extents.map(([low, high]) => Math.max(0, low, -high)));
  const size = Math.hypot(...extents.map(([low, high]) => high - low));
  // 0°N 0°E is open sea, so less distance settles it there. Few points tell little of their extent.
  return rows.length >= 2 && gap > size * (isDegrees ? 0.25 : rows.length >= 20 ? 2 : rows.length >= 5 ? 10 : 1000);
}

/** Databases write 0, 0 for a place that is unknown or withheld. Far from the rest, such rows are left out. */
function dropUnknownPlaces({ table, options, warn }: Reading, records: Records, isDegrees: boolean): Records {
  const { values: [x, y], rows } = records, isZero = (i: number): boolean => x[i] === 0 && y[i] === 0;
  let first = y ? x.indexOf(0) : -1;
  while (first >= 0 && !isZero(first)) first = x.indexOf(0, first + 1);
  if (first < 0) return records;
  const others = keepRecords(records, (i) => !isZero(i)), { window } = options;
  const found =
    `${plural(rows.length - others.rows.length, "point")} at ${isDegrees ? "0°N 0°E" : "0, 0"}, the first on ` +
    table.place(rows[first]);
  // Whoever surveyed a window that holds the origin may have found a point there.
  const isSurveyed = !isDegrees && Array.isArray(window) && window[0] <= 0 && window[2] <= 0;
  const isFar = liesFarFrom(others, isDegrees);
  if (isFar && !isSurveyed) {
    warn(`Left out ${found}: so far from the rest, that stands for an unknown place.`);
    return others;
  }
  if (isDegrees || isFar) warn(`Kept ${found}. If that means "unknown", filter it out.`);
  return records;
}

/** GIS programs write degrees under X and Y. The sign is a narrow band of latitudes, well away from zero. */
function noteUnnamedDegrees({ table, options, warn }: Reading, { values, rows }: Records, columns: Column[]): void {
  if (options.coordinates || options.lengthUnit || columns[0].unit || values.length < 2 || rows.length < 5) return;
  const count = Math.min(rows.length, 200), strays = Math.floor(count / 20);
  const [[west, east], [south, north]] = values.map((axis) => {
    const sample = Float64Array.from({ length: count }, (_, i) => axis[Math.floor(i * rows.length / count)]).sort();
    return [sample[strays], sample[count - 1 - strays]];
  });
  const fits = Math.max(-west, east) <= 360 && east - west < 60 && Math.max(-south, north) <= 90;
  if (!fits || Math.max(south, -north) < Math.max(5, 3 * (north - south))) return;
  warn(
    `${table.listColumns(columns.slice(0, 2))} were read as positions in a plane, but could be longitude and ` +
      `latitude. Set coordinates to "lonlat" or "planar".`,
  );
}

/** Warns of rows that read well as positions, but may not be meant as points of one pattern. */
function noteSuspects(reading: Reading, records: Records, columns: Column[], isDegrees: boolean): void {
  columns.forEach((column, axis) => noteCodes(reading, records.values[axis], column, "a position"));
  noteSubtotals(reading, records.rows, columns);
  if (!isDegrees && !reading.table.origin.crs && !reading.options.crs) noteUnnamedDegrees(reading, records, columns);
}

function areDegrees({ options }: Reading, columns: Column[], system?: CoordinateSystem): boolean {
  const [x, y] = columns.map(axisMeaning);
  const isDegrees = options.coordinates
    ? options.coordinates === "lonlat"
    : Boolean(x?.isDegrees && y?.isDegrees || system?.isDegrees);
  if (isDegrees && (columns.length < 2 || columns.length > 3)) {
    throw new InputError(
      "Degrees need a longitude and a latitude, and at most a depth or height besides.",
      "coordinates",
    );
  }
  if (isDegrees && x?.isDegrees && x.axis === 1) {
    throw new InputError(`x must be the longitude and y the latitude, but x is ${quote(columns[0].name)}.`, "columns");
  }
  return isDegrees;
}

function checkDegrees({ table }: Reading, { values, rows }: Records, columns: Column[]): void {
  [360, 90].forEach((limit, axis) => {
    const at = values[axis].findIndex((value) => Math.abs(value) > limit);
    if (at < 0) return;
    const fault = `is not a ${axis === 0 ? "longitude" : "latitude"}. Check the order of the columns, or set ` +
      `coordinates to "planar"`;
    throw table.badCell(rows[at], columns[axis], fault, "coordinates");
  });
}

/** Puts an axis in the unit of the others. */
function convertAxis({ warn }: Reading, values: Float64Array, column: Column, unit: string): void {
  if (!column.unit || column.unit === unit) return;
  const factor = conversionFactor(column.unit, unit);
  if (Number.isNaN(factor)) {
    throw new InputError(
      `${quote(column.name)} is in ${column.unit}, which cannot be converted to ${unit}, the unit of x.`,
      "columns",
    );
  }
  values.forEach((value, i) => values[i] = value * factor);
  warn(`${quote(column.name)} was converted from ${column.unit} to ${unit}.`);
}

export function readPositions(reading: Reading): Positions {
  const { table, options, warn } = reading, columns = findCoordinates(reading);
  if (!columns) {
    throw new InputError(
      `No columns of positions were found among ${table.listColumns()}. Name them x and y, or set columns.`,
      "columns",
    );
  }
  const stated = statedCrs(reading, columns), system = stated === undefined ? undefined : describeCrs(stated);
  const isDegrees = areDegrees(reading, columns, system), crs = isDegrees && !system?.isDegrees ? DEGREES : stated;
  if (system && !isDegrees && !system.isDegrees) {
    warn(`The positions are in ${system.name}, and keep its units.`, "note");
  }
  checkAlignment(reading, columns);
  const values = columns.map((column, axis) =>
    isDegrees && axis < 2 ? readDegrees(reading, column, axis) : readNumbers(reading, column)
  );
  const complete = dropMissing(reading, values, "coordinate");
  const records = reading.keepsZeros ? complete : dropUnknownPlaces(reading, complete, isDegrees);
  if (isDegrees) checkDegrees(reading, records, columns);
  const unit = isDegrees
    ? "km"
    : columns.find(({ unit }) => unit && !isTimeUnit(unit))?.unit ?? options.lengthUnit ?? system?.unit;
  if (
    options.lengthUnit && unit !== (knownUnit(options.lengthUnit) ?? options.lengthUnit) && unit !== options.lengthUnit
  ) {
    const reason = isDegrees ? "degrees are projected to kilometres" : `the headers say ${unit}`;
    warn(
      `The unit of length is given as ${quote(options.lengthUnit)}, but ${reason}. Lengths are in ${unit}; nothing ` +
        "was converted.",
    );
  }
  noteSuspects(reading, records, columns, isDegrees);
  columns.forEach((column, axis) => {
    if (isDegrees && axis === 2 && !column.unit) {
      warn(`${quote(column.name)} names no unit, so it was read as kilometres.`);
    }
    if (unit && !(isDegrees && axis < 2)) convertAxis(reading, records.values[axis], column, unit);
  });
  return { ...records, columns, isDegrees, unit, crs };
}
