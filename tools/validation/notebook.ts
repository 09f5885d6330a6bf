import type { Source } from "../../core/data/types.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import { formatNumber } from "../../core/text/format.ts";
import type { Plot } from "../../core/results/plot.ts";
import { plainTable } from "../../core/results/present.ts";
import type { Cell, DraftTable, Result } from "../../core/results/result.ts";
import type { Engine } from "../../workers/engine/engine.ts";

const FOLDER = new URL("../../docs/validation/", import.meta.url);

/** Runs experiments, and writes what they measure into one page of docs/validation. */
export class Notebook {
  readonly page: URL;

  constructor(private readonly part: string, private readonly engine: Engine) {
    this.page = new URL(`${part}.md`, FOLDER);
  }

  /** Runs an analysis on every core, with seed 1 unless `params` has one. */
  async run(analysis: string, params: Record<string, unknown>, data?: Source, inputs?: Source[]): Promise<Result> {
    const { json } = await this.engine.run({
      id: crypto.randomUUID(),
      owner: "validation",
      request: { analysis, params: { seed: 1, ...params }, data, inputs },
      signal: new AbortController().signal,
      onProgress: () => {},
    });
    return JSON.parse(new TextDecoder().decode(json));
  }

  /** Replaces what stands between `<!-- measured: NAME -->` and `<!-- end -->` on the page. */
  write(name: string, markdown: string): void {
    const text = Deno.readTextFileSync(this.page), opening = `<!-- measured: ${name} -->`;
    const start = text.indexOf(opening), end = text.indexOf("<!-- end -->", start);
    if (start < 0 || end < 0) throw new Error(`${this.part}.md has no "${opening}" followed by "<!-- end -->".`);
    Deno.writeTextFileSync(this.page, `${text.slice(0, start)}${opening}\n\n${markdown}\n\n${text.slice(end)}`);
    console.log(`\n${name}\n${markdown}`);
  }

  /** Writes the figure PART-NAME.svg beside the page. */
  draw(name: string, plot: Plot, tables: Record<string, DraftTable>): void {
    const plain = Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, plainTable(table)]));
    Deno.writeTextFileSync(new URL(`${this.part}-${name}.svg`, FOLDER), plotToSvg(plot, plain));
  }
}

/** The keys of the first row are the headings. Numbers get three significant figures. */
export function markdownTable(rows: Record<string, Cell | undefined>[]): string {
  const headings = Object.keys(rows[0]), line = (cells: string[]) => `| ${cells.join(" | ")} |`;
  const text = (cell: Cell | undefined) => typeof cell === "number" ? formatNumber(cell) : String(cell ?? "–");
  return [
    line(headings),
    line(headings.map(() => "---")),
    ...rows.map((row) => line(headings.map((key) => text(row[key])))),
  ].join("\n");
}

/** A file of tests/data. */
export function dataFile(name: string): Source {
  return { name, bytes: Deno.readFileSync(new URL(`../../tests/data/${name}`, import.meta.url)) };
}

/** Columns of numbers, such as a simulation's table, as a file to analyse. */
export function tableFile(table: DraftTable, name = "simulated.csv"): Source {
  const columns = Object.values(table),
    rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row]).join(","));
  return { name, bytes: new TextEncoder().encode([Object.keys(table).join(","), ...rows].join("\n")) };
}
