import { InputError } from "../../errors.ts";
import { signedArea } from "../../geometry/polygon-shape.ts";
import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { checkLimit } from "../limits.ts";
import { isGeographic, isSameCrs } from "./crs.ts";
import type { Feature, FileContents, RawFile, Shapes } from "./format.ts";
import { isObject, type JsonObject } from "./json-frames.ts";
import { RecordGrid, textOfValue, wholeTable } from "./records.ts";

/** How well a layer with geometries of this type suits what is wanted. */
export function layerScore(type: string, wants: RawFile["wants"]): number {
  return (wants === "areas" ? /polygon|surface/i : /point/i).test(type) ? 1 : 0;
}

/** What QuPath calls an object, as each of its versions writes it. */
function objectTypeOf({ id, properties }: Feature & { id?: unknown }): string | undefined {
  const type = isObject(properties) ? properties.objectType ?? properties.object_type : undefined;
  const name = /^(?:Path)?(cell|detection|annotation|tile|tma_?core)(?:Object)?$/i.exec(String(type ?? id));
  return name?.[1].toLowerCase();
}

/** The centre of mass of some polygons, or the mean of their corners where they have no area. */
function centroidOf(polygons: number[][][]): number[] {
  const [x0, y0] = polygons[0]?.[0] ?? [];
  let area = 0, x = 0, y = 0;
  for (const rings of polygons) {
    rings.forEach((ring, i) => {
      const sign = Math.sign(signedArea(ring)) * (i === 0 ? 1 : -1);
      for (let at = 0; at < ring.length; at += 2) {
        const next = (at + 2) % ring.length;
        const ax = ring[at] - x0, ay = ring[at + 1] - y0, bx = ring[next] - x0, by = ring[next + 1] - y0;
        const twice = sign * (ax * by - bx * ay);
        area += twice;
        x += twice * (ax + bx);
        y += twice * (ay + by);
      }
    });
  }
  if (area > 0) return [x0 + x / (3 * area), y0 + y / (3 * area)];
  const corners = polygons.flat(2);
  return [0, 1].map((axis) =>
    corners.reduce((sum, value, i) => i % 2 === axis ? sum + 2 * value / corners.length : sum, 0)
  );
}

/** Takes the features of any GIS format. Points become the rows of a table, and lines and polygons stay shapes. */
export class FeatureCollector {
  readonly notes: string[] = [];
  readonly #records: RecordGrid;
  readonly #shapes: Shapes = { points: [], lines: [], polygons: [] };
  readonly #areas: Feature[] = [];
  #number = 0;
  #vertices = 0;
  #outlines = 0;
  #hasPoints = false;
  #hasHeights = false;
  #fitsDegrees = true;

  constructor(fileSize: number, readonly wants: RawFile["wants"]) {
    this.#records = new RecordGrid(fileSize);
  }

  skip(): void {
    this.#number++;
  }

  add(feature: Feature): void {
    const objectType = objectTypeOf(feature), polygons: number[][][][] = [], { properties } = feature;
    this.#number++;
    // QuPath counts in pixels.
    if (objectType) this.#fitsDegrees = false;
    this.#addGeometry(feature.geometry, properties, polygons);
    if (polygons.length === 0) return;
    const flat = polygons.map((rings) => this.#listOf(rings).map((ring) => this.#flatten(ring)));
    if (objectType === "cell" || objectType === "detection") {
      this.#outlines++;
      return this.#addPoint(centroidOf(flat), properties);
    }
    for (const rings of flat) {
      this.#keep(
        rings,
        this.#shapes.polygons,
        rings.reduce((sum, ring) => sum + ring.length, 0),
      );
    }
    this.#areas.push({ geometry: { type: "MultiPolygon", coordinates: polygons }, properties });
  }

  #keep<Shape>(shape: Shape, shapes: Shape[], numbers: number): void {
    checkLimit("vertices", this.#vertices += Math.max(1, numbers / 2));
    if (numbers > 0) shapes.push(shape);
  }

