import { checkpoint } from "../../checkpoint.ts";
import { InputError, unlessInputError } from "../../errors.ts";
import { boundsOf } from "../../geometry/cell-grid.ts";
import { MAX_POLYGON_VERTICES } from "../../geometry/polygon-shape.ts";
import { type Polygons, polygonsOfGeoJson, shapeOfOption, type WindowOption } from "../../geometry/window-option.ts";
import { createWindow } from "../../geometry/window.ts";
import { formatNumber, plural } from "../../text/format.ts";
import { cachedWithWarnings } from "../cached.ts";
import { crsOfGeoJson } from "../formats/crs.ts";
import { keepRecords, range, type Reading, type Records, type Warn } from "../reading.ts";
import { type DegreeWindow, degreeWindow } from "./degree-window.ts";
import { conversionTo, movePolygons } from "./one-system.ts";
import { ownOutline } from "./own-outline.ts";
import type { Positions } from "./read-positions.ts";
import { windowRepairs } from "./repair-window.ts";

export type StatedWindow = Pick<DegreeWindow, "shape" | "contains"> & Partial<DegreeWindow>;

function buildWindow(option: WindowOption, { columns, isDegrees }: Positions): StatedWindow {
  const shape = isDegrees ? undefined : shapeOfOption(option),
    dimension = Array.isArray(option) ? option.length / 2 : 2;
  if (dimension !== columns.length) {
    throw new InputError(
      `The window has ${plural(dimension, "dimension")}, but the points have ${columns.length}. Change the window, ` +
        "or set columns.",
      "window",
    );
  }
  if (!shape && dimension === 3) {
    throw new InputError(
      "A window in degrees cannot have a depth. Leave the window out, or use x and y alone.",
      "window",
    );
  }
  if (!shape) return degreeWindow(option);
  const window = createWindow(shape);
  return { shape, contains: (point) => window.contains(point, 0) };
}

/** A window of polygons, mended if they are not one valid outline as they stand. */
function polygonWindow(polygons: Polygons, positions: Positions, warn: Warn): StatedWindow {
  const build = (coordinates: Polygons) => buildWindow({ type: "MultiPolygon", coordinates }, positions);
  try {
    return build(polygons);
  } catch (error) {
    if (!(error instanceof InputError) || polygons.flat(2).length > MAX_POLYGON_VERTICES) throw error;
    for (const repaired of windowRepairs(polygons)) {
      const window = unlessInputError(() => build(repaired.polygons));
      if (!window) continue;
      warn(repaired.note);
      return window;
    }
    throw error;
  }
}

function windowOfGeoJson(
  option: WindowOption,
  crs: string | undefined,
  positions: Positions,
  warn: Warn,
): StatedWindow {
  const polygons = polygonsOfGeoJson(option), corners = Float64Array.from(polygons.flat(2).flatMap(([x, y]) => [x, y]));
  const [xs, ys = xs] = positions.values.slice(0, 2).map((axis) => range(axis));
  const points = { crs: positions.crs, bounds: { min: [xs[0], ys[0]], max: [xs[1], ys[1]] } };
  const conversion = corners.length > 0 &&
    conversionTo(points, { crs, bounds: boundsOf(corners, 2) }, "The window", warn);
  return polygonWindow(conversion ? movePolygons(polygons, conversion.toPoints) : polygons, positions, warn);
}

/** The window that the options or the file state, if any. It is built once for all the groups of a file. */
export function statedWindow(reading: Reading, positions: Positions): StatedWindow | undefined {
  const { table: { origin }, options, warn } = reading, whole = options.window ?? origin.geometry?.window;
  if (typeof whole !== "object") return undefined;
  if (!options.window) warn("The polygons in the file were taken as the window.", "note");
  const option = ownOutline(reading, whole), crs = options.window ? crsOfGeoJson(option) : options.crs ?? origin.crs;
  return cachedWithWarnings(
    option,
    `${positions.columns.length} ${positions.isDegrees} ${positions.crs} ${crs}`,
    warn,
    (warn) => "type" in option ? windowOfGeoJson(option, crs, positions, warn) : buildWindow(option, positions),
  );
}

/** Leaves out, or refuses, the points outside the window. */
export function keepInside({ table, options, warn }: Reading, records: Records, { contains }: StatedWindow): Records {
  const { values, rows } = records, isOutside = new Uint8Array(rows.length), point = values.map(() => 0);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    for (let axis = 0; axis < values.length; axis++) point[axis] = values[axis][i];
    if (!contains(point)) count += isOutside[i] = 1;
  }
  if (count === 0) return records;
  const first = isOutside.indexOf(1),
    example = `(${values.map((axis) => axis[first]).join(", ")}) on ${table.place(rows[first])}`;
  if (options.outside !== "drop" || count === rows.length) {
    throw new InputError(
      `${formatNumber(count)} of ${plural(rows.length, "point")} ${count === 1 ? "lies" : "lie"} outside the window, ` +
        `such as ${example}. Correct the window${count < rows.length ? ', or set outside to "drop"' : ""}.`,
      count < rows.length ? "outside" : "window",
    );
  }
  warn(`Left out ${plural(count, "point")} outside the window, the first being ${example}.`);
  return keepRecords(records, (i) => !isOutside[i]);
}
