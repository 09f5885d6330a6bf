import { z } from "zod";
import { dataOptions } from "../core/data/options.ts";
import type { Page } from "../store/rows.ts";
import { datasetName } from "../workers/services/uploads.ts";

const moment = z.iso.datetime();
const freeForm = z.record(z.string(), z.unknown());
const line = (length: number) =>
  z.string().overwrite((text) => text.toWellFormed().normalize().replace(/[\s\0]+/g, " ").trim()).max(length);
export const projectName = line(100).meta({ description: "Empty for none." });
const tagList = z.array(line(50).min(1).regex(/^[^,]*$/, "expected a tag with no comma")).max(100);

function isTimeZone(name: string): boolean {
  try {
    return !!Temporal.Now.plainDateISO(name);
  } catch {
    return false;
  }
}

export const problem = z.object({
  code: z.string(),
  message: z.string(),
  field: z.string().optional().meta({ description: "The parameter or option that settles it, as a dotted path." }),
}).meta({ id: "Problem" });

export const errorBody = z.object({ error: problem }).meta({ id: "Error" });

export function pageOf<Item extends z.ZodType>(item: Item): z.ZodType<Page<z.output<Item>>> {
  return z.object({ items: z.array(item), total: z.int() });
}

/** Queries are strict: a misspelt filter would otherwise list everything, and a misspelt `private` share a file. */
export const pageQuery = z.strictObject({
  search: z.string().max(200).default("").meta({
    description: "Words that must all occur, whatever their case and accents, or a date.",
  }),
  timeZone: z.string().refine(isTimeZone, "expected a time zone such as Europe/Paris").default("UTC")
    .meta({ description: "In which the query's dates are meant." }),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  offset: z.coerce.number().int().min(0).default(0),
});

export const user = z.object({
  name: z.string(),
  admin: z.boolean(),
  disabled: z.boolean(),
  createdAt: moment,
  storedBytes: z.int().meta({ description: "The size of this user's datasets and jobs, with their options." }),
}).meta({ id: "User" });

export const limits = z.object({
  uploadBytes: z.number(),
  storedBytes: z.number().meta({ description: "For each user." }),
  queuedJobs: z.number().meta({ description: "For each user." }),
  runningJobs: z.number().meta({ description: "For each user." }),
  simulations: z.number().meta({ description: "For each job." }),
  runSeconds: z.number().meta({ description: "For each job." }),
  checkSeconds: z.number().meta({ description: "For each check of an upload or a submission." }),
  memoryBytes: z.number().meta({ description: "For all running jobs together." }),
}).meta({ id: "Limits" });

export const settings = z.strictObject({ shareLinks: z.boolean().meta({ description: "Whether share links work." }) });
export const me = user.extend({ ...settings.shape, limits, version: z.string() }).meta({ id: "Me" });
export const newUser = z.strictObject({ name: z.string(), admin: z.boolean().default(false) });
export const userChanges = z.strictObject({ disabled: z.boolean(), admin: z.boolean() }).partial();
export const userWithToken = user.extend({ token: z.string().meta({ description: "Shown only this once." }) });
export const signInLink = z.object({ link: z.string(), expiresAt: moment });
export const newSession = z.strictObject({ token: z.string().trim() });

const selection = z.string().nullable().meta({ description: "The filter in words, such as species = maple." });

export const dataset = z.object({
  id: z.string(),
  name: z.string(),
  fileName: z.string().meta({ description: "As it downloads." }),
  project: z.string(),
  selection,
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
  project: projectName.optional(),
});

export const previewQuery = z.strictObject({
  options: z.string().optional().meta({ description: "Data options, as JSON." }),
});

export const uploadQuery = previewQuery.extend({
  name: datasetName.optional(),
  private: z.stringbool().default(false),
  project: projectName.default(""),
});

export const previewRequest = z.strictObject({
  options: dataOptions,
  map: z.strictObject({ id: z.string(), options: dataOptions.optional() }).optional()
    .meta({ description: "A dataset to lay under the points, as a job would read it." }),
});

const EXPECTED = "The values that you started from. If one of them has been changed since, nothing is saved.";

const datasetFields = z.strictObject({
  project: projectName,
  name: datasetName,
  description: z.string().max(2000),
  private: z.boolean(),
  options: dataOptions.meta({ description: "Replaces all the saved options. Earlier jobs keep theirs." }),
}).partial();

export const datasetChanges = datasetFields.extend({
  expected: datasetFields.optional().meta({ description: EXPECTED }),
});

export const analysis = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  needs: z.object({ data: z.string(), inputs: z.string().optional() }),
  inputRoles: z.array(z.string()).meta({ description: "What inputs may serve as: series, map or dataset." }),
  params: freeForm.meta({ description: "The JSON Schema of a job's params." }),
  question: z.object({
    text: z.string(),
    answer: z.string(),
    sketch: z.string(),
    column: z.string().optional(),
    example: z.unknown(),
  }).optional()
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
  jobShare: z.number().meta({ description: "Of the whole job, from 0 to 1. It never falls while the job runs." }),
  jobSecondsLeft: z.number().nullable().meta({ description: "In the whole job; null until it can be told." }),
}).meta({ id: "Progress" });

