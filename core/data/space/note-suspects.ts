import { noteCodes, noteSubtotals } from "../odd-rows.ts";
import type { Reading, Records } from "../reading.ts";
import type { Column } from "../tables/table.ts";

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
export function noteSuspects(reading: Reading, records: Records, columns: Column[], isDegrees: boolean): void {
  columns.forEach((column, axis) => noteCodes(reading, records.values[axis], column, "a position"));
  noteSubtotals(reading, records.rows, columns);
  if (!isDegrees && !reading.table.origin.crs && !reading.options.crs) noteUnnamedDegrees(reading, records, columns);
}
