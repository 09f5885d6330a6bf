import { InputError, unlessInputError } from "../errors.ts";
import type { Cell } from "../results/result.ts";
import { isMissing } from "./cells/cell-kind.ts";
import { parseNumber } from "./cells/numbers.ts";
import { decimalMark } from "./columns/decimal-mark.ts";
import { type Attribute, proposeColumns } from "./columns/find-attributes.ts";
import { findCoordinates } from "./columns/find-coordinates.ts";
import { findTimes } from "./columns/find-times.ts";
import { checkCount } from "./file-data.ts";
import { kindsOf } from "./inputs.ts";
import { rowsByValue, startReading } from "./filter-rows.ts";
import type { DataOptions, DecimalMark } from "./options.ts";
import { withinPeriod, withinWindow } from "./places-and-times.ts";
import { layoutOf } from "./layouts/layout.ts";
import { type PooledColumn, pooledColumns } from "./pooled-rows.ts";
import { openData } from "./open-data.ts";
import { previewEvents } from "./preview-events.ts";
import { previewMap } from "./preview-map.ts";
import { previewPattern } from "./preview-pattern.ts";
import { namedColumns, type Reading, type Warn, warnInto } from "./reading.ts";
import { mapContents, type MapFile } from "./space/read-map.ts";
import { readPattern } from "./space/read-pattern.ts";
import { readContents } from "./formats/read-file.ts";
import type { Column, DataTable } from "./tables/table.ts";
import { readEvents } from "./time/read-events.ts";
import type { Inspection, MapPreview } from "./inspection.ts";
import type { DataKind, ReadingFault, Source } from "./types.ts";

const FIRST_ROWS = 20, FEW_VALUES = 200, LONGEST_SHOWN = 200;

/** How many cells, counting those passed over on the way, may be read to list the columns' values. */
const LISTING_BUDGET = 60_000_000;

function describeColumns(table: DataTable): Inspection["columns"] {
  let budget = LISTING_BUDGET;
  return table.columns.map((column) => {
    const kind = table.kind(column), type = kind === "number" || kind === "date" ? kind : "text";
    const sample = table.sample(column), distinct = new Set(sample).size;
    const cost = table.rows.length * (column.index + 10);
    if (cost > budget || (type !== "text" && distinct > Math.max(10, sample.length / 4))) {
      return { name: column.name, type };
    }
    const groups = rowsByValue({ table, rows: table.rows }, column, FEW_VALUES), values = [...groups.keys()];
    for (const rows of groups.values()) budget -= rows.length * (column.index + 10);
    if (values.length > FEW_VALUES || values.some(({ length }) => length > LONGEST_SHOWN)) {
      return { name: column.name, type };
    }
    return { name: column.name, type, values: values.filter(Boolean) };
  });
}

/** Runs a step, and returns the problem that stopped it, if any. */
function attempt(step: () => void): ReadingFault | undefined {
  try {
    step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { message: error.message, ...error.field && { field: error.field } };
  }
}

/** The decimal mark of a column of numbers, where it is settled. */
function settledMark(table: DataTable, options: DataOptions, column: Column): DecimalMark | undefined {
  let mark: DecimalMark | undefined;
  if (table.kind(column) === "number") {
    attempt(() => mark = decimalMark({ table, options, rows: table.rows, warn() {} }, column));
  }
  return mark;
}

function describeTable(table: DataTable, options: DataOptions): Inspection {
  const { format, sheet, sheets } = table.origin;
  // Settling a mark can take a pass over a column, which the far columns of a very wide table are not worth.
  const marks = table.columns.map((column) => column.index < 50 ? settledMark(table, options, column) : undefined);
  const firstRows = Array.from(table.rows.subarray(0, FIRST_ROWS), (row) => {
    const cells = table.grid.cells(row);
    return marks.map((mark, column): Cell => {
      const text = cells[column] ?? "", number = mark ? parseNumber(text, mark) : NaN;
      return Math.abs(number) <= Number.MAX_SAFE_INTEGER
        ? number
        : (mark && isMissing(text)) || !text
        ? null
        : text.slice(0, LONGEST_SHOWN);
    });
  });
  return {
    format: marks.includes("comma") ? `${format}, decimal commas` : format,
    ...layoutOf(table) && { layout: layoutOf(table)!.title },
    columns: describeColumns(table),
    rows: table.rows.length,
    firstRows,
    ...sheets && { sheets },
    options: { ...options, ...sheet !== undefined && { sheet } },
    kinds: [],
    warnings: [],
    notes: [],
  };
}

function addPooled(inspection: Inspection, found: PooledColumn[]): void {
  const { pooled = [] } = inspection,
    others = found.filter((one) => pooled.every(({ column }) => column !== one.column));
  if (others.length > 0) inspection.pooled = [...pooled, ...others];
}

function nameAxes({ options }: Inspection, columns: Column[]): void {
  const names = columns.map(({ name }) => name), [x, y, z] = names;
  options.columns = names.length === 2 || names.length === 3
    ? { ...namedColumns(options), x, y, ...z !== undefined && { z } }
    : options.columns ?? names;
}

