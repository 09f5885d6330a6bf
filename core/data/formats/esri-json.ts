import { signedArea } from "../../geometry/polygon-shape.ts";
import type { Feature } from "./format.ts";
import { isObject, type JsonObject } from "./json-frames.ts";

/** Esri lists every ring in one list: outer ones run clockwise, and each is followed by its holes. */
function polygonsOfRings(rings: unknown[]): unknown[][] {
  const polygons: unknown[][] = [];
  let outerSign: number | undefined;
  for (const ring of rings) {
    const sign = Array.isArray(ring) ? Math.sign(signedArea(ring.flatMap((place) => [place?.[0], place?.[1]]))) : 0;
    if (polygons.length === 0 || sign === outerSign) polygons.push([ring]);
    else polygons.at(-1)!.push(ring);
    outerSign ??= sign;
  }
  return polygons;
}

function geometryOfEsri(geometry: unknown): unknown {
  if (!isObject(geometry)) return null;
  const { x, y, z, points, paths, rings } = geometry;
  if (Array.isArray(rings)) return { type: "MultiPolygon", coordinates: polygonsOfRings(rings) };
  if (paths) return { type: "MultiLineString", coordinates: paths };
  if (points) return { type: "MultiPoint", coordinates: points };
  return (x ?? "NaN") === "NaN" ? null : { type: "Point", coordinates: [x, y, z] };
}

export function isEsriFeature(record: unknown): record is JsonObject {
  if (!isObject(record) || "type" in record) return false;
  const { geometry, attributes } = record;
  return isObject(geometry)
    ? ["x", "rings", "paths", "points"].some((key) => key in geometry)
    : isObject(attributes) && Object.keys(record).every((key) => key === "attributes" || key === "geometry");
}

/** The names of the fields that hold dates, which Esri writes as milliseconds from 1970. */
export function esriDateFields({ fields }: JsonObject): string[] {
  return (Array.isArray(fields) ? fields : []).filter((field) => field?.type === "esriFieldTypeDate").map(({ name }) =>
    name
  );
}

export function featureOfEsri({ geometry, attributes }: JsonObject, dateFields: string[]): Feature {
  const dates = dateFields.flatMap((name) => {
    const time = isObject(attributes) ? attributes[name] : undefined;
    return typeof time === "number" ? [[name, new Date(time).toJSON()]] : [];
  });
  return { geometry: geometryOfEsri(geometry), properties: { ...attributes as object, ...Object.fromEntries(dates) } };
}

export function crsOfEsri({ spatialReference }: JsonObject): string | undefined {
  const { latestWkid, wkid, wkt } = isObject(spatialReference) ? spatialReference : {} as JsonObject;
  return (latestWkid ?? wkid) ? `EPSG:${latestWkid ?? wkid}` : typeof wkt === "string" ? wkt : undefined;
}
