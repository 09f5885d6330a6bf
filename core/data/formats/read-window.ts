import { InputError } from "../../errors.ts";
import { MAX_POLYGON_VERTICES } from "../../geometry/polygon-shape.ts";
import { formatNumber } from "../../text/format.ts";
import { startReading } from "../filter-rows.ts";
import type { DataOptions } from "../options.ts";
import { readPositions } from "../space/read-positions.ts";
import type { DataTable } from "../tables/table.ts";
import { DEGREES } from "./crs.ts";
import { isObject } from "./json-frames.ts";
import { readContents } from "./read-file.ts";

/** GeoJSON that the option `window` takes. */
export type WindowGeoJson = { type: string } & Record<string, unknown>;

function withCrs(geoJson: WindowGeoJson, crs: string | undefined): WindowGeoJson {
  return crs === undefined ? geoJson : { ...geoJson, crs: { type: "name", properties: { name: crs } } };
}

function checkCorners(count: number): void {
  if (count <= MAX_POLYGON_VERTICES) return;
  throw new InputError(
    `The window has ${formatNumber(count)} vertices; the limit is ${formatNumber(MAX_POLYGON_VERTICES)}. Simplify it.`,
  );
}

function polygonOfCorners(table: DataTable, options: DataOptions): WindowGeoJson {
  checkCorners(table.rows.length);
  const { values: [x, y], isDegrees } = readPositions({
    ...startReading({ table, options }, () => {}),
    keepsZeros: true,
  });
  if (!y || x.length < 3) {
    throw new InputError("A table that gives a window needs the x and y of three corners or more.");
  }
  const ring = Array.from(x, (_, i) => [x[i], y[i]]), isClosed = x[0] === x.at(-1) && y[0] === y.at(-1);
  return withCrs(
    { type: "Polygon", coordinates: [isClosed ? ring : [...ring, ring[0]]] },
    options.crs ?? (isDegrees ? DEGREES : undefined),
  );
}

/** The short texts and the numbers among a feature's properties, by which it can be matched to a group. */
function namesAmong(properties: unknown): Record<string, unknown> {
  const entries = Object.entries(isObject(properties) ? properties : {})
    .map(([key, value]) => [key, typeof value === "bigint" ? Number(value) : value] as const);
  return Object.fromEntries(
    entries.filter(([, value]) => Number.isFinite(value) || (typeof value === "string" && value.length <= 500)),
  );
}

/**
 * The polygons of a GIS file, with their names and coordinate system, or a table of corners in order, as the GeoJSON that
 * the option `window` takes.
 */
export async function readWindow(bytes: Uint8Array, options: DataOptions = {}): Promise<WindowGeoJson> {
  const contents = await readContents(bytes, options, "areas");
  if (contents.kind === "table") return polygonOfCorners(contents.table, options);
  if (contents.kind === "raster" || contents.areas.length === 0) {
    throw new InputError(`The file (${contents.format}) holds no polygon, so it cannot be a window.`);
  }
  checkCorners(contents.shapes.polygons.flat().reduce((count, ring) => count + ring.length / 2, 0));
  const features = contents.areas.map(({ geometry, properties }) => ({
    type: "Feature",
    properties: namesAmong(properties),
    geometry,
  }));
  return withCrs({ type: "FeatureCollection", features }, contents.crs);
}
