import { BUILD } from "../build.ts";
import type { Batch, Range } from "../messages.ts";
import type { PackedError } from "../serialise.ts";

export const PREFIX = "stipple";

/** Named for the build, so that no other can take a batch even before it has been turned away. */
export const QUEUE = `batches-${BUILD.replace(/[^\w.]+/g, "-")}`;

/** What a server leaves in Redis lasts this long once it stops renewing it. */
export const KEEP_SECONDS = 60;

/** A job's data or outputs that Redis has refused in so many sessions in a row fail that job. */
export const MAX_REFUSALS = 5;

export function inputsKey(job: string): string {
  return `${PREFIX}:job:${job}`;
}

/** BullMQ would ask for INFO to learn the version, which a managed Redis often forbids. */
export const QUEUE_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

/** The data of a BullMQ job. That is JSON, so inputs and outputs travel beside it, as bytes. */
export interface Ticket {
  id: string;
  /** The key of the hash that holds the job's open stages and their large arrays. */
  job: string;
  /** The field in it. */
  stage: string;
  range: Range;
  /** The key of the list to which the `Reply` goes. */
  replyTo: string;
}

/** A stage's field in its job's hash. `arrays` are other fields, named by their contents. */
export interface SharedStage {
  body: Uint8Array;
  arrays: string[];
}

export type Reply = { id: string } & ({ batch: Batch } | { error: PackedError; workerLost: boolean });
