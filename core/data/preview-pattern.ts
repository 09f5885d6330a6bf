import { unlessInputError } from "../errors.ts";
import { createWindow } from "../geometry/window.ts";
import type { MarkedRows, PatternPreview } from "./inspection.ts";
import { keepRecords, range, type Reading } from "./reading.ts";
import { tightOutline } from "./space/estimate-window.ts";
import { project } from "./space/projection.ts";
import type { PatternReading } from "./space/read-pattern.ts";
import { type Positions, readPositions } from "./space/read-positions.ts";
import { statedWindow } from "./space/stated-window.ts";
import { thinned } from "./thinned.ts";
import type { Pattern } from "./types.ts";

const MAX_LISTED = 1000;

/** An outline is proposed where it has less than this share of the box's area, judged on so many points. */
const MAX_FILL = 0.7, OUTLINE_SAMPLE = 5000;

function markRows(
  { table }: Reading,
  { projectionCentre }: Pattern,
  all: Positions,
  test: (i: number) => boolean,
): MarkedRows {
  const { values, rows } = keepRecords(all, test), points = values.map((axis) => thinned(axis));
  const [x, y] = points;
  if (projectionCentre) x.forEach((_, i) => [x[i], y[i]] = project(projectionCentre, x[i], y[i]));
  const listed = Array.from(
    rows.subarray(0, MAX_LISTED),
    (row, i) => ({ line: table.grid.line(row), place: values.map((axis) => axis[i]) }),
  );
  return { count: rows.length, points, listed };
}

function findOutside(reading: Reading, pattern: Pattern): MarkedRows | undefined {
  const positions = readPositions(reading), stated = statedWindow(reading, positions)!;
  const marked = markRows(
    reading,
    pattern,
    positions,
    (i) => !stated.contains(positions.values.map((axis) => axis[i])),
  );
  return marked.count > 0 ? marked : undefined;
}

function markStrays(reading: Reading, pattern: Pattern, strayRows: number[]): PatternPreview["strays"] {
  const positions = readPositions(reading),
    strays = new Set(strayRows),
    isStray = (i: number) => strays.has(positions.rows[i]);
  const others = keepRecords(positions, (i) => !isStray(i));
  const filter = positions.columns.flatMap(({ name }, axis) => {
    const [min, max] = range(others.values[axis]), [least, greatest] = range(positions.values[axis]);
    return least < min || greatest > max
      ? [{ column: name, ...least < min && { min }, ...greatest > max && { max } }]
      : [];
  });
  return { ...markRows(reading, pattern, positions, isStray), filter };
}

function fillsLittle({ coordinates, count, dimension, window }: Pattern): boolean {
  if (dimension !== 2 || count < 30) return false;
  const step = Math.ceil(count / OUTLINE_SAMPLE), some = coordinates.filter((_, i) => (i >> 1) % step === 0);
  return createWindow(tightOutline(some)).volume < MAX_FILL * createWindow(window).volume;
}

/** A pattern as the import step draws it, with the rows that call for a second look. */
export function previewPattern(reading: Reading, { pattern, strayRows, merger }: PatternReading): PatternPreview {
  const { coordinates, types, marks, frames: _, lines: __, ids: ___, ...rest } = pattern,
    quiet = { ...reading, warn() {} };
  const { options, keepsOutside } = reading,
    mayHaveOutside = !pattern.windowEstimated && (keepsOutside || options.outside === "drop");
  return {
    ...rest,
    points: Array.from({ length: pattern.dimension }, (_, axis) => thinned(coordinates, axis, pattern.dimension)),
    types: types && thinned(types),
    marks: marks && thinned(marks),
    outside: mayHaveOutside ? unlessInputError(() => findOutside(quiet, pattern)) : undefined,
    strays: strayRows && markStrays(quiet, pattern, strayRows),
    suitsOutline: pattern.windowEstimated && !options.window && !strayRows && fillsLittle(pattern) || undefined,
    mergeRule: merger?.rule,
  };
}
