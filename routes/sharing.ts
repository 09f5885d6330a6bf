import { getJob, type JobFile } from "../store/jobs.ts";
import { listLinks } from "../store/share-links.ts";
import { ownJob } from "./jobs.ts";
import { defineRoute } from "./route.ts";
import * as schemas from "./schemas.ts";

export const sharingRoutes = [
  defineRoute({
    name: "listShareLinks",
    method: "get",
    path: "/api/jobs/{id}/links",
    summary: "List a result's share links that have not expired. Their addresses are not kept",
    access: "user",
    reply: schemas.pageOf(schemas.shareLink),
    handle(call) {
      const items = listLinks(call.store.database, ownJob(call, call.path.id, "see the links to").id);
      return { items, total: items.length };
    },
  }),
  defineRoute({
    name: "makeShareLink",
    method: "post",
    path: "/api/jobs/{id}/links",
    summary:
      "Make a read-only link to a result, for someone with no account. Its figures and tables may hold the points",
    access: "user",
    body: schemas.newShareLink,
    status: 201,
    reply: schemas.madeShareLink,
    async handle(call) {
      const { store, gate, context, caller: { name, admin }, body } = call,
        { id } = ownJob(call, call.path.id, "link to");
      const { secret, ...made } = await store.write("addLink", { name, admin }, id, body.days);
      // A browser never sends what follows the #, so no log of any server or proxy can hold it.
      return { ...made, link: `${gate.originOf(context)}/shared#${secret}` };
    },
  }),
  defineRoute({
    name: "revokeShareLink",
    method: "delete",
    path: "/api/jobs/{id}/links/{link}",
    summary: "Revoke a share link",
    access: "user",
    status: 204,
    handle: (call) => call.store.write("revokeLink", ownJob(call, call.path.id, "revoke links to").id, call.path.link),
  }),
  defineRoute({
    name: "openShareLink",
    method: "post",
    path: "/api/shared",
    summary: "Trade what follows the # of a share link for a cookie that opens its result and downloads",
    access: "anyone",
    body: schemas.shareSecret,
    reply: schemas.sharedJob,
    handle({ context, gate, store, queue, body }) {
      const { holder, expiresAt } = gate.openLink(context, body.secret);
      const { id, title, analysis, dataset, inputs, finishedAt } = queue.live(
        getJob(store.database, holder, holder.linkedJob!),
      );
      const shown = ({ name, selection }: JobFile) => ({ name, selection });
      return {
        id,
        title,
        analysis,
        dataset: dataset && shown(dataset),
        inputs: inputs.map(shown),
        finishedAt,
        expiresAt,
      };
    },
  }),
  defineRoute({
    name: "changeSettings",
    method: "patch",
    path: "/api/settings",
    summary: "Turn share links off for the whole server, or on again",
    access: "admin",
    body: schemas.settings,
    reply: schemas.settings,
    async handle({ store, streams, body }) {
      await store.write("allowLinks", body.shareLinks);
      streams.announceChange();
      return body;
    },
  }),
];
