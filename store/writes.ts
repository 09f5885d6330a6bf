import { addBatches } from "./batches.ts";
import { issueCredential, openSession, replaceToken, revokeCredential } from "./credentials.ts";
import type { Database } from "./database.ts";
import { addDataset, addExamples, changeDataset, deleteDataset } from "./datasets.ts";
import * as jobChanges from "./job-changes.ts";
import { addUser, announce, changeUser } from "./users.ts";

/** Everything that a server changes in its store. Each call is one transaction, on the writer's thread. */
export const writes = {
  ...jobChanges,
  addBatches,
  addDataset,
  addExamples,
  addUser,
  announce,
  changeDataset,
  changeUser,
  deleteDataset,
  issueCredential,
  openSession,
  replaceToken,
  revokeCredential,
};

export type Writes = typeof writes;
export type WriteArguments<Name extends keyof Writes> = Parameters<Writes[Name]> extends [Database, ...infer Rest]
  ? Rest
  : never;
