import { InputError, unlessInputError } from "../../errors.ts";
import { formatNumber, formatQuantity, listWords, plural } from "../../text/format.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import { createWindow } from "../../geometry/window.ts";
import { Random } from "../../numeric/random.ts";
import { checkpoint } from "../../checkpoint.ts";
import { interleave } from "../../numeric/buffers.ts";
import { cached } from "../cached.ts";
import { readFrames, readMarks, readOrigins, readTypes } from "../columns/read-attributes.ts";
import { countedRows, repeatAndTreat } from "../counts.ts";
import { findRepeats, jitterRepeats } from "../duplicates.ts";
import type { WindowEstimate } from "../options.ts";
import { notePooling } from "../pooled-rows.ts";
import { keepRecords, type Reading, type Records } from "../reading.ts";
import { describeSurvey, surveyedPlaces } from "../survey.ts";
import type { Column } from "../tables/table.ts";
import type { Events, Pattern } from "../types.ts";
import { estimateWindow } from "./estimate-window.ts";
import { findStrays } from "./find-strays.ts";
import { type Merger, mergeSightings } from "./merge.ts";
import { distortionWithin, groundDistance, type LonLat, middleOf, project } from "./projection.ts";
import { type Positions, readPositions } from "./read-positions.ts";
import { keepInside, type StatedWindow, statedWindow } from "./stated-window.ts";

/** How far from its centre, in kilometres, the globe passes for a plane. Lengths there are out by 2.8%. */
const FLAT_WITHIN = 3000;

/** Gives the times of some of the rows. With them, points are duplicates only if they share a time too. */
type TimesOf = (rows: Uint32Array) => Float64Array;

