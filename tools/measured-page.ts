import { fileURLToPath } from "node:url";
import type { Cell } from "../core/results/result.ts";
import { formatNumber } from "../core/text/format.ts";

export type Cells = Record<string, Cell | undefined>;

/** What to measure of a page. All of it, where nothing is given. */
export interface Selection {
  table?: string;
  row?: string;
  /** For a quick look, which leaves the page as it is. */
  trials?: number;
}

/** The keys of the first row are the headings. Numbers get three significant figures. */
export function markdownTable(rows: Cells[]): string {
  const headings = Object.keys(rows[0]), line = (cells: string[]) => `| ${cells.join(" | ")} |`;
  const text = (cell: Cell | undefined) => typeof cell === "number" ? formatNumber(cell) : String(cell ?? "–");
  return [
    line(headings),
    line(headings.map(() => "---")),
    ...rows.map((row) => line(headings.map((key) => text(row[key])))),
  ].join("\n");
}

/** A page of the manual whose tables are written by the experiments that measure them. */
export class MeasuredPage {
  /** What has been printed. */
  readonly lines: string[] = [];

  constructor(private readonly page: URL, protected readonly part: string, protected readonly only: Selection) {}

  wants(table: string): boolean {
    return !this.only.table || this.only.table === table;
  }

  /**
   * Measures the rows of a table, each named in its first column, `heading`. A row states its bound with `bounded`.
   * Rows that were not selected keep their figures.
   */
  async table(name: string, heading: string, rows: Record<string, () => Promise<Cells>>): Promise<void> {
    if (!this.wants(name)) return;
    for (const [row, measure] of Object.entries(rows)) {
      if (!row.includes(this.only.row ?? "")) continue;
      const [header, rule, line] = markdownTable([{ [heading]: row, ...await measure() }]).split("\n");
      const old = this.#section(name).within.split("\n").map((text) => [text.split("|")[1]?.trim(), text] as const);
      const lines = new Map([...old, [row, line]]);
      this.#replace(name, [header, rule, ...Object.keys(rows).flatMap((key) => lines.get(key) ?? [])].join("\n"));
      this.#print(`${this.part}/${name}: ${header}\n${line}`);
    }
  }

  /** For an experiment whose rows are measured together. Ask `wants` first. */
  write(name: string, markdown: string): void {
    this.#replace(name, markdown);
    this.#print(`${this.part}/${name}\n${markdown}`);
  }

  async format(): Promise<void> {
    await new Deno.Command(Deno.execPath(), { args: ["fmt", "--quiet", fileURLToPath(this.page)] }).output();
  }

  #print(text: string): void {
    this.lines.push(...text.split("\n"));
    console.log(text);
  }

  /** The page, cut at `<!-- measured: NAME -->` and the `<!-- end -->` after it. */
  #section(name: string): { before: string; within: string; after: string } {
    const text = Deno.readTextFileSync(this.page), opening = `<!-- measured: ${name} -->`;
    const start = text.indexOf(opening), end = text.indexOf("<!-- end -->", start), inner = start + opening.length;
    if (start < 0 || end < 0) throw new Error(`${this.part}.md has no "${opening}" followed by "<!-- end -->".`);
    return { before: text.slice(0, inner), within: text.slice(inner, end), after: text.slice(end) };
  }

  #replace(name: string, markdown: string): void {
    const { before, after } = this.#section(name);
    if (!this.only.trials) Deno.writeTextFileSync(this.page, `${before}\n\n${markdown}\n\n${after}`);
  }
}
