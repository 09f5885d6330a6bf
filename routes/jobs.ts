import { analyses } from "../core/registry.ts";
import { listJobs, listLabels } from "../store/job-lists.ts";
import { getJob, type JobRecord, jobSettings } from "../store/jobs.ts";
import { Refusal } from "../store/refusal.ts";
import { checkOwner } from "./gate.ts";
import { EVENTS_TYPE, eventsReply } from "./replies.ts";
import { type Call, defineRoute, type Route } from "./route.ts";
import * as schemas from "./schemas.ts";

function detailOf({ store: { database }, queue, caller }: Call, id: string): schemas.JobDetail {
  return { ...queue.live(getJob(database, caller, id)), ...jobSettings(database, id) };
}

export function ownJob({ store, caller }: Call, id: string, action: string): JobRecord {
  const job = getJob(store.database, caller, id);
  checkOwner(caller, job.owner, `${action} this job`);
  return job;
}

function act(call: Call, id: string, { action, ids: _, ...changes }: schemas.JobAction): Promise<void> {
  const job = ownJob(call, id, action);
  return action === "change" ? call.queue.change(call.caller, id, changes) : call.queue[action](job);
}

function labelRoute(kind: "projects" | "tags", name: string): Route {
  return defineRoute({
    name,
    method: "get",
    path: `/api/${kind}`,
    summary: `List the ${kind} that you can see, each with the number of its jobs`,
    access: "user",
    reply: schemas.pageOf(schemas.labelCount),
    handle({ store, caller }) {
      const items = listLabels(store.database, caller, kind);
      return { items, total: items.length };
    },
  });
}

export const jobRoutes = [
  defineRoute({
    name: "listJobs",
    method: "get",
    path: "/api/jobs",
    summary: "List the jobs that you can see, newest first unless `sort` says otherwise",
    access: "user",
    query: schemas.jobQuery,
    reply: schemas.pageOf(schemas.job),
    handle({ store, queue, caller, query }) {
      const { items, total } = listJobs(store.database, caller, query, analyses);
      return { items: items.map((job) => queue.live(job)), total };
    },
  }),
  defineRoute({
    name: "submitJob",
    method: "post",
    path: "/api/jobs",
    summary: "Check a job and queue it. Each analysis's `params` are among this document's schemas",
    access: "user",
    body: schemas.newJob,
    status: 202,
    reply: schemas.jobDetail,
    handle: async (call) => detailOf(call, await call.queue.submit(call.caller, call.body, call.serve)),
  }),
  defineRoute({
    name: "actOnJobs",
    method: "post",
    path: "/api/jobs/actions",
    summary: "Move, tag, cancel or delete several jobs. Each is done or refused on its own",
    access: "user",
    body: schemas.jobAction,
    reply: schemas.jobActionOutcome,
    async handle(call) {
      const outcome: schemas.JobActionOutcome = { done: [], refused: [] };
      // Those that wait go first, or each would be started as the one before it is stopped.
      const waiting = call.queue.positions();
      for (const id of [...new Set(call.body.ids)].sort((a, b) => (waiting.get(b) ?? 0) - (waiting.get(a) ?? 0))) {
        try {
          await act(call, id, call.body);
          outcome.done.push(id);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          outcome.refused.push({ id, error: { code: error.code, message: error.message } });
        }
      }
      return outcome;
    },
  }),
  labelRoute("projects", "listProjects"),
  labelRoute("tags", "listTags"),
  defineRoute({
    name: "getJob",
    method: "get",
    path: "/api/jobs/{id}",
    summary: "Get a job's state and progress",
    access: "user",
    reply: schemas.jobDetail,
    handle: (call) => detailOf(call, call.path.id),
  }),
  defineRoute({
    name: "changeJob",
    method: "patch",
    path: "/api/jobs/{id}",
    summary: "Change a job's name, notes, project, tags or privacy. It stays private while one of its datasets is",
    access: "user",
    body: schemas.jobChanges,
    reply: schemas.jobDetail,
    async handle(call) {
      await call.queue.change(call.caller, ownJob(call, call.path.id, "change").id, call.body);
      return detailOf(call, call.path.id);
    },
  }),
  defineRoute({
    name: "cancelJob",
    method: "post",
    path: "/api/jobs/{id}/cancel",
    summary: "Cancel a job. One that has ended stays as it is",
    access: "user",
    reply: schemas.jobDetail,
    async handle(call) {
      await call.queue.cancel(ownJob(call, call.path.id, "cancel"));
      return detailOf(call, call.path.id);
    },
  }),
  defineRoute({
    name: "deleteJob",
    method: "delete",
    path: "/api/jobs/{id}",
    summary: "Delete a job and its result, cancelling it first if need be",
    access: "user",
    status: 204,
    handle: (call) => call.queue.delete(ownJob(call, call.path.id, "delete")),
  }),
  defineRoute({
    name: "followJob",
    method: "get",
    path: "/api/jobs/{id}/events",
    summary: "Follow a job's `state` and `progress`, from a snapshot to its end",
    access: "user",
    reply: EVENTS_TYPE,
    handle({ context, store, streams, caller, path }) {
      const { id } = getJob(store.database, caller, path.id);
      return eventsReply(context, () => streams.ofJob(caller, id));
    },
  }),
  defineRoute({
    name: "followJobs",
    method: "get",
    path: "/api/events",
    summary: "Follow every job that you can see: `queue`, `state`, `progress`, `deleted` and `changed`",
    access: "user",
    reply: EVENTS_TYPE,
    handle: ({ context, streams, caller }) => eventsReply(context, () => streams.ofAllJobs(caller)),
  }),
];
