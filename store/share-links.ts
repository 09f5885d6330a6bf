import { hashSecret, newSecret } from "./credentials.ts";
import type { Database } from "./database.ts";
import { readFact, writeFact } from "./facts.ts";
import { getJob, JOB_NUMBER, KEEPS_PRIVATE, resultBlob } from "./jobs.ts";
import { Refusal } from "./refusal.ts";
import { daysFromNow, newId, now, type Viewer } from "./rows.ts";

/** Lets someone with no account read one result. */
export interface ShareLink {
  id: string;
  maker: string;
  createdAt: string;
  expiresAt: string | null;
}

export const MAX_LINKS_OF_JOB = 20;

const COLUMNS = "share_links.id, maker, share_links.created_at AS createdAt, expires_at AS expiresAt";
const TURNED_OFF = "An admin has turned off links to results on this server.";

export function areLinksAllowed(database: Database): boolean {
  return readFact(database, "share-links") !== "off";
}

export function allowLinks(database: Database, isAllowed: boolean): void {
  writeFact(database, "share-links", isAllowed ? "on" : "off");
}

/** Whoever ran a job on a dataset that has since been made private keeps the job, but cannot publish it. */
function holdsOthersSecrets(database: Database, id: string, { name, admin }: Viewer): boolean {
  return !admin && !!database.get(
    `SELECT 1 FROM job_files JOIN datasets ON number = dataset
     WHERE job = ${JOB_NUMBER} AND ${KEEPS_PRIVATE} AND owner IS NOT :name`,
    { id, name },
  );
}

/** Those that have not expired, oldest first. */
export function listLinks(database: Database, id: string): ShareLink[] {
  return database.all(
    `SELECT ${COLUMNS} FROM share_links WHERE job = ${JOB_NUMBER} AND (expires_at IS NULL OR expires_at > :now)
     ORDER BY created_at`,
    { id, now: now() },
  );
}

/** @param days Until it expires, or null for never. */
export function addLink(
  database: Database,
  maker: Viewer,
  id: string,
  days: number | null,
): ShareLink & { secret: string } {
  if (!areLinksAllowed(database)) throw new Refusal("forbidden", TURNED_OFF);
  resultBlob(database, getJob(database, maker, id));
  if (holdsOthersSecrets(database, id, maker)) {
    throw new Refusal("forbidden", "This job uses someone else's private dataset, so only an admin can link to it.");
  }
  database.run(`DELETE FROM share_links WHERE job = ${JOB_NUMBER} AND expires_at < :now`, { id, now: now() });
  if (listLinks(database, id).length >= MAX_LINKS_OF_JOB) {
    throw new Refusal("over-limit", `A result can have ${MAX_LINKS_OF_JOB} links. Revoke one first.`);
  }
  const link = {
    id: newId(),
    maker: maker.name,
    createdAt: now(),
    expiresAt: days === null ? null : daysFromNow(days),
  };
  const secret = newSecret();
  database.run(`INSERT INTO share_links VALUES (:hash, :link, ${JOB_NUMBER}, :maker, :createdAt, :expiresAt)`, {
    ...link,
    id,
    link: link.id,
    hash: hashSecret(secret),
  });
  return { ...link, secret };
}

export function revokeLink(database: Database, id: string, link: string): void {
  if (database.get(`DELETE FROM share_links WHERE id = :link AND job = ${JOB_NUMBER} RETURNING id`, { id, link })) {
    return;
  }
  throw new Refusal("not-found", `This job has no link "${link}".`);
}

/** The id of the job that a link opens, or why it opens none. */
export function followLink(
  database: Database,
  secret: string,
): { job: string; expiresAt: string | null } | { reason: string } {
  const link = database.get<ShareLink & { job: string; admin: number; disabled: number }>(
    `SELECT ${COLUMNS}, jobs.id AS job, admin, disabled FROM share_links
     JOIN jobs ON number = share_links.job JOIN users ON users.name = maker WHERE sha256 = :hash`,
    { hash: hashSecret(secret) },
  );
  if (!link) return { reason: "This link opens nothing. It may be cut short or revoked, or its result deleted." };
  const { job, maker, admin, disabled, expiresAt } = link;
  if (expiresAt && expiresAt <= now()) return { reason: `This link expired on ${expiresAt.slice(0, 10)}.` };
  if (!areLinksAllowed(database)) return { reason: TURNED_OFF };
  const isWithdrawn = disabled || holdsOthersSecrets(database, job, { name: maker, admin: !!admin });
  return isWithdrawn ? { reason: "Whoever made this link can no longer share its result." } : { job, expiresAt };
}
