import { plural } from "../../text/format.ts";
import { isMissing } from "../cells/cell-kind.ts";
import { noteCodes, noteSubtotals } from "../odd-rows.ts";
import { quote, quoteList } from "../../text/quote.ts";
import type { Reading, Records } from "../reading.ts";
import type { Column } from "../tables/table.ts";

/** Columns that say which image, plot, map or census a position is from, or whether it is a cell's or a region's. */
const FRAME_OF_REFERENCE = /^(?:(?:image|slice|plot|fov|census)(?: ?(?:number|no|id|name))?|utm ?zone|object type)$/;

/** Databases write 0, 0 for a place that is not known. */
function noteZeroDegrees({ table, warn }: Reading, { values: [x, y], rows }: Records): void {
  const zeros = rows.filter((_, i) => x[i] === 0 && y[i] === 0);
  if (zeros.length === 0) return;
  warn(
    `Kept ${plural(zeros.length, "point")} at 0°N 0°E, the first on ${table.place(zeros[0])}. ` +
      'If that means "unknown", filter it out.',
  );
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
    `${
      table.listColumns(columns.slice(0, 2))
    } were read as positions in a plane, but could be longitude and latitude. ` +
      'Set coordinates to "lonlat" or "planar".',
  );
}

/** Points from several images or plots, laid over each other, are no pattern at all. */
function notePooling({ table, warn }: Reading, rows: Uint32Array, used: Column[]): void {
  const isGrid = used[0].words.some((word) => /^(?:east|utm)/.test(word));
  const isLocal = /^[ql]x$/.test(used[0].words.join(""));
  const frames = table.columns.filter((column) =>
    !used.includes(column) &&
    (FRAME_OF_REFERENCE.test(column.words.join(" ")) || (isGrid && column.words[0] === "zone") ||
      (isLocal && column.words[0] === "quadrat"))
  );
  const count = Math.min(rows.length, 500), step = (rows.length - 1) / Math.max(1, count - 1);
  for (const column of frames.slice(0, 10)) {
    const sample = Array.from({ length: count }, (_, i) => table.text(rows[Math.round(i * step)], column));
    const values = [...new Set(sample)].filter((text) => !isMissing(text));
    if (values.length < 2) continue;
    return warn(
      `Rows with different values of ${quote(column.name)}, such as ${quoteList(values.slice(0, 2))}, were read as ` +
        "one pattern. If they do not belong together, choose one with filter.",
    );
  }
}

/** Warns of rows that read well as positions, but may not be meant as points of one pattern. */
export function noteSuspects(reading: Reading, records: Records, columns: Column[], isDegrees: boolean): void {
  columns.forEach((column, axis) => noteCodes(reading, records.values[axis], column, "a position"));
  noteSubtotals(reading, records.rows, columns);
  if (isDegrees) return noteZeroDegrees(reading, records);
  noteUnnamedDegrees(reading, records, columns);
  notePooling(reading, records.rows, columns);
}
