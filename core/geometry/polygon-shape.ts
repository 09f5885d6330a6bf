import { InputError } from "../errors.ts";
import { formatNumber } from "../text/format.ts";
import { EdgeIndex } from "./edge-index.ts";
import type { WindowShape } from "./window-shape.ts";

export const MAX_POLYGON_VERTICES = 100_000;

/** Positive for an anticlockwise ring. Measured from its first vertex, so that large coordinates lose nothing. */
export function signedArea(ring: readonly number[]): number {
  let twice = 0;
  for (let i = 2; i + 3 < ring.length; i += 2) {
    twice += (ring[i] - ring[0]) * (ring[i + 3] - ring[1]) - (ring[i + 2] - ring[0]) * (ring[i + 1] - ring[1]);
  }
  return twice / 2;
}

function orientedRing(vertices: number[][], isHole: boolean): number[] {
  const distinct = vertices.filter(([x, y], i) => {
    const next = vertices[(i + 1) % vertices.length];
    return x !== next[0] || y !== next[1];
  }).map(([x, y]) => [x, y]);
  const area = signedArea(distinct.flat());
  if (area === 0) {
    throw new InputError(
      "A ring of the window has no area: it needs three corners, and must not cross itself.",
      "window",
    );
  }
  return (area < 0 === isHole ? distinct : distinct.reverse()).flat();
}

/** The box that a polygon is, where it is one: boxes are quicker, and can be wrapped into a torus. */
function asBox(rings: number[][]): WindowShape | undefined {
  const [ring] = rings;
  if (rings.length !== 1 || ring.length !== 8) return undefined;
  const isUpright = [0, 2, 4, 6].every((i) => ring[i] === ring[(i + 2) % 8] || ring[i + 1] === ring[(i + 3) % 8]);
  const corner = (pick: typeof Math.min) => [pick(ring[0], ring[4]), pick(ring[1], ring[5])];
  return isUpright ? { kind: "box", min: corner(Math.min), max: corner(Math.max) } : undefined;
}

/** Checks the polygons of a GeoJSON MultiPolygon, in either winding, and makes one window of them. */
export function polygonShape(polygons: number[][][][]): WindowShape {
  const vertices = polygons.flat().reduce((sum, ring) => sum + ring.length, 0);
  if (vertices === 0) throw new InputError("The window has no polygon in it.", "window");
  if (vertices > MAX_POLYGON_VERTICES) {
    throw new InputError(
      `The window has ${formatNumber(vertices)} vertices; the limit is ${formatNumber(MAX_POLYGON_VERTICES)}. ` +
        "Simplify it.",
      "window",
    );
  }
  const rings = polygons.flatMap((polygon) => polygon.map((ring, i) => orientedRing(ring, i > 0)));
  const fault = new EdgeIndex(rings).findFault();
  if (fault) {
    const [x, y] = fault.map((value) => formatNumber(value, 8));
    throw new InputError(
      `The window's outline is not valid near (${x}, ${y}). Rings must not cross or share an edge, parts must not ` +
        "overlap, and each hole must lie inside its polygon.",
      "window",
    );
  }
  return asBox(rings) ?? { kind: "polygon", rings };
}