function treatDuplicates(
  { table, options, warn }: Reading,
  records: Records,
  seed: number,
  unit?: string,
  stated?: StatedWindow,
  timesOf?: TimesOf,
): Records {
  // Sightings at one place are for merging to settle.
  if (options.merge && !options.duplicates) return records;
  const { values, rows } = records;
  const { isRepeat, count } = findRepeats(timesOf ? { values: [...values, timesOf(rows)], rows } : records);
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
      `The ${shape ? "window reaches" : "points reach"} ${formatNumber(reach)} km from the centre, which is too wide ` +
        `for a plane; the limit is ${formatNumber(FLAT_WITHIN)} km. Choose a region with filter or window` +
        (shape?.kind === "disc"
          ? " (a disc's radius is in degrees of arc)."
          : ', or set coordinates to "planar" if these are not degrees.'),
      shape ? "window" : "coordinates",
    );
  }
  const [east, north] = centre.map((degrees) => `${Number(Math.abs(degrees).toFixed(3))}°`);
  warn(
    `Longitude and latitude were projected to kilometres about ${north}${centre[1] < 0 ? "S" : "N"} ` +
      `${east}${centre[0] < 0 ? "W" : "E"} (Lambert azimuthal equal-area). The projection distorts distances by at ` +
      `most ${formatNumber(Math.max(0.001, 100 * distortionWithin(reach)), 2)}%, and taking the Earth for a sphere ` +
      "by at most 0.6%.",
    "note",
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

/** An estimated window, with the rows of any far points that stretch it, and a warning of those. */
function estimateFor({ table }: Reading, coordinates: Float64Array, rows: Uint32Array, estimate: WindowEstimate) {
  const dimension = coordinates.length / rows.length, window = estimateWindow(coordinates, dimension, estimate);
  const strays = estimate === "outline" ? undefined : findStrays(coordinates, dimension);
  if (!strays) return { ...window, strayRows: undefined, strayWarning: undefined };
  const strayRows = strays.indices.map((i) => rows[i]),
    places = listWords(strayRows.slice(0, 5).map((row) => table.place(row)));
  const strayWarning = `${plural(strayRows.length, "far point makes", "far points make")} the estimated window ` +
    `${formatNumber(strays.stretch, 2)} times as large (${places}${strayRows.length > 5 ? ", among others" : ""}), ` +
    "and the rest look more clustered. Give the true window, or filter out what does not belong.";
  return { ...window, strayRows, strayWarning };
}

/** The window of rows that tell where the survey looked, and the centre about which any degrees were projected. */
function windowOfRows(
  reading: Reading,
  { columns, isDegrees }: Positions,
  estimate: WindowEstimate,
): ReturnType<typeof estimateFor> & { centre?: LonLat } {
  const [x, y, z] = columns.map(({ name }) => name), isNamed = columns.length === 2 || columns.length === 3;
  const { values, rows } = readPositions(
    isNamed ? { ...reading, options: { ...reading.options, columns: { x, y, z } } } : reading,
  );
  const coordinates = interleave(values), centre = isDegrees ? middleOf(values[0], values[1]) : undefined;
  if (centre) projectPoints(reading, coordinates, values.length, centre);
  return { ...estimateFor(reading, coordinates, rows, estimate), centre };
}

function holdsAll(shape: WindowShape, coordinates: Float64Array): boolean {
  const window = createWindow(shape);
  for (let i = 0; i < coordinates.length / window.dimension; i++) if (!window.contains(coordinates, i)) return false;
  return true;
}

/** The points in the plane, in a window that is stated, or estimated from all the rows that tell of it. */
function placePoints(
  reading: Reading,
  positions: Positions,
  { values, rows: own }: Records,
  stated?: StatedWindow,
): Pick<Pattern, "coordinates" | "window" | "projectionCentre"> & Pick<PatternReading, "windowWarnings" | "strayRows"> {
  const { options: { window: option }, rows } = reading, dimension = values.length;
  const estimate = typeof option === "string" ? option : "bounding-box";
  const survey = stated ? undefined : surveyedPlaces(reading, positions.columns);
  // Rows that were left out may be unreadable, or cover half the globe.
  const wider = survey && survey.rows.length > rows.length
    ? cached(
      survey.rows,
      `${estimate} ${dimension}`,
      () => unlessInputError(() => windowOfRows({ ...reading, rows: survey.rows, warn() {} }, positions, estimate)),
    )
    : undefined;
  const coordinates = interleave(values);
  const centre = positions.isDegrees ? stated?.centre ?? wider?.centre ?? middleOf(values[0], values[1]) : undefined;
  if (centre) projectPoints(reading, coordinates, dimension, centre, stated?.shape);
  if (!reading.keepsOutside) stated?.gatherIn?.(coordinates);
  const placed = { coordinates, ...centre && { projectionCentre: centre } };
  if (stated) return { ...placed, window: stated.shape, windowWarnings: [] };
  const isWider = wider && holdsAll(wider.window, coordinates);
  const { window, description, strayRows, strayWarning } = isWider
    ? wider
    : estimateFor(reading, coordinates, own, estimate);
  const { narrowedBy, regardless } = survey!;
  const used = isWider || survey!.rows.length === rows.length
    ? survey!
    : { rows, narrowedBy: [...narrowedBy, ...regardless], regardless: [] };
  const advice = "Results depend on it: set window to the region that was surveyed.";
  const warning = `${description} ${describeSurvey(reading, used, "where")}${advice}`;
  return { ...placed, window, strayRows, windowWarnings: strayWarning ? [warning, strayWarning] : [warning] };
}

export interface PatternReading {
  pattern: Pattern;
  positions: Pick<Positions, "columns" | "isDegrees">;
  /** For whoever uses a window that was estimated. */
  windowWarnings: string[];
  strayRows?: number[];
  merger?: Merger;
  /** Of a pattern that was read with its times. */
  clock?: Omit<Events, "output" | "inputs"> & { columns: Column[] };
}

/** The points of a table in their window, with all that their rows tell of them. */
export function readPattern(chosen: Reading, seed: number, timesOf?: TimesOf): PatternReading {
  const reading = countedRows(chosen, "point"),
    positions = readPositions(reading),
    { columns, isDegrees, unit } = positions;
  const stated = statedWindow(reading, positions), { merge } = reading.options;
  const inside = stated && !reading.keepsOutside ? keepInside(reading, positions, stated) : positions;
  const records = repeatAndTreat(
    reading,
    inside,
    (some) => treatDuplicates(reading, some, seed, isDegrees ? "degrees" : unit, stated, timesOf),
  );
  const { windowWarnings, strayRows, ...placed } = placePoints(reading, positions, records, stated);
  checkScale(placed.window);
  const own = { ...reading, rows: records.rows };
  notePooling(own, "pattern", columns, timesOf ? ["timePoint", "frame"] : []);
  const pattern: Pattern = {
    ...placed,
    dimension: columns.length,
    count: own.rows.length,
    windowEstimated: !stated,
    ...unit && { unit },
    ...positions.crs && { crs: positions.crs },
    ...readTypes(own, "pattern"),
    ...readMarks(own),
    ...readFrames(own),
    ...readOrigins(own),
    ...timesOf && { times: timesOf(own.rows) },
  };
  const read = { pattern, positions: { columns, isDegrees }, windowWarnings, strayRows };
  if (!merge) return read;
  const merger = mergeSightings(pattern, merge);
  reading.warn(merger.note, "note");
  if (merger.warning) reading.warn(merger.warning);
  return { ...read, pattern: merger.pattern, merger };
}