  #listOf<Item>(value: Item[] | unknown): Item[] {
    if (Array.isArray(value)) return value;
    throw new InputError(`The coordinates of feature ${this.#number} are not a list of numbers.`);
  }

  #flatten(positions: unknown): number[] {
    const flat: number[] = [];
    for (const position of this.#listOf(positions)) {
      const [x, y] = this.#listOf<number>(position);
      if (!Number.isFinite(x) || !Number.isFinite(y)) this.#listOf(undefined);
      flat.push(x, y);
    }
    return flat;
  }

  #addGeometry(geometry: unknown, properties: unknown, polygons: unknown[]): void {
    if (!isObject(geometry)) return this.#addPoint([], properties);
    const { type, coordinates, geometries } = geometry as JsonObject;
    if (type === "GeometryCollection") {
      for (const part of this.#listOf(geometries)) this.#addGeometry(part, properties, polygons);
      return;
    }
    const [, multi, single] = /^(Multi)?(Point|LineString|Polygon)$/.exec(String(type)) ?? [];
    if (!single) {
      const fault = "but must be made of points, or of straight lines";
      throw new InputError(`Feature ${this.#number} has the type ${quote(textOfValue(type))}, ${fault}.`);
    }
    for (const part of multi ? this.#listOf(coordinates) : [coordinates]) {
      if (single === "Point") this.#addPoint(this.#listOf(part), properties);
      else if (single === "Polygon") polygons.push(part);
      else {
        const line = this.#flatten(part);
        this.#keep(line, this.#shapes.lines, line.length);
      }
    }
  }

  #addPoint(position: unknown[], properties: unknown): void {
    if (this.wants === "areas") return;
    const cells = [0, 1, 2].map((axis) => textOfValue(position[axis])), x = Number(cells[0]), y = Number(cells[1]);
    if (Math.abs(x) > 180 || Math.abs(y) > 90) this.#fitsDegrees = false;
    this.#hasPoints ||= cells[0] !== "";
    this.#hasHeights ||= cells[2] !== "";
    if (!this.wants && cells[0] && Number.isFinite(x + y)) this.#shapes.points.push(x, y);
    this.#records.add(cells, properties, this.#number);
  }

  /** A table where there are points and no lines, or where points are wanted. `usesHeights` makes z a coordinate. */
  async contents(format: string, crs?: string, usesHeights = false): Promise<FileContents> {
    const { notes } = this, shapes = this.#shapes, areas = this.#areas, { lines, polygons } = shapes;
    const hasShapes = lines.length + polygons.length > 0;
    if (this.wants === "areas" || (this.#hasPoints ? lines.length > 0 && !this.wants : hasShapes)) {
      return { kind: "shapes", shapes, areas, format, notes, crs };
    }
    if (lines.length > 0) notes.push(`Left out the file's ${plural(lines.length, "line")}: only its points were read.`);
    const derivation = this.#outlines > 0
      ? `The centroids of ${plural(this.#outlines, "cell outline")} were taken as the points.`
      : undefined;
    const isDegrees = (crs === undefined ? undefined : await isGeographic(crs)) ?? this.#fitsDegrees;
    if (crs && (isSameCrs(crs, "EPSG:3857") || /Web_Mercator|Pseudo.Mercator/.test(crs))) {
      notes.push(
        "The positions are in Web Mercator, which stretches distances away from the equator. Export them in degrees.",
      );
    }
    const axes = isDegrees ? ["longitude", "latitude", "altitude"] : ["x", "y", "z"];
    const window = polygons.length > 0
      ? { type: "FeatureCollection", features: areas.map((area) => ({ type: "Feature", ...area })) }
      : undefined;
    const geometry = { columns: usesHeights && this.#hasHeights && !isDegrees ? [0, 1, 2] : [0, 1], window };
    const names = [axes[0], axes[1], this.#hasHeights ? axes[2] : "", ...this.#records.keys.keys()];
    const table = wholeTable(
      this.#records.grid,
      names,
      { format, record: "feature", geometry, crs, derivation },
      notes,
    );
    return { kind: "table", table };
  }
}
