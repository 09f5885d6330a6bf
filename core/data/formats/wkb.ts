import { checkLimit } from "../limits.ts";
import { viewOf } from "./format.ts";

const TYPES = ["", "Point", "LineString", "Polygon"];
const CURVED = ["CircularString", "CompoundCurve", "CurvePolygon", "MultiCurve", "MultiSurface"];

/**
 * Well-known binary as a GeoJSON geometry, with every collection as a GeometryCollection. It drops the measure that a
 * position may have in place of a height, and throws a RangeError where the bytes run out.
 */
export function geometryOfWkb(bytes: Uint8Array): unknown {
  const view = viewOf(bytes);
  let at = 0, vertices = 0;
  const readGeometry = (depth: number): unknown => {
    checkLimit("nesting", depth);
    const isLittle = view.getUint8(at++) === 1;
    const whole = (): number => view.getUint32((at += 4) - 4, isLittle);
    const real = (): number => view.getFloat64((at += 8) - 8, isLittle);
    const code = whole(), type = code % 1000, extras = Math.floor(code / 1000);
    const position = (): number[] => {
      checkLimit("vertices", ++vertices);
      const place = extras % 2 === 1 ? [real(), real(), real()] : [real(), real()];
      if (extras >= 2) real();
      return place;
    };
    const list = <Item>(item: () => Item): Item[] => {
      const length = whole();
      if (length > (bytes.length - at) / 4) throw new RangeError("A list is longer than the geometry.");
      return Array.from({ length }, item);
    };
    if (extras > 3 || type < 1 || type > 7) return { type: CURVED[type - 8] ?? String(code) };
    if (type > 3) return { type: "GeometryCollection", geometries: list(() => readGeometry(depth + 1)) };
    const coordinates = type === 1 ? position() : type === 2 ? list(position) : list(() => list(position));
    // An empty point is written as NaN.
    return Number.isNaN(coordinates[0]) ? null : { type: TYPES[type], coordinates };
  };
  return readGeometry(1);
}