const jobFile = z.object({
  id: z.string(),
  name: z.string(),
  fileName: z.string(),
  selection,
  deleted: z.boolean(),
  private: z.boolean().meta({ description: "Whether it keeps the job private." }),
}).meta({ id: "JobFile" });

const jobLabels = z.strictObject({
  name: line(200),
  notes: z.string().overwrite((text) => text.toWellFormed().replaceAll("\0", "")).max(10_000),
  project: projectName,
  tags: tagList,
});

export const job = z.object({
  id: z.string(),
  title: z.string().meta({ description: "Its name, or else the title of its analysis." }),
  name: z.string(),
  notes: z.string(),
  project: z.string(),
  tags: z.array(z.string()),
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
  bytes: z.int().meta({ description: "What it counts against its owner's storage." }),
  links: z.int().meta({ description: "Its share links that have not expired." }),
  createdAt: moment,
  startedAt: moment.nullable(),
  finishedAt: moment.nullable(),
}).meta({ id: "Job" });

export const jobDetail = job.extend({
  params: freeForm.meta({ description: "As they were submitted, with the seed." }),
  usedOptions: freeForm.optional().meta({
    description:
      "There once a dataset's options have been changed. Added to `params`, they read the files as the job did.",
  }),
}).meta({ id: "JobDetail" });

export const jobQuery = pageQuery.extend({
  owner: z.string().optional(),
  state: jobState.optional(),
  analysis: z.string().optional(),
  dataset: z.string().optional().meta({ description: "Jobs that use this dataset, as their main one or as an input." }),
  project: projectName.optional(),
  tag: line(50).optional(),
  from: z.iso.date().optional().meta({ description: "The first day of submission." }),
  to: z.iso.date().optional().meta({ description: "The last day of submission, which is included." }),
  sort: z.enum(["newest", "oldest", "largest"]).default("newest"),
});

export const newJob = jobLabels.partial().extend({
  analysis: z.string(),
  dataset: z.string().nullish(),
  inputs: z.array(z.string()).max(1000).default([]),
  params: freeForm.default({}),
  private: z.boolean().default(false),
  refuseFutile: z.boolean().optional().meta({
    description: "Refuse a test that could not find anything, as the dashboard does. Otherwise it reads as undecided.",
  }),
});

export const repeatedJob = z.object({
  analysis: z.string(),
  dataset: z.string().nullable(),
  inputs: z.array(z.string()),
  params: freeForm,
  private: z.boolean(),
  project: z.string(),
});

export const jobChanges = jobLabels.extend({
  private: z.boolean(),
  expected: jobLabels.partial().meta({ description: EXPECTED }),
}).partial();

const ids = z.array(z.string()).min(1).max(1000);

export const jobAction = z.discriminatedUnion("action", [
  z.strictObject({ action: z.enum(["cancel", "delete"]), ids }),
  z.strictObject({
    action: z.literal("change"),
    ids,
    ...z.object({ project: projectName, addTags: tagList, removeTags: tagList }).partial().shape,
  }),
]);

export const jobActionOutcome = z.object({
  done: z.array(z.string()),
  refused: z.array(z.object({ id: z.string(), error: problem })),
});

export const labelCount = z.object({ name: z.string(), jobs: z.int() });

export const shareLink = z.object({
  id: z.string(),
  maker: z.string(),
  createdAt: moment,
  expiresAt: moment.nullable(),
}).meta({ id: "ShareLink" });

export const newShareLink = z.strictObject({
  days: z.number().positive().max(3650).nullable().default(30).meta({
    description: "Until it expires; null for never.",
  }),
});
export const madeShareLink = shareLink.extend({ link: z.string().meta({ description: "Shown only this once." }) });
export const shareSecret = z.strictObject({ secret: z.string() });

const sharedFile = z.object({ name: z.string(), selection });

export const sharedJob = job.pick({ id: true, title: true, analysis: true, finishedAt: true }).extend({
  dataset: sharedFile.nullable(),
  inputs: z.array(sharedFile),
  expiresAt: moment.nullable(),
});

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
export type JobProgress = z.output<typeof progress>;
export type Job = z.output<typeof job>;
export type JobDetail = z.output<typeof jobDetail>;
export type NewJob = z.input<typeof newJob>;
export type RepeatedJob = z.output<typeof repeatedJob>;
export type JobEdits = z.input<typeof jobChanges>;
export type JobAction = z.output<typeof jobAction>;
export type JobActionOutcome = z.output<typeof jobActionOutcome>;
export type MadeShareLink = z.output<typeof madeShareLink>;
export type SharedJob = z.output<typeof sharedJob>;
