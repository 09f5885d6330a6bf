import { accessSync, constants, existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../core/errors.ts";
import { plural } from "../../core/text/format.ts";
import type { Result } from "../../core/results/result.ts";
import { printError } from "../terminal.ts";
import { fileProblem } from "./read-files.ts";

/** Called before the job, so that an hour's work does not end at a folder that cannot be written. */
export function makeFolder(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to the folder "${folder}": ${fileProblem(error)}.`, "out");
  }
}

/** Writes a result's files over any of the same names, but never over one of the `sources` that it came from. */
export async function writeResult(result: Result, folder: string, sources: string[]): Promise<void> {
  const { resultFiles } = await import("../../core/export/files.ts");
  const realPath = (path: string) => existsSync(path) ? Deno.realPathSync(path) : path;
  const spared = sources.filter((path) => path !== "-" && !path.startsWith("/dev/")).map(realPath);
  const files = Object.entries(resultFiles(result));
  for (const [wanted, content] of files) {
    let name = wanted;
    while (spared.includes(realPath(join(folder, name)))) name = `result-${name}`;
    if (name !== wanted) printError(`${wanted} is one of the files analysed, so the result's is named ${name}.`);
    try {
      Deno.writeTextFileSync(join(folder, name), content);
    } catch (error) {
      throw new Error(`Cannot write "${join(folder, name)}": ${fileProblem(error)}.`);
    }
  }
  printError(`Wrote ${plural(files.length, "file")} to ${folder}; report.html shows them all.`);
}
