import { plural } from "../../text/format.ts";
import { keepRecords, range, type Reading, type Records } from "../reading.ts";

/** Whether the origin lies so far from some points that nothing of theirs can be there. */
function liesFarFrom({ values, rows }: Records, isDegrees: boolean): boolean {
  const extents = values.slice(0, 2).map((axis) => range(axis));
  const gap = Math.hypot(...extents.map(([low, high]) => Math.max(0, low, -high)));
  const size = Math.hypot(...extents.map(([low, high]) => high - low));
  // 0°N 0°E is open sea, so less distance settles it there. Few points tell little of their extent.
  return rows.length >= 2 && gap > size * (isDegrees ? 0.25 : rows.length >= 20 ? 2 : rows.length >= 5 ? 10 : 1000);
}

/** Databases write 0, 0 for a place that is unknown or withheld. Far from the rest, such rows are left out. */
export function dropUnknownPlaces({ table, options, warn }: Reading, records: Records, isDegrees: boolean): Records {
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
