import { createEngine } from "../../workers/engine/create-engine.ts";

/** A job with this seed kills its server's process, as the kernel does to one that takes too much memory. */
export const FATAL_SEED = 666;

export const probeJob = (params) => ({ analysis: "probe", params: { seed: 1, ...params } });

/** The real engine, which also knows the analysis "probe". */
export async function probeEngine(options) {
  const engine = await createEngine({ ...options, preload: [import.meta.resolve("../workers/probe-analysis.js")] });
  const run = (job) => job.request.params.seed === FATAL_SEED ? Deno.kill(Deno.pid, "SIGKILL") : engine.run(job);
  return { ...engine, run };
}

// As a program, this is `stipple serve` with that engine.
if (import.meta.main) {
  const { command } = await import("../../cli/serve.ts");
  await command(Deno.args.slice(1), probeEngine);
  Deno.exit();
}
