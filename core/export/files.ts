import { tableToCsv } from "./csv.ts";
import type { Result } from "../results/result.ts";
import { resultToReport } from "./report.ts";
import { plotToSvg } from "./svg.ts";

/** Names files by stems that no file system reads as a path, and that differ even where letter case is ignored. */
function named(extension: string, files: [stem: string, content: string][]): Record<string, string> {
  const taken = new Set<string>();
  return Object.fromEntries(files.map(([stem, content]) => {
    const safe = stem.replace(/[^\w-]+/g, "-");
    let name = safe;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${safe}-${copy}`;
    taken.add(name.toLowerCase());
    return [`${name}.${extension}`, content];
  }));
}

/** Everything that can be taken away from a result, by file name. Nothing is recomputed. */
export function resultFiles(result: Result): Record<string, string> {
  const { analysis, params, provenance, tables, plots, methods } = result;
  return {
    "report.html": resultToReport(result),
    ...named("csv", Object.entries(tables).map(([name, table]) => [name, tableToCsv(table)])),
    ...named("svg", plots.map((plot) => [plot.name, plotToSvg(plot, tables)])),
    "methods.txt": `${[methods.text, ...methods.references].join("\n\n")}\n`,
    "provenance.json": `${JSON.stringify({ analysis, params, ...provenance }, null, 2)}\n`,
    "result.json": `${JSON.stringify(result)}\n`,
  };
}
