import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { DataOptions } from "../../core/data/options.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import type { Result } from "../../core/results/result.ts";
import type * as Body from "../../routes/schemas.ts";
import type { LabelCount } from "../../store/job-lists.ts";
import type { ShareLink } from "../../store/share-links.ts";
import type { Page } from "../../store/rows.ts";
import type { WaitingFile as Upload } from "../../store/waiting-files.ts";
import { request, type RequestOptions, sendFile } from "./request.ts";
import { type Query, queryString } from "./route.ts";

export type {
  Dataset,
  DatasetDetail,
  Job,
  JobAction,
  JobDetail,
  JobProgress,
  MadeShareLink,
  Me,
  RepeatedJob,
  SharedJob,
  User,
} from "../../routes/schemas.ts";
export type { Page, Upload };

/** A dataset to lay under another's points. */
export interface MapChoice {
  id: string;
  options?: DataOptions;
}

/** What is saved beside a file. */
export interface DatasetDraft {
  name: string;
  private: boolean;
  options: DataOptions;
}

export function apiPath(...segments: string[]): string {
  return `/api/${segments.map(encodeURIComponent).join("/")}`;
}

function post<Answer>(path: string, body?: RequestOptions["body"], signal?: AbortSignal): Promise<Answer> {
  return request(path, { method: "POST", body, signal });
}

/** Dates in a search are meant by the reader's clock. */
function list<Item>(kind: string, query: Query): Promise<Page<Item>> {
  const timeZone = query.search || query.from || query.to
    ? Intl.DateTimeFormat().resolvedOptions().timeZone
    : undefined;
  return request(apiPath(kind) + queryString({ ...query, timeZone }));
}

export const session = {
  me: (): Promise<Body.Me> => request(apiPath("me")),
  analyses: (): Promise<Page<AnalysisDescription>> => request(`${apiPath("analyses")}?limit=1000`),
  end: (): Promise<void> => request(apiPath("session"), { method: "DELETE" }),
};

export const datasets = {
  list: (query: Query): Promise<Page<Body.Dataset>> => list("datasets", query),
  get: (id: string): Promise<Body.DatasetDetail> => request(apiPath("datasets", id)),
  change: (id: string, changes: Body.DatasetChanges): Promise<Body.DatasetDetail> =>
    request(apiPath("datasets", id), { method: "PATCH", body: changes }),
  remove: (id: string): Promise<void> => request(apiPath("datasets", id), { method: "DELETE" }),
  /** How it reads under these options, with any map under its points. */
  inspect: (id: string, options: DataOptions, signal?: AbortSignal, map?: MapChoice): Promise<Inspection> =>
    post(apiPath("datasets", id, "preview"), { options, map }, signal),
};

export const uploads = {
  list: (): Promise<Page<Upload>> => request(apiPath("uploads")),
  send: (file: File, onProgress: (share: number) => void, signal: AbortSignal): Promise<Upload> =>
    sendFile(apiPath("uploads") + queryString({ name: file.name.slice(-255) }), file, onProgress, signal),
  inspect: (id: string, options: DataOptions, signal?: AbortSignal): Promise<Inspection> =>
    post(apiPath("uploads", id, "preview"), { options }, signal),
  window: (id: string, options: DataOptions = {}): Promise<{ type: string }> =>
    post(apiPath("uploads", id, "window"), { options }),
  period: (id: string, options: DataOptions = {}): Promise<unknown[][]> =>
    post(apiPath("uploads", id, "period"), { options }),
  save: (id: string, draft: DatasetDraft): Promise<Body.DatasetDetail> =>
    post(apiPath("uploads", id, "dataset"), draft),
  discard: (id: string): Promise<void> => request(apiPath("uploads", id), { method: "DELETE" }),
};

export const jobs = {
  list: (query: Query): Promise<Page<Body.Job>> => list("jobs", query),
  get: (id: string): Promise<Body.JobDetail> => request(apiPath("jobs", id)),
  submit: (job: Body.NewJob): Promise<Body.JobDetail> => post(apiPath("jobs"), job),
  result: (id: string): Promise<Result> => request(apiPath("jobs", id, "result")),
  cancel: (id: string): Promise<unknown> => post(apiPath("jobs", id, "cancel")),
  request: (id: string): Promise<Body.RepeatedJob> => request(apiPath("jobs", id, "request")),
  change: (id: string, changes: Body.JobEdits): Promise<Body.JobDetail> =>
    request(apiPath("jobs", id), { method: "PATCH", body: changes }),
  act: (action: Body.JobAction): Promise<Body.JobActionOutcome> => post(apiPath("jobs", "actions"), action),
  labels: (kind: "projects" | "tags"): Promise<Page<LabelCount>> => request(apiPath(kind)),
  remove: (id: string): Promise<void> => request(apiPath("jobs", id), { method: "DELETE" }),
  saveAsDataset: (id: string, name: string): Promise<Body.DatasetDetail> =>
    post(apiPath("jobs", id, "dataset"), { name }),
};

export const shareLinks = {
  list: (job: string): Promise<Page<ShareLink>> => request(apiPath("jobs", job, "links")),
  make: (job: string, days: number | null): Promise<Body.MadeShareLink> =>
    post(apiPath("jobs", job, "links"), { days }),
  revoke: (job: string, id: string): Promise<void> => request(apiPath("jobs", job, "links", id), { method: "DELETE" }),
  allow: (isAllowed: boolean): Promise<unknown> =>
    request(apiPath("settings"), { method: "PATCH", body: { shareLinks: isAllowed } }),
};

export const users = {
  list: (query: Query): Promise<Page<Body.User>> => list("users", query),
  add: (name: string, admin: boolean): Promise<Body.UserWithToken> => post(apiPath("users"), { name, admin }),
  change: (name: string, changes: Partial<Pick<Body.User, "admin" | "disabled">>): Promise<Body.User> =>
    request(apiPath("users", name), { method: "PATCH", body: changes }),
  replaceToken: (name: string): Promise<Body.UserWithToken> => post(apiPath("users", name, "token")),
  signInLink: (name: string): Promise<Body.SignInLink> => post(apiPath("users", name, "link")),
};
