// Puts a server of its own, on loopback, under load and then kills it again and again. Exits with 1 if a target is missed.
// Usage: deno run -A tools/bench/load.ts [latency] [kills] [--seconds 30] [--kills 50] [--seed 1]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { z } from "zod";
import { parseParams } from "../../core/analysis/params.ts";
import { survivesKills } from "./load/kills.ts";
import { staysPrompt } from "./load/latency.ts";

const flag = { type: "string" } as const;
const { values, positionals } = parseArgs({
  options: { seconds: flag, kills: flag, seed: flag },
  allowPositionals: true,
});
const { seconds, kills, seed, parts } = parseParams(
  z.object({
    seconds: z.coerce.number().min(1).max(120).default(30),
    kills: z.coerce.number().int().min(1).max(200).default(50),
    seed: z.coerce.number().int().min(0).default(1),
    parts: z.array(z.enum(["latency", "kills"])).default(["latency", "kills"]),
  }),
  { ...values, parts: positionals.length > 0 ? positionals : undefined },
);

console.log(`${navigator.hardwareConcurrency} cores of ${cpus()[0].model}, Deno ${Deno.version.deno}\n`);
const isPrompt = !parts.includes("latency") || await staysPrompt(seconds);
const isSafe = !parts.includes("kills") || await survivesKills(kills, seed);
Deno.exit(isPrompt && isSafe ? 0 : 1);
