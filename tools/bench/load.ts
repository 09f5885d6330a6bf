// Puts servers of its own, on loopback, under load and through faults. Exits with 1 if a target is missed.
// Usage: deno run -A tools/bench/load.ts [latency] [kills] [faults] [endurance]
//   [--seconds 30] [--kills 50] [--faults 200] [--jobs 10000] [--seed 1]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { z } from "zod";
import { parseParams } from "../../core/analysis/params.ts";
import { levelsOff } from "./load/endurance.ts";
import { survivesFaults } from "./load/faults.ts";
import { survivesKills } from "./load/kills.ts";
import { staysPrompt } from "./load/latency.ts";

const PARTS = {
  latency: () => staysPrompt(seconds),
  kills: () => survivesKills(kills, seed),
  faults: () => survivesFaults(faults, seed),
  endurance: () => levelsOff(jobs),
};

const flag = { type: "string" } as const, names = Object.keys(PARTS) as (keyof typeof PARTS)[];
const { values, positionals } = parseArgs({
  options: { seconds: flag, kills: flag, faults: flag, jobs: flag, seed: flag },
  allowPositionals: true,
});
const count = (min: number, max: number, usual: number) => z.coerce.number().int().min(min).max(max).default(usual);
const given = parseParams(
  z.object({
    seconds: count(1, 120, 30),
    kills: count(1, 200, 50),
    faults: count(1, 1000, 200),
    jobs: count(200, 100_000, 10_000),
    seed: count(0, 2 ** 31, 1),
    parts: z.array(z.enum(names)).default(names),
  }),
  { ...values, parts: positionals.length > 0 ? positionals : undefined },
);
const { seconds, kills, faults, jobs, seed }: Record<keyof typeof values, number> = given;

console.log(`${navigator.hardwareConcurrency} cores of ${cpus()[0].model}, Deno ${Deno.version.deno}\n`);
const outcomes = await Array.fromAsync(given.parts, (part) => PARTS[part]());
Deno.exit(outcomes.every(Boolean) ? 0 : 1);
