import { InputError } from "../../errors.ts";
import type { Bounds } from "../../geometry/cell-grid.ts";
import type { Polygons } from "../../geometry/window-option.ts";
import { quote } from "../../text/quote.ts";
import { DEGREES, describeCrs, isSameCrs, type PlaceTransform, transformer } from "../formats/crs.ts";
import type { Reading, Warn } from "../reading.ts";
import type { Column } from "../tables/table.ts";

/** Between the coordinate system of a window or a map, and that of the points. */
export interface Conversion {
  toPoints: PlaceTransform;
  fromPoints: PlaceTransform;
}

/** The points' coordinate system, where it is known, and what their coordinates span. */
export interface PointsPlace {
  crs?: string;
  bounds: Bounds;
}

/** How far a converted side may lie from its chords, as a share of its length. */
const SAG = 1e-5;

/** The coordinate system that the options or the file state for these columns. */
export function statedCrs({ table: { origin }, options }: Reading, [x]: Column[]): string | undefined {
  if (options.crs === undefined) return origin.geometry?.columns[0] === x.index ? origin.crs : undefined;
  if (describeCrs(options.crs)) return options.crs;
  throw new InputError(
    `The coordinate system ${quote(options.crs)} is not known. Give an EPSG code, such as EPSG:32654.`,
    "crs",
  );
}

function fitsDegrees({ min, max }: Bounds): boolean {
  return min[0] >= -180 && max[0] <= 360 && min[1] >= -90 && max[1] <= 90;
}

/** One system has many spellings, which only trying them tells apart. */
function movesNothing(move: PlaceTransform, { min, max }: Bounds): boolean {
  const size = Math.hypot(max[0] - min[0], max[1] - min[1]) + 1e-3 * Math.hypot(min[0], min[1]);
  return [min, max].every(([x, y]) => Math.hypot(move(x, y)[0] - x, move(x, y)[1] - y) <= 1e-5 * size);
}

/**
 * How to bring a window or a map into the points' coordinate system; nothing where it is in that already. One that names no
 * system is in the points' own, unless its numbers are degrees and theirs cannot be. `subject` starts the messages.
 */
export function conversionTo(
  points: PointsPlace,
  own: PointsPlace,
  subject: string,
  warn: Warn,
): Conversion | undefined {
  const isPlainlyDegrees = points.crs && fitsDegrees(own.bounds) && !fitsDegrees(points.bounds);
  const from = own.crs ?? (isPlainlyDegrees ? DEGREES : undefined), to = points.crs;
  if (from === undefined || (to !== undefined && isSameCrs(from, to))) return undefined;
  const source = describeCrs(from), field = subject === "The window" ? "window" : undefined;
  if (to === undefined) {
    if (source?.isDegrees && fitsDegrees(own.bounds) && !fitsDegrees(points.bounds)) {
      throw new InputError(
        `${subject} is in longitude and latitude, but the points are not, and their file does not say what they are in. ` +
          "Set the points' coordinate system (crs), such as EPSG:32654 for UTM zone 54N.",
        field && "crs",
      );
    }
    if (source && !source.isDegrees) {
      warn(`${subject} is in ${source.name}, and the points were taken to be too.`, "note");
    }
    return undefined;
  }
  const toPoints = transformer(from, to, field), target = describeCrs(to)!;
  if (movesNothing(toPoints, own.bounds)) return undefined;
  warn(`${subject} was converted from ${source!.name} to ${target.name}, the points' coordinate system.`, "note");
  const loose = [source!, target].filter(({ isUnshifted }) => isUnshifted);
  if (loose.length === 1) {
    warn(
      `The shift between the datum of ${loose[0].name} and WGS 84 is not known here, so ${subject.toLowerCase()} may ` +
        "be out by up to some hundred metres. Give that system's EPSG code, or save the files in one system.",
    );
  }
  return { toPoints, fromPoints: transformer(to, from, field) };
}

/** Polygons in other coordinates. A side that was straight may be curved there, and is halved until chords follow it. */
export function movePolygons(polygons: Polygons, move: PlaceTransform): Polygons {
  const follow = (from: number[], to: number[], depth: number): number[][] => {
    const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const [start, half, end] = [from, middle, to].map(([x, y]) => move(x, y));
    if (Number.isNaN(start[0] + half[0])) {
      throw new InputError(
        `The window's corner (${from[0]}, ${from[1]}) has no place in the points' coordinate system.`,
        "window",
      );
    }
    const miss = Math.hypot((start[0] + end[0]) / 2 - half[0], (start[1] + end[1]) / 2 - half[1]);
    const isCurved = depth < 8 && miss > SAG * 2 ** depth * Math.hypot(end[0] - start[0], end[1] - start[1]);
    return isCurved ? [...follow(from, middle, depth + 1), ...follow(middle, to, depth + 1)] : [start];
  };
  return polygons.map((rings) =>
    rings.map((ring) => ring.flatMap((corner, i) => follow(corner, ring[(i + 1) % ring.length], 0)))
  );
}
