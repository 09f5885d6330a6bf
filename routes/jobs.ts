import { getJob, jobParams, type JobRecord, listJobs } from "../store/jobs.ts";
import { checkOwner } from "./gate.ts";
import { EVENTS_TYPE, eventsReply } from "./replies.ts";
import { type Call, defineRoute } from "./route.ts";
import * as schemas from "./schemas.ts";

function detailOf({ store: { database }, queue, caller }: Call, id: string): schemas.JobDetail {
  return { ...queue.live(getJob(database, caller, id)), params: jobParams(database, id) };
}

function ownJob({ store, caller, path }: Call, action: string): JobRecord {
  const job = getJob(store.database, caller, path.id);
  checkOwner(caller, job.owner, `${action} this job`);
  return job;
}

export const jobRoutes = [
  defineRoute({
    name: "listJobs",
    method: "get",
    path: "/api/jobs",
    summary: "List the jobs that you can see, newest first",
    access: "user",
    query: schemas.jobQuery,
    reply: schemas.pageOf(schemas.job),
    handle({ store, queue, caller, query }) {
      const { items, total } = listJobs(store.database, caller, query);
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
    handle: async (call) => detailOf(call, await call.queue.submit(call.caller, call.body)),
  }),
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
    summary: "Mark a job private, or share it again",
    access: "user",
    body: schemas.jobChanges,
    reply: schemas.jobDetail,
    async handle(call) {
      await call.queue.setPrivacy(ownJob(call, "change").id, call.body.private);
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
      await call.queue.cancel(ownJob(call, "cancel"));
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
    handle: (call) => call.queue.delete(ownJob(call, "delete")),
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
    summary: "Follow every job that you can see: `queue`, `state`, `progress` and `deleted`",
    access: "user",
    reply: EVENTS_TYPE,
    handle: ({ context, streams, caller }) => eventsReply(context, () => streams.ofAllJobs(caller)),
  }),
];
