import { signedArea } from "../geometry/polygon-shape.ts";
import type { Table, TableLabel } from "../results/result.ts";

type Position = [number, number];

/** An outline that encloses nothing is no polygon, so it is a point or a line. */
function geometryOf(given: Position[]): object {
  const corners = given.filter((corner, i) => String(corner) !== String(given[(i + 1) % given.length]));
  if (corners.length === 0) return { type: "Point", coordinates: given[0] };
  const area = signedArea(corners.flat()), ring = [...corners, corners[0]];
  if (area === 0) return { type: "LineString", coordinates: corners };
  return { type: "Polygon", coordinates: [area > 0 ? ring : ring.reverse()] };
}

/** A table of outlines as GeoJSON, with a feature for each. */
export function outlinesToGeoJson(table: Table, { x, y, path }: NonNullable<TableLabel["outlines"]>): string {
  const outlines = [...Map.groupBy(table[path].keys(), (row) => table[path][row]).values()];
  const properties = Object.entries(table).filter(([name, cells]) =>
    name !== x && name !== y && outlines.every((rows) => rows.every((row) => cells[row] === cells[rows[0]]))
  );
  const features = outlines.map((rows) => ({
    type: "Feature",
    properties: Object.fromEntries(properties.map(([name, cells]) => [name, cells[rows[0]]])),
    geometry: geometryOf(rows.map((row) => [Number(table[x][row]), Number(table[y][row])])),
  }));
  return `${JSON.stringify({ type: "FeatureCollection", features })}\n`;
}
