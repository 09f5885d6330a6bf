// Measures the tables and figures of docs/validation again: deno task validate [PAGE[/TABLE[/ROW]]]...
// ROW is any part of a row's name. With --trials=N it only prints, from that many trials a row.
// With --one-thread it gives the same figures for less processor time, so that several pages can run side by side.
import { createEngine } from "../../workers/engine/create-engine.ts";
import { exitOnMisses } from "../bounds.ts";
import { Notebook, PAGES } from "./notebook.ts";

const pages = [...Deno.readDirSync(PAGES)].flatMap(({ name }) => name.match(/^(.*)\.md$/)?.[1] ?? []).sort();
const trials = Number(Deno.args.find((flag) => flag.startsWith("--trials="))?.split("=")[1]) || undefined;
const named = Deno.args.filter((path) => !/^--(trials=|one-thread$)/.test(path));
const paths = (named.length > 0 ? named : pages).map((path) => path.split("/"));

const unknown = paths.find(([page]) => !pages.includes(page));
if (unknown) {
  console.error(`There is no page named "${unknown[0]}". The pages are ${pages.join(", ")}.`);
  Deno.exit(2);
}

const engine = Deno.args.includes("--one-thread") ? undefined : await createEngine();
const lines: string[] = [];
try {
  for (const [page, table, ...row] of paths) {
    const { validate }: { validate(notebook: Notebook): Promise<void> } = await import(`./${page}.ts`);
    const notebook = new Notebook(page, engine, { table, row: row.join("/"), trials });
    await validate(notebook);
    if (notebook.lines.length === 0) throw new Error(`Nothing on the page "${page}" goes by that name.`);
    lines.push(...notebook.lines);
    await notebook.format();
  }
} finally {
  await engine?.close();
}
exitOnMisses(lines);
