import type { Result } from "../results/result.ts";
import { resultToJson } from "../results/result-size.ts";
import { methodsParagraph, type Occasion, originsOf } from "./provenance.ts";
import { resultToReport } from "./report.ts";
import { plotToSvg } from "./svg.ts";
import { tableDownloads } from "./table-downloads.ts";

/** Names files by stems that no file system reads as a path, and that differ even where letter case is ignored. */
function named(files: [stem: string, extension: string, content: string][]): Record<string, string> {
  const taken = new Set<string>();
  return Object.fromEntries(files.map(([stem, extension, content]) => {
    const safe = stem.replace(/[^\w-]+/g, "-");
    let name = `${safe}.${extension}`;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${safe}-${copy}.${extension}`;
    taken.add(name.toLowerCase());
    return [name, content];
  }));
}

/** Everything that can be taken away from a result, by file name. Nothing is recomputed. */
export function resultFiles(result: Result, occasion: Occasion = {}): Record<string, string> {
  const { analysis, params, provenance, tables, plots, methods } = result;
  const files = originsOf(result, occasion).map(({ isInput: _, ...file }) => file);
  return {
    "report.html": resultToReport(result, occasion),
    ...named(tableDownloads(result).map(({ stem, extension, write }) => [stem, extension, write()])),
    ...named(plots.map((plot) => [plot.name, "svg", plotToSvg(plot, tables, [], { width: "single" })])),
    "methods.txt": `${[methodsParagraph(result, occasion), ...methods.references].join("\n\n")}\n`,
    "provenance.json": `${JSON.stringify({ analysis, params, ...provenance, files }, null, 2)}\n`,
    "result.json": `${resultToJson(result)}\n`,
  };
}
