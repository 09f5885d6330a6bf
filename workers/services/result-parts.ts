import type { DataOptions } from "../../core/data/options.ts";
import type { ExactOptions } from "../../core/data/used-options.ts";
import { csvHeader, csvRows, tableToCsv } from "../../core/export/csv.ts";
import type { PrintOptions } from "../../core/export/drawing/scene.ts";
import type { Occasion } from "../../core/export/provenance.ts";
import { type TableDownload, tableDownloads, withCellCentres } from "../../core/export/table-downloads.ts";
import { InputError } from "../../core/errors.ts";
import { listWords } from "../../core/text/format.ts";
import type { Result, TableLabel } from "../../core/results/result.ts";
import { type CheckedFile, checkFile } from "./uploads.ts";

export interface ResultPart {
  kind: TableDownload["extension"] | "plot" | "report" | "zip";
  /** Of the table or plot. */
  name: string;
  /** For a plot. */
  print?: PrintOptions;
  occasion: Occasion;
  /** Of the tables, where only the first rows of some are given. */
  rowCounts?: Map<string, number>;
}

type Outcome = { bytes: Uint8Array } | { missing: string };

function parseResult(json: Uint8Array): Result {
  return JSON.parse(new TextDecoder().decode(json));
}

function found(text: string): Outcome {
  return { bytes: new TextEncoder().encode(text) };
}

const PART_NAMES: Partial<Record<ResultPart["kind"], string>> = {
  csv: "table",
  asc: "raster",
  geojson: "table of outlines",
};

function missing({ kind, name }: ResultPart, names: string[]): Outcome {
  const choices = names.length > 0 ? `It has ${listWords(names)}.` : "It has none.";
  return { missing: `The result has no ${PART_NAMES[kind] ?? kind} named "${name}". ${choices}` };
}

/** Results of the first release hold only their main file's options, so the job's record of them all is laid over. */
function withExactOptions(result: Result, options: ExactOptions): Result {
  return result.params.exactOptions ? result : { ...result, params: { ...result.params, ...options } };
}

/** The parameters that give a result again. */
export function resultParams(json: Uint8Array, options: ExactOptions): Result["params"] {
  return withExactOptions(parseResult(json), options).params;
}

/** The lines of a CSV file for some rows of a table, given as JSON. */
export function csvPiece(
  json: Uint8Array,
  { firstRow, grid, isAscii }: Pick<TableLabel, "grid"> & { firstRow: number; isAscii: boolean },
): Uint8Array {
  const table = withCellCentres(JSON.parse(new TextDecoder().decode(json)), grid, firstRow);
  return new TextEncoder().encode((firstRow === 0 ? csvHeader(table, isAscii) : "") + csvRows(table));
}

/** One download of a stored result. The writers load on first use, because every job's thread loads this module. */
export async function resultPart(json: Uint8Array, part: ResultPart, options: ExactOptions): Promise<Outcome> {
  const result = withExactOptions(parseResult(json), options), { tables, plots } = result;
  switch (part.kind) {
    case "csv":
    case "asc":
    case "geojson": {
      const files = tableDownloads(result).filter(({ extension }) => extension === part.kind);
      const file = files.find(({ stem }) => stem === part.name);
      return file ? found(file.write()) : missing(part, files.map(({ stem }) => stem));
    }
    case "plot": {
      const plot = plots.find(({ name }) => name === part.name);
      if (!plot) return missing(part, plots.map(({ name }) => name));
      return found((await import("../../core/export/svg.ts")).plotToSvg(plot, tables, [], part.print));
    }
    case "report":
      return found((await import("../../core/export/report.ts")).resultToReport(result, part.occasion, part.rowCounts));
    case "zip":
      return { bytes: (await import("../../core/export/zip.ts")).resultToZip(result, part.occasion) };
  }
}

function optionsOfSimulation({ params, plots }: Result): DataOptions {
  const { window, period } = params as DataOptions, map = plots.find((plot) => plot.kind === "map");
  return map ? { columns: map.coordinates, coordinates: "planar", window } : { columns: { time: "time" }, period };
}

/** What a simulation drew, as a file with the options that read it. */
export async function simulatedFile(json: Uint8Array, name: string): Promise<CheckedFile> {
  const result = parseResult(json);
  if (result.analysis !== "simulate") {
    throw new InputError(`Only a simulation can be saved as a dataset, but this job is ${result.analysis}.`);
  }
  const bytes = new TextEncoder().encode(tableToCsv(result.tables.points ?? result.tables.events));
  return await checkFile({ name, bytes, options: optionsOfSimulation(result) }, "simulation.csv");
}
