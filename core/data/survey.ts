import { unlessInputError } from "../errors.ts";
import { cached } from "./cached.ts";
import { findAttribute, namesKindOrSize, namesRegion } from "./columns/find-attributes.ts";
import { axisMeaning, timeRank } from "./columns/names.ts";
import { range, type Reading, type RowChoice } from "./reading.ts";
import { readPositions } from "./space/read-positions.ts";
import type { Column } from "./tables/table.ts";

// Choosing the maples does not change where, or when, the survey looked. Choosing a plot does.

/** The rows from which to estimate a window or a period. */
export interface Survey {
  rows: Uint32Array;
  /** The columns by which rows were chosen: those that narrow the survey, and those that do not. */
  narrowedBy: Column[];
  regardless: Column[];
}

const MAX_PARTS_JUDGED = 15;

/** Whether some of the rows look like a region of their own, and not like one kind among others. */
function liesApart([x, y]: Float64Array[], rows: Uint32Array, part: ArrayLike<number>): boolean {
  const members = new Set(Array.from(part)), own = [x, y].map((axis) => axis.filter((_, i) => members.has(rows[i])));
  const [[left, right], [bottom, top]] = own.map((axis) => range(axis)), all = [range(x), range(y)];
  const area = (right - left) * (top - bottom) / ((all[0][1] - all[0][0]) * (all[1][1] - all[1][0]));
  const within = x.filter((_, i) => x[i] >= left && x[i] <= right && y[i] >= bottom && y[i] <= top).length;
  const expected = area * (rows.length - own[0].length),
    isAlone = expected >= 8 && within - own[0].length < expected / 4;
  const leavesStrays = area < 2 / 3 && within > 0.98 * rows.length;
  // Images follow one another in a file, and each starts from the same corner.
  const isBlock = part[part.length - 1] - part[0] < 1.05 * part.length;
  const isStacked = isBlock && left - all[0][0] < (right - left) / 10 && bottom - all[1][0] < (top - bottom) / 10;
  return isAlone || leavesStrays || isStacked;
}

function isKindOrSize(reading: Reading, column: Column): boolean {
  const named = (["type", "mark"] as const).map((attribute) => findAttribute(reading, attribute)?.column);
  return named.includes(column) || namesKindOrSize(reading.table, column);
}

function narrowsWindow(reading: Reading, { column, parts, before }: RowChoice, axes: Column[]): boolean {
  if (axes.includes(column) || (axisMeaning(column)?.axis ?? 2) < 2) return true;
  if (isKindOrSize(reading, column)) return false;
  if (namesRegion(reading.table, column)) return true;
  if (timeRank(column) !== undefined || reading.table.kind(column) === "date" || axes.length < 2) return false;
  return cached(parts, "lie apart", () => {
    const all = unlessInputError(() =>
      readPositions({ ...reading, rows: before?.rows ?? reading.table.rows, warn() {} })
    );
    const judged = parts.slice(0, MAX_PARTS_JUDGED);
    return !all || judged.filter((part) => liesApart(all.values, all.rows, part)).length >= judged.length / 2;
  });
}

function surveyOf(reading: Reading, choice: RowChoice | undefined, narrows: (choice: RowChoice) => boolean): Survey {
  if (!choice) return { rows: reading.table.rows, narrowedBy: [], regardless: [] };
  const { rows, narrowedBy, regardless } = surveyOf(reading, choice.before, narrows),
    { estimateFrom } = reading.options;
  if (!choice.picksRegion && !(estimateFrom ? estimateFrom === "kept-rows" : narrows(choice))) {
    return { rows, narrowedBy, regardless: [...regardless, choice.column] };
  }
  const narrowed = regardless.length === 0 ? choice.rows : unlessInputError(() => choice.among(rows)) ?? choice.rows;
  return { rows: narrowed, narrowedBy: [...narrowedBy, choice.column], regardless };
}

/** The rows that show where the survey looked. `axes` are the columns of coordinates. */
export function surveyedPlaces(reading: Reading, axes: Column[]): Survey {
  return surveyOf(reading, reading.choice, (choice) => narrowsWindow(reading, choice, axes));
}

/** The rows that show when it looked, and in which trials. */
export function surveyedTimes(reading: Reading): Survey {
  return surveyOf(reading, reading.choice, ({ column }) => !isKindOrSize(reading, column));
}

/** Says which was assumed, as a sentence with a space after it. */
export function describeSurvey(
  { table }: Reading,
  { narrowedBy, regardless }: Survey,
  where: "where" | "when",
): string {
  const [narrowing, others] = [narrowedBy, regardless].map((columns) => table.listColumns([...new Set(columns)]));
  if (regardless.length > 0) {
    const all = narrowing ? `All the rows chosen by ${narrowing}` : "All rows";
    return `${all} were used for that, since a choice by ${others} was taken not to change ${where} the survey looked. `;
  }
  return narrowing &&
    `Only the rows chosen by ${narrowing} were used for that, as if the survey had been of those alone. `;
}
