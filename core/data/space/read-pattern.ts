import { InputError } from "../../errors.ts";
import { formatNumber, formatQuantity, plural } from "../../text/format.ts";
import { shapeOfOption, type WindowOption } from "../../geometry/window-option.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import { createWindow } from "../../geometry/window.ts";
import { Random } from "../../numeric/random.ts";
import { checkpoint } from "../../checkpoint.ts";
import { findRepeats, jitterRepeats } from "../duplicates.ts";
import { keepRecords, type Reading, type Records } from "../reading.ts";
import type { Pattern } from "../types.ts";
import { type DegreeWindow, degreeWindow } from "./degree-window.ts";
import { estimateWindow } from "./estimate-window.ts";
import { distortionWithin, groundDistance, type LonLat, middleOf, project } from "./projection.ts";
import { type Positions, readPositions } from "./read-positions.ts";

/** How far from its centre, in kilometres, the globe passes for a plane. Lengths there are out by 2.8%. */
const FLAT_WITHIN = 3000;

type StatedWindow = Pick<DegreeWindow, "shape" | "contains"> & Partial<DegreeWindow>;

function statedWindow(option: WindowOption, { columns, isDegrees }: Positions): StatedWindow {
  const shape = isDegrees ? undefined : shapeOfOption(option),
    dimension = Array.isArray(option) ? option.length / 2 : 2;
  if (dimension !== columns.length) {
    throw new InputError(
      `The window has ${
        plural(dimension, "dimension")
      }, but the points have ${columns.length}. Change the window, or set columns.`,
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

function keepInside({ table, options, warn }: Reading, records: Records, { contains }: StatedWindow): Records {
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

function treatDuplicates(
  { table, options, warn }: Reading,
  records: Records,
  seed: number,
  unit?: string,
  stated?: StatedWindow,
): Records {
  const { isRepeat, count } = findRepeats(records);
  if (count === 0) return records;
  const found = `${plural(count, "duplicate point")}, the first on ${table.place(records.rows[isRepeat.indexOf(1)])}`;
  if (options.duplicates === "drop") {
    warn(`Left out ${found}.`);
    return keepRecords(records, (i) => !isRepeat[i]);
  }
  if (options.duplicates === "jitter") {
    const reaches = jitterRepeats(
      records,
      isRepeat,
      new Random(seed, "jitter points"),
      stated?.contains ?? (() => true),
    );
    warn(`Moved ${found}, at random by up to ${formatQuantity(Math.max(...reaches), unit)} along each axis.`);
  } else {
    warn(
      `Kept ${found}. Points at one place look like clustering: set duplicates to "drop" or "jitter" if they are not real.`,
    );
  }
  return records;
}

function interleave(values: Float64Array[]): Float64Array {
  const coordinates = new Float64Array(values.length * values[0].length);
  values.forEach((column, axis) => {
    for (let i = 0; i < column.length; i++) coordinates[i * values.length + axis] = column[i];
  });
  return coordinates;
}

function furthestFromCentre(coordinates: ArrayLike<number>, dimension: number): number {
  let furthest = 0;
  for (let i = 0; i < coordinates.length; i += dimension) {
    furthest = Math.max(furthest, coordinates[i] ** 2 + coordinates[i + 1] ** 2);
  }
  return Math.sqrt(furthest);
}

/** Projects the points in place, refuses an extent too wide for a plane, and states the distortion. */
function projectPoints(
  { warn }: Reading,
  coordinates: Float64Array,
  dimension: number,
  centre: LonLat,
  shape?: WindowShape,
): void {
  for (let i = 0; i < coordinates.length; i += dimension) {
    if (i % 49_152 === 0) checkpoint();
    [coordinates[i], coordinates[i + 1]] = project(centre, coordinates[i], coordinates[i + 1]);
  }
  const outline = shape?.kind === "polygon"
    ? furthestFromCentre(shape.rings.flat(), 2)
    : shape?.kind === "disc"
    ? shape.radius
    : 0;
  const reach = groundDistance(Math.max(outline, furthestFromCentre(coordinates, dimension)));
  if (!(reach <= FLAT_WITHIN)) {
    throw new InputError(
      `The ${shape ? "window reaches" : "points reach"} ${
        formatNumber(reach)
      } km from the centre, which is too wide for ` +
        `a plane; the limit is ${formatNumber(FLAT_WITHIN)} km. Choose a region with filter or window` +
        (shape?.kind === "disc"
          ? " (a disc's radius is in degrees of arc)."
          : ', or set coordinates to "planar" if these are not degrees.'),
      shape ? "window" : "coordinates",
    );
  }
  const [east, north] = centre.map((degrees) => `${Number(Math.abs(degrees).toFixed(3))}°`);
  warn(
    `Longitude and latitude were projected to kilometres about ${north}${centre[1] < 0 ? "S" : "N"} ` +
      `${east}${
        centre[0] < 0 ? "W" : "E"
      } (Lambert azimuthal equal-area). The projection distorts distances by at most ` +
      `${
        formatNumber(Math.max(0.001, 100 * distortionWithin(reach)), 2)
      }%, and taking the Earth for a sphere by at most 0.6%.`,
  );
}

/** Areas and squared distances must neither overflow nor vanish. */
function checkScale(shape: WindowShape): void {
  const { volume, min, max } = createWindow(shape), longest = Math.max(...max.map((high, axis) => high - min[axis]));
  if (volume > 1e-290 && volume < 1e290 && longest > 1e-140 && longest < 1e140) return;
  throw new InputError(
    "The coordinates are too large or too small to compute with. Rescale them to another unit.",
    "columns",
  );
}

/** The points of a table in their window. `windowWarning` is for whoever uses a window that was estimated. */
export function readPattern(
  reading: Reading,
  seed: number,
): { pattern: Pattern; positions: Pick<Positions, "columns" | "isDegrees">; windowWarning?: string } {
  const positions = readPositions(reading), { columns, isDegrees, unit } = positions, dimension = columns.length;
  const option = reading.options.window ?? reading.table.origin.geometry?.window ?? "bounding-box";
  if (typeof option === "object" && !reading.options.window) {
    reading.warn("The polygons in the file were taken as the window.");
  }
  const stated = typeof option === "object" ? statedWindow(option, positions) : undefined;
  const inside = stated && !reading.keepsOutside ? keepInside(reading, positions, stated) : positions;
  const { values, rows } = treatDuplicates(reading, inside, seed, isDegrees ? "degrees" : unit, stated);

  const coordinates = interleave(values);
  const projectionCentre = isDegrees ? stated?.centre ?? middleOf(values[0], values[1]) : undefined;
  if (projectionCentre) projectPoints(reading, coordinates, dimension, projectionCentre, stated?.shape);
  stated?.gatherIn?.(coordinates);
  const { window, warning } = typeof option === "string"
    ? estimateWindow(coordinates, dimension, option)
    : { window: stated!.shape, warning: undefined };
  checkScale(window);
  const pattern = {
    coordinates,
    dimension,
    count: rows.length,
    window,
    windowEstimated: !stated,
    ...unit && { unit },
    ...projectionCentre && { projectionCentre },
  };
  return { pattern, positions: { columns, isDegrees }, windowWarning: warning };
}
