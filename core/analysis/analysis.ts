import type { z } from "zod";
import type { InputRole } from "../data/options.ts";
import type { Data } from "../data/types.ts";
import type { Report } from "../results/section.ts";
import type { Context } from "../tasks/context.ts";
import type { Cost } from "../tasks/cost.ts";

export interface Needs {
  /** What the main file must hold. */
  data: "pattern" | "events" | "either" | "none";
  /** The roles that further files may have, the likeliest first. */
  inputs?: readonly InputRole[];
  /** Set where it takes exactly one. */
  inputCount?: 1;
}

/** A run of well under a second, which the common checks put through their paces. */
export interface Example {
  /** Files of the folder `examples`. */
  dataset?: string;
  inputs?: string[];
  params?: Record<string, unknown>;
}

/** What people come to ask, as the dashboard's home page offers it. */
export interface Question {
  text: string;
  answer: string;
  /** Names a small picture in static/run/sketch.ts. */
  sketch: string;
  /** A column that a dataset must have, beyond its places or times, to be offered the question. */
  column?: "type" | "mark" | "magnitude" | "time";
  /** Example datasets that give a clear answer, with any settings that they need. */
  example: { name: string; dataset: string; inputs?: string[]; params?: Record<string, unknown> };
}

/** Why a test could not find anything, whatever the data held. */
export interface Futility {
  /** A clause without a capital or a full stop: "9 simulations can never reach the level 0.05". */
  message: string;
  /** The parameter that settles it. */
  field: string;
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
  example?: Example;
  question?: Question;
  /** `start`: a dataset's page runs it at one press. `simulation`: what it draws can be saved as a dataset. */
  purpose?: "start" | "simulation";
  /** Takes what it needs from the data, and throws every `InputError` that it can foresee. Quick: it runs on submission. */
  prepare(data: Data, params: z.output<Params>): Prepared;
  /** The dashboard stops a run for which this finds a cause. A script may still make it, and gets an undecided result. */
  futility?(prepared: Prepared, params: z.output<Params>): Futility | undefined;
  cost(prepared: Prepared, params: z.output<Params>): Cost;
  run(prepared: Prepared, params: z.output<Params>, context: Context): Report | Promise<Report>;
}

export function defineAnalysis<Params extends z.ZodObject, Prepared>(
  analysis: Analysis<Params, Prepared>,
): Analysis<Params, Prepared> {
  return analysis;
}
