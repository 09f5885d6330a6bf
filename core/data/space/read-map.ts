import { InputError } from "../../errors.ts";
import { type Bounds, boundsOf } from "../../geometry/cell-grid.ts";
import type { Raster } from "../../geometry/raster.ts";
import { createWindow } from "../../geometry/window.ts";
import { formatNumber } from "../../text/format.ts";
import { conversionFactor } from "../columns/units.ts";
import type { PlaceTransform } from "../formats/crs.ts";
import type { RasterFile, Shapes, ShapesFile } from "../formats/format.ts";
import { moveShapes, warpRaster } from "../formats/move-map.ts";
import type { Reading, Warn } from "../reading.ts";
import type { MapContents, Pattern } from "../types.ts";
import { type Conversion, conversionTo } from "./one-system.ts";
import { project, unproject, unwrapLongitude } from "./projection.ts";
import { readPositions } from "./read-positions.ts";

export type MapFile = RasterFile | ShapesFile;

/** Lines or points that are this many diagonals from the window are in other coordinates. */
const FURTHEST = 20;

/** A table of places, as the shapes that they are. */
export function placesAsMap(reading: Reading, { unit, projectionCentre, crs: pointsCrs }: Pattern): MapFile {
  const { values: [x, y], isDegrees, unit: own, crs } = readPositions(reading), { format } = reading.table.origin;
  if (!y) throw new InputError("A map of points needs an x and a y.", "columns");
  const factor = own && unit && !isDegrees && !projectionCentre && !(crs && pointsCrs)
    ? conversionFactor(own, unit)
    : 1;
  if (Number.isNaN(factor)) throw new InputError(`It is in ${own}, but the points are in ${unit}.`);
  if (factor !== 1) reading.warn(`It was converted from ${own} to ${unit}.`, "note");
  const points = Array.from({ length: 2 * x.length }, (_, i) => factor * (i % 2 ? y : x)[i >> 1]);
  return { kind: "shapes", shapes: { points, lines: [], polygons: [] }, areas: [], format, notes: [], crs };
}

function contentsOfShapes({ points, lines, polygons }: Shapes): MapContents {
  if (lines.length + polygons.length === 0) return { kind: "points", coordinates: Float64Array.from(points) };
  const rings = polygons.flat().map((ring) => [...ring, ring[0], ring[1]]);
  // A place among lines is a line of no length.
  const places = points.flatMap((x, i) => i % 2 ? [] : [[x, points[i + 1], x, points[i + 1]]]);
  return { kind: "lines", lines: [...lines, ...rings, ...places].map((line) => Float64Array.from(line)) };
}

/** A map in its file's own coordinates. */
export function mapContents(file: MapFile): MapContents {
  return file.kind === "raster" ? { kind: "raster", raster: file.raster } : contentsOfShapes(file.shapes);
}

function rasterBounds({ grid: { x, y, cellWidth, cellHeight, columns, rows } }: Raster): Bounds {
  return { min: [x, y], max: [x + columns * cellWidth, y + rows * cellHeight] };
}

export function mapBounds(map: MapContents): Bounds {
  if (map.kind === "raster") return rasterBounds(map.raster);
  const boxes = map.kind === "lines" ? map.lines.map((line) => boundsOf(line, 2)) : [boundsOf(map.coordinates, 2)];
  return boundsOf(Float64Array.from(boxes.flatMap(({ min, max }) => [...min, ...max])), 2);
}

function misfit(map: Bounds, window: Bounds, fault: string): InputError {
  const describe = ({ min, max }: Bounds): string =>
    `x ${formatNumber(min[0], 5)} to ${formatNumber(max[0], 5)} and y ${formatNumber(min[1], 5)} to ` +
    `${formatNumber(max[1], 5)}`;
  return new InputError(
    `The map ${fault}: it covers ${describe(map)}, and the window ${describe(window)}. It may be in other ` +
      "coordinates than the points, or of another place.",
  );
}

/** Refuses a map that cannot be of this window. Both are in the map's coordinates. */
function checkPlace(map: MapContents, window: Bounds): void {
  const own = mapBounds(map), size = Math.hypot(window.max[0] - window.min[0], window.max[1] - window.min[1]);
  const gap = Math.max(
    ...[0, 1].flatMap((axis) => [own.min[axis] - window.max[axis], window.min[axis] - own.max[axis]]),
  );
  if (map.kind === "raster" ? gap >= 0 : gap > FURTHEST * size) {
    throw misfit(own, window, map.kind === "raster" ? "misses the window" : "lies far from the window");
  }
  // Degrees beside metres make a speck, which may fall near the window by chance.
  const extent = Math.hypot(own.max[0] - own.min[0], own.max[1] - own.min[1]);
  if (map.kind !== "points" && extent < size / 1000) throw misfit(own, window, "is a speck beside the window");
}

/** What a window spans in other coordinates. */
function boundsUnder(window: Bounds, move: PlaceTransform): Bounds {
  const corners = [window.min, window.max].flatMap(([x]) => [window.min, window.max].flatMap(([, y]) => move(x, y)));
  return boundsOf(Float64Array.from(corners), 2);
}

/** Between a pattern's kilometres and its file's degrees, with the longitudes near `middle`. */
function planeOfDegrees(centre: [number, number], middle: number): Conversion {
  return {
    toPoints: (x, y) => project(centre, x, y),
    fromPoints(x, y) {
      const [longitude, latitude] = unproject(centre, x, y);
      return [unwrapLongitude(longitude, Math.abs(middle) <= 360 ? middle : 0), latitude];
    },
  };
}

function chained(first: PlaceTransform | undefined, second: PlaceTransform | undefined): PlaceTransform | undefined {
  return first && second ? (x, y) => second(...first(x, y)) : first ?? second;
}

/** A map in a pattern's coordinates. */
export function placeMap(
  file: MapFile,
  { window, dimension, projectionCentre, crs }: Pattern,
  warn: Warn,
): MapContents {
  if (dimension !== 2) {
    throw new InputError(
      `A map lies in the plane, but the points have ${dimension} coordinates. Use their x and y alone.`,
    );
  }
  for (const note of file.notes) warn(note, "note");
  if (file.kind === "shapes" && file.shapes.polygons.length > 0) {
    warn("Its polygons stand for the distance to their outlines, from inside and from outside alike.", "note");
  }
  const bounds = createWindow(window), map = mapContents(file), own = mapBounds(map);
  const plane = projectionCentre && planeOfDegrees(projectionCentre, (own.min[0] + own.max[0]) / 2);
  const inFile = plane ? boundsUnder(bounds, plane.fromPoints) : bounds;
  const conversion = conversionTo({ crs, bounds: inFile }, { crs: file.crs, bounds: own }, "The map", warn);
  const toMap = chained(plane?.fromPoints, conversion?.fromPoints);
  checkPlace(map, toMap ? boundsUnder(bounds, toMap) : bounds);
  if (!toMap) return map;
  if (file.kind === "raster") return { kind: "raster", raster: warpRaster(file.raster, toMap, bounds) };
  return contentsOfShapes(moveShapes(file.shapes, chained(conversion?.toPoints, plane?.toPoints)!));
}
