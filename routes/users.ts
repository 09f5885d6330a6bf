import { VERSION } from "../core/version.ts";
import { signInAddress } from "../store/credentials.ts";
import { Refusal } from "../store/refusal.ts";
import { areLinksAllowed } from "../store/share-links.ts";
import { getUser, listUsers } from "../store/users.ts";
import { type Call, defineRoute } from "./route.ts";
import * as schemas from "./schemas.ts";

/** The name, as it is stored, of a user whose credentials the caller may issue. */
function managedUser({ store, caller, path }: Call): string {
  if (caller.admin) return getUser(store.database, path.name).name;
  if (path.name === caller.name) return caller.name;
  throw new Refusal("forbidden", "Only an admin can do this for another user.");
}

export const userRoutes = [
  defineRoute({
    name: "signIn",
    method: "post",
    path: "/api/session",
    summary: "Trade a token for the dashboard's cookie",
    access: "anyone",
    body: schemas.newSession,
    reply: schemas.user,
    async handle({ context, gate, store, body }) {
      // Otherwise another site could sign a visitor in as someone else, and receive what they then upload.
      if (context.req.header("Origin")) gate.checkOrigin(context);
      const viewer = await gate.signIn(context, "token", body.token);
      return getUser(store.database, viewer.name);
    },
  }),
  defineRoute({
    name: "signOut",
    method: "delete",
    path: "/api/session",
    summary: "End the session of the cookie that is sent",
    access: "user",
    status: 204,
    handle: ({ context, gate }) => gate.signOut(context),
  }),
  defineRoute({
    name: "getMe",
    method: "get",
    path: "/api/me",
    summary: "Get your account, and this server's limits",
    access: "user",
    reply: schemas.me,
    handle: ({ store: { database }, caller, limits }) => ({
      ...getUser(database, caller.name),
      limits,
      shareLinks: areLinksAllowed(database),
      version: VERSION,
    }),
  }),
  defineRoute({
    name: "listUsers",
    method: "get",
    path: "/api/users",
    summary: "List the users",
    access: "admin",
    query: schemas.pageQuery,
    reply: schemas.pageOf(schemas.user),
    handle: ({ store, query }) => listUsers(store.database, query),
  }),
  defineRoute({
    name: "addUser",
    method: "post",
    path: "/api/users",
    summary: "Add a user, and get their token",
    access: "admin",
    body: schemas.newUser,
    status: 201,
    reply: schemas.userWithToken,
    async handle({ store, body }) {
      const token = await store.write("addUser", body.name, body.admin);
      return { ...getUser(store.database, body.name), token };
    },
  }),
  defineRoute({
    name: "changeUser",
    method: "patch",
    path: "/api/users/{name}",
    summary: "Disable or enable a user, or change whether they are an admin",
    access: "admin",
    body: schemas.userChanges,
    reply: schemas.user,
    async handle(call) {
      const { store, caller, body } = call, name = managedUser(call);
      if (name === caller.name && (body.disabled || body.admin === false)) {
        throw new Refusal("conflict", "You cannot disable yourself or give up being an admin. Ask another admin.");
      }
      await store.write("changeUser", name, body);
      return getUser(store.database, name);
    },
  }),
  defineRoute({
    name: "replaceToken",
    method: "post",
    path: "/api/users/{name}/token",
    summary: "Replace your token, or as an admin anyone's. This also ends the user's other sessions",
    access: "user",
    reply: schemas.userWithToken,
    async handle(call) {
      const name = managedUser(call), token = await call.store.write("replaceToken", name, call.caller.hash);
      return { ...getUser(call.store.database, name), token };
    },
  }),
  defineRoute({
    name: "makeSignInLink",
    method: "post",
    path: "/api/users/{name}/link",
    summary: "Make a one-time sign-in link for yourself, or as an admin for anyone",
    access: "user",
    reply: schemas.signInLink,
    async handle(call) {
      const { secret, expiresAt } = await call.store.write("issueCredential", managedUser(call), "link");
      return { link: signInAddress(call.gate.originOf(call.context), secret), expiresAt: expiresAt! };
    },
  }),
];
