import { strToU8, zipSync } from "fflate";
import type { Result } from "../results/result.ts";
import { resultFiles } from "./files.ts";
import type { Occasion } from "./provenance.ts";

/** A fixed date, in local time as ZIP has it, so that one job always makes the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

/** The files of `resultFiles` in one archive. */
export function resultToZip(result: Result, occasion?: Occasion): Uint8Array<ArrayBuffer> {
  const files = Object.entries(resultFiles(result, occasion)).map(([name, content]) => [name, strToU8(content)]);
  return zipSync(Object.fromEntries(files), { level: 3, mtime: MODIFIED }) as Uint8Array<ArrayBuffer>;
}
