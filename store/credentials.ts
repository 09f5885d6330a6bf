import { createHash } from "node:crypto";
import type { Database } from "./database.ts";
import { daysFromNow, now, type Viewer } from "./rows.ts";

/** A token is for scripts, a session is a browser's cookie, and a link signs a browser in once. */
export type CredentialKind = "token" | "session" | "link";

export interface Issued {
  secret: string;
  expiresAt: string | null;
}

/** Why a session or a link does not work. A link is `superseded` by the next that is made for its user. */
export type Lapse = "unknown" | "expired" | "used" | "superseded" | "disabled" | "token-replaced";

export const LIFETIME_DAYS = { token: null, session: 30, link: 3 } as const;

/** For how long after its expiry the store can still tell why a credential does not work. */
const REMEMBERED_DAYS = 60;

export function newSecret(): string {
  return crypto.getRandomValues(new Uint8Array(32)).toHex();
}

/** Secrets are 256 random bits, so a fast hash protects them as well as a slow one would. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function issueCredential(database: Database, user: string, kind: CredentialKind): Issued {
  const secret = kind === "token" ? `stipple_${newSecret()}` : newSecret();
  const days = LIFETIME_DAYS[kind], expiresAt = days === null ? null : daysFromNow(days);
  database.run("DELETE FROM credentials WHERE expires_at < :longAgo", { longAgo: daysFromNow(-REMEMBERED_DAYS) });
  if (kind === "token") database.run("DELETE FROM credentials WHERE user = :user AND kind = 'token'", { user });
  if (kind === "link") {
    database.run("UPDATE credentials SET ended = coalesce(ended, 'superseded') WHERE user = :user AND kind = 'link'", {
      user,
    });
  }
  if (kind !== "link") database.run("DELETE FROM facts WHERE name = 'unclaimed-admin' AND value = :user", { user });
  database.run("INSERT INTO credentials VALUES (:hash, :kind, :user, :expiresAt, NULL)", {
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
     WHERE sha256 = :hash AND kind = :kind AND NOT disabled AND ended IS NULL
       AND (expires_at IS NULL OR expires_at > :now)`,
    { hash, kind, now: now() },
  );
  return row && { name: row.name, admin: row.admin === 1 };
}

/** Why `holderOf` gives nothing. */
export function lapseOf(database: Database, kind: CredentialKind, hash: string): Lapse {
  return database.value<Lapse | undefined>(
    `SELECT iif(disabled, 'disabled', coalesce(ended, 'expired')) FROM credentials JOIN users ON name = user
     WHERE sha256 = :hash AND kind = :kind`,
    { hash, kind },
  ) ?? "unknown";
}

export function endSession(database: Database, hash: string): void {
  database.run("DELETE FROM credentials WHERE sha256 = :hash AND kind = 'session'", { hash });
}

/** Ends a user's sessions and links, but for one. */
export function endCredentials(database: Database, user: string, why: Lapse, keptHash = ""): void {
  database.run(
    "UPDATE credentials SET ended = coalesce(ended, :why) WHERE user = :user AND kind != 'token' AND sha256 != :keptHash",
    { user, why, keptHash },
  );
}

/** Trades a token or a link for a session, in place of the one that the browser had. A link is spent by this. */
export function openSession(
  database: Database,
  kind: "token" | "link",
  hash: string,
  replacedHash = "",
): Issued | undefined {
  const holder = holderOf(database, kind, hash);
  if (!holder) return undefined;
  if (kind === "link") database.run("UPDATE credentials SET ended = 'used' WHERE sha256 = :hash", { hash });
  endSession(database, replacedHash);
  return issueCredential(database, holder.name, "session");
}

/** Issues a new token, and ends whatever the old one could have opened, but for the session that asks. */
export function replaceToken(database: Database, user: string, keptHash?: string): string {
  endCredentials(database, user, "token-replaced", keptHash);
  return issueCredential(database, user, "token").secret;
}

export function signInAddress(address: string, code: string): string {
  return `${address}/sign-in?code=${code}`;
}
