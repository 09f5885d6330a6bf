import { z } from "zod";
import { dataOptions } from "../core/data/options.ts";
import { datasetName } from "../workers/services/uploads.ts";

const moment = z.iso.datetime();
const freeForm = z.record(z.string(), z.unknown());

export const problem = z.object({
  code: z.string(),
  message: z.string(),
  field: z.string().optional().meta({ description: "The parameter or option that settles it, as a dotted path." }),
}).meta({ id: "Problem" });

export const errorBody = z.object({ error: problem }).meta({ id: "Error" });

export interface Page<Item> {
  items: Item[];
  total: number;
}

export function pageOf<Item extends z.ZodType>(item: Item): z.ZodType<Page<z.output<Item>>> {
  return z.object({ items: z.array(item), total: z.int() });
}

/** Queries are strict: a misspelt filter would otherwise list everything, and a misspelt `private` share a file. */
export const pageQuery = z.strictObject({
  search: z.string().max(200).default("").meta({ description: "Words that must all occur, in any letter case." }),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  offset: z.coerce.number().int().min(0).default(0),
});

export const user = z.object({
  name: z.string(),
  admin: z.boolean(),
  disabled: z.boolean(),
  createdAt: moment,
  storedBytes: z.int().meta({ description: "The size of this user's datasets and results." }),
}).meta({ id: "User" });

export const limits = z.object({
  uploadBytes: z.number(),
  storedBytes: z.number().meta({ description: "For each user." }),
  queuedJobs: z.number().meta({ description: "For each user." }),
  runningJobs: z.number().meta({ description: "For each user." }),
  simulations: z.number().meta({ description: "For each job." }),
  runSeconds: z.number().meta({ description: "For each job." }),
  memoryBytes: z.number().meta({ description: "For all running jobs together." }),
}).meta({ id: "Limits" });

export const me = user.extend({ limits, version: z.string() }).meta({ id: "Me" });
export const newUser = z.strictObject({ name: z.string(), admin: z.boolean().default(false) });
export const userChanges = z.strictObject({ disabled: z.boolean(), admin: z.boolean() }).partial();
export const userWithToken = user.extend({ token: z.string().meta({ description: "Shown only this once." }) });
export const signInLink = z.object({ link: z.string(), expiresAt: moment });
export const newSession = z.strictObject({ token: z.string().trim() });

export const dataset = z.object({
  id: z.string(),
  name: z.string(),
  owner: z.string().nullable().meta({ description: "Null for the examples." }),
  private: z.boolean(),
  example: z.boolean(),
  description: z.string().meta({ description: "For an example: what it is, and whom to credit." }),
  bytes: z.int(),
  sha256: z.string(),
  rows: z.int(),
  kinds: z.array(z.enum(["pattern", "events", "map"])).meta({
    description: "Empty until the options settle how to read it.",
  }),
  createdAt: moment,
}).meta({ id: "Dataset" });

export const datasetDetail = dataset.extend({
  options: freeForm.meta({ description: "The data options that were saved with it." }),
  warnings: z.array(z.string()),
  problem: problem.omit({ code: true }).optional().meta({ description: "What a job's parameters must still settle." }),
}).meta({ id: "DatasetDetail" });

export const datasetQuery = pageQuery.extend({
  owner: z.string().optional(),
  example: z.stringbool().optional(),
});

export const previewQuery = z.strictObject({
  options: z.string().optional().meta({ description: "Data options, as JSON." }),
});

export const uploadQuery = previewQuery.extend({
  name: datasetName.optional(),
  private: z.stringbool().default(false),
});

export const previewRequest = z.strictObject({ options: dataOptions });

export const datasetChanges = z.strictObject({
  name: datasetName,
  description: z.string().max(2000),
  private: z.boolean(),
  options: dataOptions.meta({ description: "Replaces all the saved options. Earlier jobs keep theirs." }),
}).partial();

export const analysis = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  needs: z.object({ data: z.string(), inputs: z.string().optional() }),
  inputRoles: z.array(z.string()).meta({ description: "What inputs may serve as: series, map or dataset." }),
  params: freeForm.meta({ description: "The JSON Schema of a job's params." }),
  question: z.object({ text: z.string(), answer: z.string(), sketch: z.string(), example: z.unknown() }).optional()
    .meta({ description: "What it answers, as the dashboard's home page asks it." }),
  purpose: z.enum(["start", "simulation"]).optional().meta({
    description: "`start` suits any dataset as a first look. What a `simulation` draws can be saved as a dataset.",
  }),
  ownParams: z.array(z.string()).meta({ description: "Those that are neither the seed nor data options." }),
}).meta({ id: "Analysis" });

export const jobState = z.enum(["queued", "running", "done", "failed", "cancelled"]);

export const progress = z.object({
  stage: z.string(),
  done: z.number(),
  total: z.number().meta({ description: "0 in a stage that cannot count its work." }),
  secondsLeft: z.number().nullable().meta({ description: "In this stage; null until it can be told." }),
}).meta({ id: "Progress" });

const jobFile = z.object({ id: z.string(), name: z.string(), deleted: z.boolean() }).meta({ id: "JobFile" });

export const job = z.object({
  id: z.string(),
  analysis: z.string(),
  owner: z.string(),
  private: z.boolean().meta({ description: "True if the job, or any dataset of it, is marked private." }),
  dataset: jobFile.nullable(),
  inputs: z.array(jobFile),
  state: jobState,
  queuePosition: z.int().nullable().meta({ description: "1 for the job that is expected to start next." }),
  progress,
  headline: z.string().nullable(),
  error: problem.optional(),
  createdAt: moment,
  startedAt: moment.nullable(),
  finishedAt: moment.nullable(),
}).meta({ id: "Job" });

export const jobDetail = job.extend({
  params: freeForm.meta({ description: "As they were submitted, with the seed." }),
}).meta({ id: "JobDetail" });

export const jobQuery = pageQuery.extend({
  owner: z.string().optional(),
  state: jobState.optional(),
  analysis: z.string().optional(),
  dataset: z.string().optional().meta({ description: "Jobs that use this dataset, as their main one or as an input." }),
});

export const newJob = z.strictObject({
  analysis: z.string(),
  dataset: z.string().nullish(),
  inputs: z.array(z.string()).max(1000).default([]),
  params: freeForm.default({}),
  private: z.boolean().default(false),
});

export const jobChanges = z.strictObject({ private: z.boolean() });
export const savedSimulation = z.strictObject({ name: datasetName, private: z.boolean() }).partial();

export type Problem = z.output<typeof problem>;
export type ErrorBody = z.output<typeof errorBody>;
export type User = z.output<typeof user>;
export type Me = z.output<typeof me>;
export type UserWithToken = z.output<typeof userWithToken>;
export type SignInLink = z.output<typeof signInLink>;
export type Dataset = z.output<typeof dataset>;
export type DatasetDetail = z.output<typeof datasetDetail>;
export type DatasetChanges = z.input<typeof datasetChanges>;
export type JobState = z.output<typeof jobState>;
export type Progress = z.output<typeof progress>;
export type Job = z.output<typeof job>;
export type JobDetail = z.output<typeof jobDetail>;
export type NewJob = z.input<typeof newJob>;
