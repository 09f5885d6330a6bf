import { checkLimit } from "../limits.ts";
import { DEGREES } from "./crs.ts";
import { FeatureCollector } from "./features.ts";
import type { FileContents, RawFile } from "./format.ts";
import { attribute, inPieces, scanXml } from "./scan-xml.ts";

/** An outline's coordinates are one element. */
const LONGEST_ELEMENT = 2 ** 25;

const nameOf = attribute("name");

/** `held` is how many positions the placemark has already. */
function positionsOf(text: string, held: number): number[][] {
  const positions: number[][] = [];
  for (const [tuple] of text.matchAll(/[^\s,]+(?:\s*,\s*[^\s,]+){0,2}/g)) {
    checkLimit("vertices", held + positions.push(tuple.split(",").map(Number)));
  }
  return positions;
}

/** Placemarks, with their name, folder, time and extended data as columns. A GPS track gives a point for each fix. */
export function read({ bytes, wants }: RawFile): Promise<FileContents> {
  const features = new FeatureCollector(bytes.length, wants), path: string[] = [], folders: string[] = [];
  let properties = new Map<string, string>(), geometries: unknown[] = [], rings: number[][][] = [];
  let times: string[] = [], fixes: number[][] = [], key = "", held = 0;
  const add = (geometry: unknown, time?: string): void =>
    features.add({ geometry, properties: { ...Object.fromEntries(properties), ...time && { time } } });

  scanXml(inPieces(bytes), "KML file", (tag, attributes, text) => {
    if (tag[0] === "/") path.pop();
    const parent = path.at(-1);
    if (tag[0] !== "/") path.push(tag);
    if (tag === "Folder") folders.push("");
    else if (tag === "/Folder") folders.pop();
    else if (tag === "Placemark") {
      held = 0;
      [properties, geometries, times, fixes] = [
        new Map(folders.at(-1) ? [["folder", folders.at(-1)!]] : []),
        [],
        [],
        [],
      ];
    } else if (tag === "name" && parent === "Folder") folders[folders.length - 1] = text.trim();
    else if (tag === "name" && parent === "Placemark") properties.set("name", text.trim());
    else if (tag === "Data") key = nameOf(attributes) ?? "";
    else if (tag === "value" && parent === "Data") properties.set(key, text.trim());
    else if (tag === "SimpleData") properties.set(nameOf(attributes) ?? "", text.trim());
    else if ((tag === "when" || tag === "begin") && path.at(-3) === "Placemark" && parent !== "Track") {
      properties.set("time", text.trim());
    } else if (tag === "when" && parent === "Track") times.push(text.trim());
    else if (tag === "coord") fixes.push(text.trim().split(/\s+/).map((part) => part ? Number(part) : NaN));
    else if (tag === "Polygon") geometries.push({ type: tag, coordinates: rings = [] });
    else if (tag === "coordinates") {
      const positions = positionsOf(text, held), boundary = path.at(-3);
      held += positions.length + 1;
      if (parent === "Point") geometries.push({ type: parent, coordinates: positions[0] ?? [] });
      else if (boundary === "outerBoundaryIs") rings.unshift(positions);
      else if (boundary === "innerBoundaryIs") rings.push(positions);
      else if (parent === "LinearRing") geometries.push({ type: "Polygon", coordinates: [positions] });
      else if (parent === "LineString") geometries.push({ type: parent, coordinates: positions });
    } else if (tag === "/Placemark") {
      fixes.forEach((coordinates, i) => add({ type: "Point", coordinates }, times[i]));
      if (fixes.length === 0) add(geometries.length > 0 ? { type: "GeometryCollection", geometries } : null);
    }
  }, LONGEST_ELEMENT);
  return features.contents("KML", DEGREES);
}
