// Times Stipple beside its peers, and prints the tables of docs/performance.md: deno task bench [PART]...
import { cpus } from "node:os";
import { markdownTable } from "../validation/notebook.ts";
import { createEngine } from "../../workers/engine/create-engine.ts";
import { growth } from "./compare/growth.ts";
import { startPeer } from "./compare/peer.ts";
import { races } from "./compare/races.ts";
import { runRace } from "./compare/run-race.ts";
import { waiting } from "./compare/waiting.ts";

const PARTS = [...races.map(({ name }) => name), "growth", "waiting"];

const unknown = Deno.args.find((part) => !PARTS.includes(part));
if (unknown) {
  console.error(`There is no part named "${unknown}". The parts are ${PARTS.join(", ")}.`);
  Deno.exit(2);
}
const isWanted = (part: string): boolean => Deno.args.length === 0 || Deno.args.includes(part);
const print = (rows: Record<string, string>[]): void => console.log(`\n${markdownTable(rows)}`);

const peer = await startPeer(), engines = { all: await createEngine(), one: await createEngine({ workers: 1 }) };
console.log(`${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, Deno ${Deno.version.deno}`);
console.log(peer?.versions ?? "R with r-cran-spatstat and r-cran-fastcluster is missing, so Stipple is timed alone.");
try {
  const rows = [];
  for (const race of races) if (isWanted(race.name)) rows.push(await runRace(race, engines, peer));
  if (rows.length > 0) print(rows);
  if (isWanted("growth")) print(await growth(engines));
  if (isWanted("waiting")) print(await waiting(engines));
} finally {
  peer?.close();
  await Promise.all([engines.all.close(), engines.one.close()]);
}
