import type { Geom } from "polyclip-ts";
import { checkpoint, Interrupted } from "../../checkpoint.ts";
import { signedArea } from "../../geometry/polygon-shape.ts";
import type { Polygons } from "../../geometry/window-option.ts";
import { formatNumber, plural } from "../../text/format.ts";

/** A part or a hole is a sliver if it is narrower than this share of the window's size, and has no more of its area. */
const SLIVER = 1e-4;

/** The share of its area that mending may give to a polygon or take from it. More, and its corners are out of order. */
const MAX_CHANGE = 0.01;

/** Corners that should coincide may differ by rounding, so ever coarser ones are tried. */
const PRECISIONS = [0, 1e-9, 1e-6];

let union: typeof import("polyclip-ts").union | undefined;

/** Imports the library that `windowRepairs` needs. */
export async function loadClipper(): Promise<void> {
  union ??= (await import("polyclip-ts")).union;
}

function signedRingArea(ring: number[][]): number {
  return signedArea(ring.flatMap(([x, y]) => [x, y]));
}

function ringArea(ring: number[][]): number {
  return Math.abs(signedRingArea(ring));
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
 * What is left when the sides that two polygons share, corner for corner, are taken out. Districts are usually drawn so,
 * and this is far quicker than clipping. All holes go to the first part, as a window does not ask whose they are.
 */
function withoutSharedSides(polygons: Polygons, area: number): Polygons | undefined {
  const leaving = new Map<string, number[][]>(), keyOf = ([x, y]: number[]): string => `${x} ${y}`;
  let shared = 0;
  for (const [i, given] of polygons.flatMap((rings) => [...rings.entries()])) {
    const ring = signedRingArea(given) > 0 === (i === 0) ? given : given.toReversed();
    ring.forEach((to, at) => {
      const [start, end] = [ring.at(at - 1)!, to].map(keyOf), back = leaving.get(end) ?? [];
      const opposite = back.findIndex((corner) => keyOf(corner) === start);
      if (opposite >= 0) shared += back.splice(opposite, 1).length;
      else if (start !== end) leaving.getOrInsert(start, []).push(to);
    });
  }
  const outers: number[][][] = [], holes: number[][][] = [];
  for (const [start, ends] of leaving) {
    while (ends.length > 0) {
      const ring = [ends.pop()!];
      while (keyOf(ring.at(-1)!) !== start) ring.push(leaving.get(keyOf(ring.at(-1)!))!.pop()!);
      if (isSliver(ring, area)) return undefined;
      (signedRingArea(ring) > 0 ? outers : holes).push(ring);
    }
  }
  return shared > 0 ? outers.map((outer, i) => i === 0 ? [outer, ...holes] : [outer]) : undefined;
}

/** The polygons clipped into one, with their corners first rounded to a share of the window's size. */
function clipped(polygons: Polygons, area: number, precision: number): Polygons | undefined {
  const step = 2 ** Math.floor(Math.log2(precision * Math.sqrt(area)));
  const snap = (value: number): number => precision > 0 ? Math.round(value / step) * step : value;
  const snapped = polygons.map((rings) => rings.map((ring) => ring.map(([x, y]) => [snap(x), snap(y)])));
  const whole = wholeOf(snapped.sort((a, b) => a[0][0][0] - b[0][0][0]), area);
  return whole && withoutSlivers(whole, area);
}

function describeRepair(count: number, change: number): string {
  const what = count > 1
    ? `The window's ${plural(count, "polygon")} touch, overlap or have slivers, and were dissolved into one outline`
    : "The window's outline has slivers or tiny crossings, and was repaired";
  const size = change < 1e-5 ? "the same as" : `within ${formatNumber(100 * change, 2)}% of`;
  return `${what}. Its area is ${size} ${count > 1 ? "the sum of theirs" : "the original's"}.`;
}

/**
 * Ways to make one outline of polygons that touch, overlap or have slivers, the gentlest first, each with words for what
 * was done. There are none where a polygon is wrong in more than its details.
 */
export function* windowRepairs(given: Polygons): Generator<{ polygons: Polygons; note: string }> {
  const parts = given.filter(([outer]) => outer?.length >= 3).map((rings) => rings.filter((ring) => ring.length >= 3));
  const area = areaOf(parts);
  if (!(area > 0)) return;
  const repairs = [
    () => withoutSharedSides(parts, area),
    ...PRECISIONS.map((share) => () => clipped(parts, area, share)),
  ];
  for (const repair of repairs) {
    const polygons = repair();
    if (polygons) yield { polygons, note: describeRepair(given.length, Math.abs(areaOf(polygons) / area - 1)) };
  }
}
