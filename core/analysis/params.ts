import { z } from "zod";
import { dataOptions } from "../data/options.ts";
import { InputError } from "../errors.ts";
import { listWords } from "../text/format.ts";
import type { Analysis } from "./analysis.ts";

const seed = z.int().min(0).optional().meta({
  title: "Seed",
  description: "The same seed gives the same numbers. Chosen at random, and recorded, when left out.",
});

const exactOptions = z.boolean().optional().meta({
  title: "Ignore saved options",
  description: "Reads the main file by the options given here alone, and each input by its own input options alone. " +
    "A result's parameters have it, so that they give the same numbers whatever is saved with the datasets since.",
});

/** Everything that a job's `params` may hold: the analysis's own, the seed, and the options of its files. */
export function jobParams({ params, needs }: Analysis): z.ZodObject {
  const { inputOptions } = dataOptions.shape;
  const fileOptions = needs.data !== "none" ? dataOptions.shape : needs.inputs ? { inputOptions } : {};
  return z.strictObject({
    ...params.shape,
    seed,
    ...fileOptions,
    ..."inputOptions" in fileOptions && { exactOptions },
  });
}

function valueAt(root: unknown, path: PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

/** Parses what a user gave, or throws an `InputError` that names the field, what it holds and what it should. */
export function parseParams<Schema extends z.ZodType>(schema: Schema, given: unknown): z.output<Schema> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === "unrecognized_keys") {
    const field = [...issue.path, issue.keys[0]].join(".");
    const known = issue.path.length === 0 && schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
    const choices = known.length > 0 ? ` The parameters are ${listWords(known)}.` : "";
    throw new InputError(`Unknown parameter "${field}".${choices}`, field);
  }
  const field = issue.path.join("."), value = valueAt(given, issue.path);
  const subject = field ? `Parameter "${field}"` : "The set of parameters";
  const found = value === undefined ? "is missing" : `is ${JSON.stringify(value).slice(0, 80)}`;
  const wanted = issue.message.replace(/^(Invalid (input|option)|Too (small|big)): |, received \w+$/g, "")
    .replace(/^expected int$/, "expected a whole number");
  throw new InputError(`${subject} ${found}: ${wanted}.`, field || undefined);
}
