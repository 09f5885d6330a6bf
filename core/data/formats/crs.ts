/// <reference path="./untyped-packages.d.ts" />
import type Proj4 from "proj4";
import { InputError } from "../../errors.ts";
import { quote } from "../../text/quote.ts";
import { isObject } from "./json-frames.ts";

/** Longitude and latitude on WGS 84. A coordinate system is such a code, well-known text, or a PROJ string. */
export const DEGREES = "EPSG:4326";

export interface CoordinateSystem {
  /** For messages. */
  name: string;
  isDegrees: boolean;
  /** Of length, where it is a usual one. */
  unit?: string;
  /** Whether its datum differs from WGS 84 by a shift that is not known here, of up to some hundred metres. */
  isUnshifted: boolean;
}

export type PlaceTransform = (x: number, y: number) => [number, number];

type Projection = InstanceType<typeof Proj4.Proj>;

/** What a projection holds, beyond its declared type. */
interface Parameters {
  name?: string;
  names: string[];
  a: number;
  to_meter?: number;
  datum: { datum_type: number };
}

/** The library's numbers for a datum that is shifted by a grid, which it does not have, and for none at all. */
const GRID_SHIFT = 3, NO_DATUM = 5;

/** Esri's own numbers, and Google's, for Web Mercator. */
const WEB_MERCATOR = /^(?:102100|102113|900913|3785)$/;

let libraries: {
  proj4: typeof Proj4;
  /** Older codes, with the shifts of their datums. */
  definitions: Record<string, string>;
  /** Every code, and GeoTIFF's keys, but with no shifts. */
  toProj4(keys: object): { proj4: string; errors: object };
} | undefined;

/** A code in any of its spellings as "EPSG:27700", and any other text as it is. */
function usualName(crs: string): string {
  const text = crs.trim();
  if (/^(?:[\w:/.]*CRS:?84|wgs ?84)$/i.test(text)) return DEGREES;
  const code = /^(?:[\w:/.]*(?:EPSG|ESRI)[:/ ](?:[\d.]*[:/])?)?(\d+)$/i.exec(text)?.[1];
  return code === undefined ? text : `EPSG:${WEB_MERCATOR.test(code) ? 3857 : code}`;
}

async function importLibraries(): Promise<NonNullable<typeof libraries>> {
  const [proj4, codes, keys] = await Promise.all([import("proj4"), import("epsg"), import("geotiff-geokeys-to-proj4")]);
  return libraries = { proj4: proj4.default, definitions: codes.default, toProj4: keys.toProj4 };
}

/** Imports what the functions below need for these coordinate systems. Degrees need nothing. */
export async function loadProjections(...systems: (string | undefined)[]): Promise<void> {
  if (!libraries && systems.some((crs) => crs !== undefined && usualName(crs) !== DEGREES)) await importLibraries();
}

function definitionOfKeys(keys: object): string | undefined {
  const { proj4, errors } = libraries!.toProj4(keys);
  // Files always give the easting first, whatever the register says.
  return Object.keys(errors).length > 0 ? undefined : proj4.replace(/ \+axis=\w+/, "");
}

function projectionOf(crs: string): (Projection & Parameters) | undefined {
  const name = usualName(crs), code = /^EPSG:(\d+)$/.exec(name)?.[1], { proj4, definitions } = libraries!;
  try {
    const definition = code ? definitions[name] ?? definitionOfKeys({ ProjectedCSTypeGeoKey: Number(code) }) : name;
    if (definition === undefined || definition.length > 20_000) return undefined;
    const usable = definition.replace("+datum=NAD27", "+ellps=clrk66");
    return new proj4.Proj(usable[0] === "{" ? JSON.parse(usable) : usable) as Projection & Parameters;
  } catch {
    return undefined;
  }
}

/** What is known of a coordinate system, if anything. */
export function describeCrs(crs: string): CoordinateSystem | undefined {
  const name = usualName(crs);
  if (name === DEGREES) return { name: "longitude and latitude", isDegrees: true, isUnshifted: false };
  const found = projectionOf(crs);
  if (!found) return undefined;
  const isDegrees = found.names.includes("longlat"), metres = found.to_meter ?? 1;
  return {
    name: name.startsWith("EPSG:") ? name : quote(String(found.name ?? name).replaceAll("_", " ")),
    isDegrees,
    unit: isDegrees
      ? undefined
      : metres === 1
      ? "m"
      : metres === 1000
      ? "km"
      : Math.abs(metres - 0.3048) < 1e-5
      ? "ft"
      : undefined,
    isUnshifted: [GRID_SHIFT, NO_DATUM].includes(found.datum.datum_type) && Math.abs(found.a - 6_378_137) > 3,
  };
}

/** Whether a coordinate system is in degrees; undefined where it is not known. */
export async function isGeographic(crs: string): Promise<boolean | undefined> {
  await loadProjections(crs);
  return describeCrs(crs)?.isDegrees;
}

export function isSameCrs(first: string, second: string): boolean {
  return usualName(first) === usualName(second);
}

/** Takes places from one coordinate system to another, and gives NaN for those that have no place there. */
export function transformer(from: string, to: string, field?: string): PlaceTransform {
  if (isSameCrs(from, to)) return (x, y) => [x, y];
  const [source, target] = [from, to].map((crs) => {
    const found = projectionOf(crs);
    if (found) return found;
    throw new InputError(
      `The coordinate system ${quote(crs)} is not known, so nothing can be converted to or from it. Use an EPSG code ` +
        "such as EPSG:32654, or save all the files in one system.",
      field,
    );
  });
  const converter = libraries!.proj4(source, target);
  return (x, y) => {
    try {
      const [east, north] = converter.forward([x, y]);
      return Number.isFinite(east + north) ? [east, north] : [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
}

/** The coordinate system that a GeoJSON object names in its `crs`, as QGIS and R write it. */
export function crsOfGeoJson(node: unknown): string | undefined {
  const crs = isObject(node) ? node.crs : undefined, stated = isObject(crs) ? crs.properties : undefined;
  const name = isObject(stated) ? stated.name ?? stated.code : crs;
  return typeof name === "string" || typeof name === "number" ? String(name) : undefined;
}

/** The coordinate system that a GeoTIFF's keys spell out, where it has no code. */
export async function crsOfGeoKeys(keys: { GTModelTypeGeoKey?: number }): Promise<string | undefined> {
  if (keys.GTModelTypeGeoKey !== 1 && keys.GTModelTypeGeoKey !== 2) return undefined;
  if (!libraries) await importLibraries();
  return definitionOfKeys(keys) ?? "one of the GeoTIFF's own";
}
