import type { z } from "zod";
import type { Data } from "../data/types.ts";
import type { Findings } from "../results/result.ts";
import type { Context } from "../tasks/context.ts";

export interface Needs {
  /** What the main file must hold. */
  data: "pattern" | "events" | "either" | "none";
  /** Further files: any number of input series, exactly one, or more datasets like the main one. */
  inputs?: "series" | "one-series" | "datasets";
}

/** Estimated before a job starts, so that one too large is refused at once. */
export interface Cost {
  /** Peak memory of `run` itself, with the outputs that it gathers. */
  bytes: number;
  /** Peak memory of one task, which every worker may need at once. */
  bytesPerWorker: number;
  /** How many patterns or series it simulates, at most. */
  simulations: number;
  /** What to reduce, completing "Try …": "fewer simulations or fewer points". */
  reduce: string;
}

/**
 * One declaration, from which come the routes, the flags, the dashboard's form and the manual's parameter tables.
 *
 * Every parameter has `.meta({ title, description })` in plain words. `basic: true` there marks the few that a form
 * shows unfolded. `seed` and the data options are added for every analysis, so `params` leaves them out.
 */
export interface Analysis<Params extends z.ZodObject = z.ZodObject, Prepared = unknown> {
  name: string;
  title: string;
  /** What it tells the user, in a sentence or two. */
  description: string;
  needs: Needs;
  params: Params;
  /** Takes what it needs from the data, and throws every `InputError` that it can foresee. Quick: it runs on submission. */
  prepare(data: Data, params: z.output<Params>): Prepared;
  cost(prepared: Prepared, params: z.output<Params>): Cost;
  run(prepared: Prepared, params: z.output<Params>, context: Context): Findings | Promise<Findings>;
}

export function defineAnalysis<Params extends z.ZodObject, Prepared>(
  analysis: Analysis<Params, Prepared>,
): Analysis<Params, Prepared> {
  return analysis;
}
