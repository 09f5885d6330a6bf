import { createHash } from "node:crypto";
import type { Database } from "./database.ts";
import { now, type Viewer } from "./rows.ts";

/** A token is for scripts, a session is a browser's cookie, and a link signs a browser in once. */
export type CredentialKind = "token" | "session" | "link";

export interface Issued {
  secret: string;
  expiresAt: string | null;
}

const DAY_SECONDS = 86_400;
export const LIFETIME_SECONDS = { token: null, session: 30 * DAY_SECONDS, link: 3 * DAY_SECONDS } as const;

/** Secrets are 256 random bits, so a fast hash protects them as well as a slow one would. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function issueCredential(database: Database, user: string, kind: CredentialKind): Issued {
  const random = crypto.getRandomValues(new Uint8Array(32)).toHex();
  const secret = kind === "token" ? `stipple_${random}` : random;
  const seconds = LIFETIME_SECONDS[kind];
  const expiresAt = seconds === null ? null : new Date(Date.now() + 1000 * seconds).toISOString();
  database.run("DELETE FROM credentials WHERE expires_at < :now", { now: now() });
  if (kind !== "session") database.run("DELETE FROM credentials WHERE user = :user AND kind = :kind", { user, kind });
  if (kind !== "link") database.run("DELETE FROM facts WHERE name = 'unclaimed-admin' AND value = :user", { user });
  database.run("INSERT INTO credentials VALUES (:hash, :kind, :user, :expiresAt)", {
    hash: hashSecret(secret),
    kind,
    user,
    expiresAt,
  });
  return { secret, expiresAt };
}

/** Whose credential this is, if it is in force and its user is not disabled. */
export function holderOf(database: Database, kind: CredentialKind, hash: string): Viewer | undefined {
  const row = database.get<{ name: string; admin: number }>(
    `SELECT name, admin FROM credentials JOIN users ON name = user
     WHERE sha256 = :hash AND kind = :kind AND NOT disabled AND (expires_at IS NULL OR expires_at > :now)`,
    { hash, kind, now: now() },
  );
  return row && { name: row.name, admin: row.admin === 1 };
}

export function revokeCredential(database: Database, hash: string): void {
  database.run("DELETE FROM credentials WHERE sha256 = :hash", { hash });
}

/** Trades a token or a link for a session. A link is spent by this. */
export function openSession(database: Database, kind: "token" | "link", hash: string): Issued | undefined {
  const holder = holderOf(database, kind, hash);
  if (holder && kind === "link") revokeCredential(database, hash);
  return holder && issueCredential(database, holder.name, "session");
}

/** Issues a new token, and ends whatever the old one could have opened, but for the session that asks. */
export function replaceToken(database: Database, user: string, keptHash = ""): string {
  database.run("DELETE FROM credentials WHERE user = :user AND sha256 != :keptHash", { user, keptHash });
  return issueCredential(database, user, "token").secret;
}

export function signInAddress(address: string, code: string): string {
  return `${address}/sign-in?code=${code}`;
}
