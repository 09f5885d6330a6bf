import type { Source } from "../../core/data/types.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import type { Plot } from "../../core/results/plot.ts";
import { plainTable } from "../../core/results/present.ts";
import type { DraftTable, Result } from "../../core/results/result.ts";
import { runAnalysis } from "../../core/run.ts";
import type { Engine } from "../../workers/engine/engine.ts";
import { type Bound, bounded, percent } from "../bounds.ts";
import { MeasuredPage, type Selection } from "../measured-page.ts";

export { markdownTable } from "../measured-page.ts";

export const PAGES = new URL("../../docs/validation/", import.meta.url);

/** Runs experiments, and writes what they measure into one page of docs/validation. */
export class Notebook extends MeasuredPage {
  constructor(part: string, private readonly engine: Engine | undefined, only: Selection) {
    super(new URL(`${part}.md`, PAGES), part, only);
  }

  /** Runs an analysis on every core that it has, with seed 1 unless `params` has one. */
  async run(analysis: string, params: Record<string, unknown>, data?: Source, inputs?: Source[]): Promise<Result> {
    const request = { analysis, params: { seed: 1, ...params }, data, inputs };
    if (!this.engine) return await runAnalysis(request);
    const { json } = await this.engine.run({
      id: crypto.randomUUID(),
      owner: "validation",
      request,
      signal: new AbortController().signal,
      onProgress: () => {},
    });
    return JSON.parse(new TextDecoder().decode(json));
  }

  /** The outcomes of `count` trials, each given its number to use as a seed. */
  async trials<Outcome>(count: number, trial: (seed: number) => Promise<Outcome>): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (let seed = 1; seed <= (this.only.trials ?? count); seed++) outcomes.push(await trial(seed));
    return outcomes;
  }

  /** Writes the figure PART-NAME.svg beside the page. */
  draw(name: string, plot: Plot, tables: Record<string, DraftTable>): void {
    if (this.only.trials) return;
    const plain = Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, plainTable(table)]));
    Deno.writeTextFileSync(new URL(`${this.part}-${name}.svg`, PAGES), plotToSvg(plot, plain));
  }
}

/** The share of the trials in which something happened, with its bound. */
export function rate(happened: boolean[], bound: Bound): string {
  return bounded(happened.filter(Boolean).length / happened.length, bound, percent);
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
