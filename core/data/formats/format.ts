import type { Raster } from "../../geometry/raster.ts";
import type { DataOptions } from "../options.ts";
import type { DataTable } from "../tables/table.ts";

/** Places, lines and areas. A place or a line is x, y, x, y, …, and an area is its rings, with the outer one first. */
export interface Shapes {
  points: number[];
  lines: number[][];
  polygons: number[][][];
}

/** What a file holds. `format` is in words, and `notes` say what was assumed. */
export type FileContents =
  | { kind: "table"; table: DataTable }
  | { kind: "raster"; raster: Raster; format: string; notes: string[] }
  | { kind: "shapes"; shapes: Shapes; format: string; notes: string[] };

/** A file on its way to a reader. */
export interface RawFile {
  /** In UTF-8, where the file is text. */
  bytes: Uint8Array;
  /** Where the file is text: its first few thousand characters, and the name of the encoding that it was in. */
  top: string;
  encoding: string;
}

export interface FormatReader {
  read(file: RawFile, options: DataOptions): FileContents | Promise<FileContents>;
}

/** A kind of file, known by its first bytes and never by its name. */
export interface FileFormat {
  recognises(file: RawFile): boolean;
  /** Imports the reader, and with it any library, when a file first needs it. */
  load(): Promise<FormatReader>;
}