function nameTimes({ options }: Inspection, columns: Column[], value?: Column): void {
  if (Array.isArray(options.columns)) return;
  const names = columns.map(({ name }) => name), isList = names.length > 1 || Array.isArray(options.columns?.time);
  options.columns = { ...options.columns, time: isList ? names : names[0], ...value && { value: value.name } };
}

function inspectPattern(reading: Reading, inspection: Inspection): void {
  const within = withinPeriod(reading), read = readPattern(within, 0), { columns, isDegrees } = read.positions;
  checkCount(read.pattern);
  for (const warning of read.windowWarnings) reading.warn(warning);
  inspection.pattern = previewPattern(within, read);
  addPooled(inspection, pooledColumns(reading, "pattern", columns));
  inspection.options.coordinates = isDegrees ? "lonlat" : "planar";
  nameAxes(inspection, columns);
}

function inspectEvents(reading: Reading, inspection: Inspection): void {
  const main = readEvents("", withinWindow(reading), [], 0, { keepsValues: true });
  inspection.events = previewEvents(main);
  addPooled(inspection, pooledColumns(reading, "events", main.timeColumns));
  if (main.events.origin) inspection.options.timeUnit ??= "days";
  nameTimes(inspection, main.timeColumns, main.valueColumn);
}

function inspectKind(kind: DataKind, reading: Reading, inspection: Inspection): void {
  const noticed: Parameters<Warn>[] = [], inspect = kind === "pattern" ? inspectPattern : inspectEvents;
  const fault = attempt(() => inspect({ ...reading, warn: (...remark) => noticed.push(remark) }, inspection));
  if (fault) {
    inspection.faults = { ...inspection.faults, [kind]: fault };
    // The columns that failed are named all the same, so that they can be changed or switched off.
    const columns = unlessInputError(() =>
      (kind === "pattern" ? findCoordinates : findTimes)({ ...reading, warn() {} })
    );
    if (columns) (kind === "pattern" ? nameAxes : nameTimes)(inspection, columns);
    if (!["outside", "window", "period"].includes(fault.field ?? "")) return;
    attempt(() => inspect({ ...reading, warn() {}, keepsOutside: true }, inspection));
  } else {
    inspection.kinds.push(kind);
    for (const remark of noticed) reading.warn(...remark);
  }
}

const ATTRIBUTES: Record<DataKind, Attribute[]> = {
  pattern: ["type", "mark", "id", "count", "frame"],
  events: ["type", "magnitude", "id", "count", "trial"],
};

function proposalsOf(reading: Reading, kinds: DataKind[]): Inspection["proposals"] {
  const proposed = kinds.toReversed().flatMap((kind) =>
    ATTRIBUTES[kind].map((
      attribute,
    ) => [attribute, proposeColumns(reading, attribute, kind).columns.map(({ name }) => name)])
  );
  return Object.fromEntries(proposed.filter(([, names]) => names.length > 0));
}

function inspectMap(file: MapFile, options: DataOptions): Inspection {
  const map = mapContents(file), { format, notes } = file;
  const rows = map.kind === "raster"
    ? map.raster.values.length
    : map.kind === "lines"
    ? map.lines.length
    : map.coordinates.length / 2;
  return {
    format,
    columns: [],
    rows,
    firstRows: [],
    options,
    kinds: ["map"],
    map: previewMap(map),
    hasAreas: file.kind === "shapes" && file.areas.length > 0,
    warnings: notes,
    notes,
  };
}

/** A map in the pattern's coordinates, or why it cannot be put there. */
async function inspectUnderlay(data: Source, map: Source): Promise<Inspection["underlay"]> {
  const opened = await openData({ data, inputs: [map] }, {}, 0, ["map"]);
  let preview: MapPreview | undefined;
  const fault = attempt(() => preview = previewMap(opened.maps()[0]));
  return { preview, fault: fault && { message: fault.message.replace(/^Input 1 \(.*?\): /, "") } };
}

/**
 * What the importer makes of a file under its options. It throws only for what is no table or map, or has no rows: whatever
 * an option could settle comes back as `problem`, with the columns.
 */
export async function inspectSource(source: Source, map?: Source): Promise<Inspection> {
  const { bytes, options = {} } = source, contents = await readContents(bytes, options, "points");
  if (contents.kind !== "table") return inspectMap(contents, options);
  const { table } = contents, inspection = describeTable(table, options);
  const warn = warnInto(inspection);
  const filterFault = attempt(() => {
    const reading = startReading({ table, options }, warn), kinds = kindsOf(table, options);
    for (const kind of kinds) inspectKind(kind, reading, inspection);
    inspection.proposals = proposalsOf({ ...reading, options: inspection.options }, kinds);
  });
  if (map && inspection.kinds.includes("pattern")) inspection.underlay = await inspectUnderlay(source, map);
  if (inspection.kinds.length > 0) return inspection;
  const faults = Object.values(inspection.faults ?? {});
  const problem = filterFault ?? faults.find(({ field }) => field) ?? faults[0] ?? {
    message:
      `No columns of positions or times were found among ${table.listColumns()}. Set columns to say which they are.`,
    field: "columns",
  };
  return { ...inspection, problem };
}
