// Measures the tables of docs/performance.md again: deno task bench [TABLE[/ROW]]...
// ROW is any part of a row's job. It fails where a row misses its bound.
import { cpus } from "node:os";
import { exitOnMisses } from "../bounds.ts";
import { MeasuredPage } from "../measured-page.ts";
import type { BenchRow } from "./row.ts";
import { showTime } from "./timing.ts";

const PAGE = new URL("../../docs/performance.md", import.meta.url);

const tables = [...Deno.readDirSync(new URL("rows/", import.meta.url))].map(({ name }) => name.slice(0, -3)).sort();
const paths = (Deno.args.length > 0 ? Deno.args : tables).map((path) => path.split("/"));

const unknown = paths.find(([table]) => !tables.includes(table));
if (unknown) {
  console.error(`There is no table named "${unknown[0]}". The tables are ${tables.join(", ")}.`);
  Deno.exit(2);
}

console.log(`${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, Deno ${Deno.version.deno}`);
const lines: string[] = [];
for (const [table, ...row] of paths) {
  const { rows }: { rows: BenchRow[] } = await import(`./rows/${table}.ts`);
  const page = new MeasuredPage(PAGE, "performance", { row: row.join("/") });
  const cellsOf = ({ measure }: BenchRow) => async () => {
    const { seconds, beside, outcome } = await measure();
    return { Stipple: showTime(seconds), Beside: beside, "Outcome (bound)": outcome };
  };
  await page.table(table, "Job", Object.fromEntries(rows.map((row) => [row.job, cellsOf(row)])));
  if (page.lines.length === 0) throw new Error(`No job of the table "${table}" goes by that name.`);
  lines.push(...page.lines);
  await page.format();
}
exitOnMisses(lines);
