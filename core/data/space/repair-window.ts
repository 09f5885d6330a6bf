import type { Geom } from "polyclip-ts";
import { checkpoint, Interrupted } from "../../checkpoint.ts";
import { signedArea } from "../../geometry/polygon-shape.ts";
import type { Polygons } from "../../geometry/window-option.ts";
import { formatNumber, plural } from "../../text/format.ts";

/** A part or a hole is a sliver if it is narrower than this share of the window's size, and has no more of its area. */
const SLIVER = 1e-4;

/** The share of its area that mending may give to a polygon or take from it. More, and its corners are out of order. */
const MAX_CHANGE = 0.01;

let union: typeof import("polyclip-ts").union | undefined;

/** Imports the library that `repairWindow` needs. */
export async function loadClipper(): Promise<void> {
  union ??= (await import("polyclip-ts")).union;
}

function ringArea(ring: number[][]): number {
  return Math.abs(signedArea(ring.flatMap(([x, y]) => [x, y])));
}

function areaOf(polygons: Polygons): number {
  return polygons.flatMap((rings) => rings.map((ring, i) => i ? -ringArea(ring) : ringArea(ring))).reduce(
    (a, b) => a + b,
    0,
  );
}

function isSliver(ring: number[][], area: number): boolean {
  const own = ringArea(ring);
  const perimeter = ring.reduce(
    (sum, [x, y], i) => sum + Math.hypot(x - ring.at(i - 1)![0], y - ring.at(i - 1)![1]),
    0,
  );
  return own <= SLIVER * area && 2 * own <= SLIVER * Math.sqrt(area) * perimeter;
}

function withoutSlivers(polygons: Polygons, area: number): Polygons {
  return polygons.filter(([outer]) => outer && !isSliver(outer, area))
    .map((rings) => rings.filter((ring) => !isSliver(ring, area)));
}

/** Joins neighbours in pairs, so that no one step is long. */
function dissolve(parts: Polygons[]): Polygons {
  if (parts.length <= 1) return parts[0] ?? [];
  const half = parts.length >> 1, halves = [dissolve(parts.slice(0, half)), dissolve(parts.slice(half))];
  checkpoint();
  return union!(halves[0] as Geom, halves[1] as Geom);
}

function wholeOf(polygons: Polygons, area: number): Polygons | undefined {
  try {
    const mended: Polygons[] = [];
    for (const rings of polygons) {
      checkpoint();
      const own = union!(rings as Geom), size = areaOf(own);
      if (Math.abs(size - areaOf([rings])) > MAX_CHANGE * size + SLIVER * area) return undefined;
      mended.push(own);
    }
    return dissolve(mended);
  } catch (error) {
    // The library gives up on some corners that nearly coincide.
    if (error instanceof Interrupted || !union) throw error;
  }
}

/**
 * One valid outline from polygons that touch, overlap or have slivers, and words for what was done. Corners are first
 * rounded to `precision`, as a share of the window's size. Nothing, where a polygon is wrong in more than its details.
 */
export function repairWindow(given: Polygons, precision: number): { polygons: Polygons; note: string } | undefined {
  const parts = given.map((rings) => rings.filter((ring, i) => i === 0 || ring.length >= 3)).filter(([outer]) =>
    outer?.length >= 3
  );
  const area = areaOf(parts), step = 2 ** Math.floor(Math.log2(precision * Math.sqrt(area)));
  if (!(area > 0)) return undefined;
  const snap = (value: number): number => precision > 0 ? Math.round(value / step) * step : value;
  const snapped = parts.map((rings) => rings.map((ring) => ring.map(([x, y]) => [snap(x), snap(y)])))
    .sort((a, b) => a[0][0][0] - b[0][0][0]);
  const whole = wholeOf(snapped, area);
  if (!whole) return undefined;
  const polygons = withoutSlivers(whole, area), change = Math.abs(areaOf(polygons) / area - 1);
  const what = given.length > 1
    ? `The window's ${
      plural(given.length, "polygon")
    } touch, overlap or have slivers, and were dissolved into one outline`
    : "The window's outline has slivers or tiny crossings, and was repaired";
  const before = given.length > 1 ? "the sum of theirs" : "the original's";
  return {
    polygons,
    note: `${what}. Its area is ${
      change < 1e-5 ? "the same as" : `within ${formatNumber(100 * change, 2)}% of`
    } ${before}.`,
  };
}
