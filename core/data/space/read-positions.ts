import { InputError } from "../../errors.ts";
import { findCoordinates } from "../columns/find-coordinates.ts";
import { axisMeaning } from "../columns/names.ts";
import { readNumbers } from "../columns/read-numbers.ts";
import { conversionFactor, isTimeUnit, knownUnit } from "../columns/units.ts";
import { quote } from "../../text/quote.ts";
import { type CoordinateSystem, DEGREES, describeCrs } from "../formats/crs.ts";
import { checkAlignment, dropMissing, type Reading, type Records } from "../reading.ts";
import type { Column } from "../tables/table.ts";
import { noteSuspects } from "./note-suspects.ts";
import { statedCrs } from "./one-system.ts";
import { readDegrees } from "./read-degrees.ts";
import { dropUnknownPlaces } from "./unknown-places.ts";

/** Points in the file's own coordinates, a column for each axis. */
export interface Positions extends Records {
  columns: Column[];
  isDegrees: boolean;
  /** Kilometres for degrees, which are yet to be projected. */
  unit?: string;
  /** Their coordinate system, where it is known. */
  crs?: string;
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
