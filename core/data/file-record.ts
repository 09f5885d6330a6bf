import type { WindowShape } from "../geometry/window-shape.ts";
import type { FileRecord } from "../results/result.ts";
import { plural } from "../text/format.ts";
import { isoDate } from "./cells/dates.ts";
import { selectionOf } from "./filter-rows.ts";
import type { DataOptions } from "./options.ts";
import { namedColumns, type Reading } from "./reading.ts";
import type { PatternReading } from "./space/read-pattern.ts";
import type { Column } from "./tables/table.ts";
import { describePeriod } from "./time/clock.ts";
import type { Events, RowOrigins, Series } from "./types.ts";

/** What one reading adds to its file's record. */
export type ReadingRecord = Omit<FileRecord, "name">;

/** An estimated window is rounded to about a hundred-thousandth of its side. */
function describeShape(shape: WindowShape, isEstimated: boolean): string {
  const digits = (value: number, side = 0): string => {
    const kept = isEstimated && side > 0 ? 5 + Math.ceil(Math.log10(Math.abs(value) / side)) : 12;
    return kept < 1 ? "0" : String(Number(value.toPrecision(Math.min(kept, 15))));
  };
  if (shape.kind === "disc") {
    return `the disc of radius ${digits(shape.radius)} about ` +
      `(${shape.centre.map((value) => digits(value)).join(", ")})`;
  }
  if (shape.kind === "polygon") {
    return `a polygon with ${plural(shape.rings.reduce((count, ring) => count + ring.length / 2, 0), "corner")}`;
  }
  return shape.min.map((low, axis) =>
    `[${[low, shape.max[axis]].map((end) => digits(end, shape.max[axis] - low)).join(", ")}]`
  ).join(" × ");
}

function describeWindow({ pattern, positions: { isDegrees } }: PatternReading, { window }: DataOptions): string {
  if (isDegrees && Array.isArray(window)) {
    return `longitudes ${window[0]} to ${window[1]} and latitudes ${window[2]} to ${window[3]}`;
  }
  const shape = describeShape(pattern.window, pattern.windowEstimated),
    unit = pattern.unit && pattern.window.kind !== "polygon" ? ` ${pattern.unit}` : "";
  const how = `, estimated from the points (${typeof window === "string" ? window.replace("-", " ") : "bounding box"})`;
  return `${shape}${unit}${isDegrees ? " after projection" : ""}${pattern.windowEstimated ? how : ""}`;
}

function describeClock(
  { period, unit, origin, intervals, periodEstimated }: Omit<Events, "output" | "inputs">,
): string {
  const since = origin ? ` from ${isoDate(Date.parse(origin))}` : "";
  const source = periodEstimated ? ", estimated from the times" : "";
  return `${describePeriod({ period, intervals })}${unit ? ` ${unit}` : ""}${since}${source}`;
}

/** A row that holds a count stands for many points or events. */
function rowsUsed({ lines }: RowOrigins, count: number, options: DataOptions): number {
  return lines && namedColumns(options).count ? new Set(lines).size : count;
}

function columnsRead(options: DataOptions, found: Record<string, string | undefined>): Record<string, string> {
  const { count, trial, id, frame } = namedColumns(options);
  return Object.fromEntries(
    Object.entries({ ...found, count, trial, id, frame }).flatMap(([role, name]) => name ? [[role, name]] : []),
  );
}

function timeName(columns: Column[] = []): string {
  return columns.map(({ name }) => name).join(" + ");
}

export function rowsRecord({ table, options, rows }: Pick<Reading, "table" | "options" | "rows">): ReadingRecord {
  return { rows: table.rows.length, kept: rows.length, filter: selectionOf(options).selection };
}

export function patternRecord(read: PatternReading, options: DataOptions): ReadingRecord {
  const { pattern, positions: { columns }, clock } = read;
  const axes = Object.fromEntries(
    columns.map(({ name }, axis) => [columns.length > 3 ? `axis ${axis + 1}` : "xyz"[axis], name]),
  );
  return {
    used: rowsUsed(pattern, pattern.count, options),
    columns: columnsRead(options, {
      ...axes,
      time: timeName(clock?.columns),
      type: pattern.typeColumn,
      mark: pattern.markColumn,
    }),
    window: describeWindow(read, options),
    ...clock && { period: describeClock(clock) },
  };
}

export function seriesRecord(series: Series, options: DataOptions, timeColumns: Column[]): ReadingRecord {
  const found = {
    time: timeName(timeColumns),
    value: series.values && namedColumns(options).value || undefined,
    type: series.typeColumn,
    magnitude: series.magnitudeColumn,
  };
  return { used: rowsUsed(series, series.times.length, options), columns: columnsRead(options, found) };
}

export function eventsRecord(events: Events, options: DataOptions, timeColumns: Column[]): ReadingRecord {
  return { ...seriesRecord(events.output, options, timeColumns), period: describeClock(events) };
}

/** Several readings of one file. It counts the rows of the one that used most. */
export function joinRecords(first: ReadingRecord, second: ReadingRecord): ReadingRecord {
  const counts = [first.used, second.used].filter((count) => count !== undefined);
  return {
    ...first,
    ...second,
    columns: { ...first.columns, ...second.columns },
    ...counts.length > 0 && { used: Math.max(...counts) },
  };
}

/** A file that was analysed group by group. */
export function groupsRecord(groups: ReadingRecord[], column: string): ReadingRecord {
  const shared = (extent: "window" | "period") => {
    const all = new Set(groups.flatMap((group) => group[extent] ?? []));
    return all.size > 0 && { [extent]: all.size === 1 ? [...all][0] : "each group's own" };
  };
  return {
    used: groups.reduce((count, { used = 0 }) => count + used, 0),
    columns: { ...groups.find(({ columns }) => columns)?.columns, group: column },
    ...shared("window"),
    ...shared("period"),
  };
}
