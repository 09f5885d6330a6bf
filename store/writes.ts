import { addBatches } from "./batches.ts";
import { endSession, issueCredential, openSession, replaceToken } from "./credentials.ts";
import type { Database } from "./database.ts";
import { addDataset, addExamples, changeDataset, deleteDataset } from "./datasets.ts";
import * as jobChanges from "./job-changes.ts";
import { addLink, allowLinks, revokeLink } from "./share-links.ts";
import { addUser, announce, changeUser } from "./users.ts";

/** Everything that a server changes in its store. Each call is one transaction, on the writer's thread. */
export const writes = {
  ...jobChanges,
  addBatches,
  addDataset,
  addExamples,
  addLink,
  addUser,
  allowLinks,
  announce,
  changeDataset,
  changeUser,
  deleteDataset,
  endSession,
  issueCredential,
  openSession,
  replaceToken,
  revokeLink,
};

/** Those that fill the disk. The others are small, or free room, so they may use the reserve. */
export const ADDING_WRITES = new Set<keyof Writes>([
  "addBatches",
  "addDataset",
  "addExamples",
  "addJob",
  "completeJob",
]);

export type Writes = typeof writes;
export type WriteArguments<Name extends keyof Writes> = Parameters<Writes[Name]> extends [Database, ...infer Rest]
  ? Rest
  : never;
