import { Interrupted } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import type { Raster } from "../../geometry/raster.ts";
import type { DataOptions } from "../options.ts";
import type { DataTable } from "../tables/table.ts";

/** Places, lines and areas. A place or a line is x, y, x, y, …, and an area is its rings, with the outer one first. */
export interface Shapes {
  points: number[];
  lines: number[][];
  polygons: number[][][];
}

/** A GeoJSON feature, as a file gives it: nothing in it has been checked. */
export interface Feature {
  geometry?: unknown;
  properties?: unknown;
}

interface MapOrigin {
  /** In words. */
  format: string;
  /** What was assumed or left out. */
  notes: string[];
  /** The coordinate system, where the file names one, in a form that crs.ts reads. */
  crs?: string;
}

export type RasterFile = MapOrigin & { kind: "raster"; raster: Raster };

/** `areas` are the features that gave the polygons. */
export type ShapesFile = MapOrigin & { kind: "shapes"; shapes: Shapes; areas: Feature[] };

/** What a file holds. */
export type FileContents = { kind: "table"; table: DataTable } | RasterFile | ShapesFile;

/** A file on its way to a reader. */
export interface RawFile {
  /** In UTF-8, where the file is text. */
  bytes: Uint8Array;
  /** The first few thousand characters of text, or of other files a character for each byte. */
  top: string;
  /** What the text was in. */
  encoding: string;
  /** What to take from a file that holds both points and shapes. */
  wants?: "points" | "areas";
  /** Reads a file that was packed inside this one. */
  readInner(bytes: Uint8Array, options: DataOptions): Promise<FileContents>;
}

export interface FormatReader {
  read(file: RawFile, options: DataOptions): FileContents | Promise<FileContents>;
}

/** A kind of file, known by its first bytes and never by its name. */
export interface FileFormat {
  /** Tested on `RawFile.top`. */
  signature: RegExp;
  /** Imports the reader, and with it any library, when a file first needs it. */
  load(): Promise<FormatReader>;
}

/** The part of a file's contents that names its format and holds its notes, for a container to add to. */
export function describing(contents: FileContents): { origin: { format: string; crs?: string }; notes: string[] } {
  return contents.kind === "table" ? contents.table : { origin: contents, notes: contents.notes };
}

export function notATable(what: string): InputError {
  return new InputError(`The file is not a table that can be read: it is ${what}.`);
}

export function damaged(what: string, reason = "it is cut short or corrupt"): InputError {
  return new InputError(`The ${what} is damaged (${reason}). Save it again, or fetch a new copy.`);
}

/** Runs a library over a file's bytes. Whatever it throws means that the file is damaged. */
export async function decoding<Value>(what: string, decode: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await decode();
  } catch (error) {
    throw error instanceof InputError || error instanceof Interrupted ? error : damaged(what);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
