import { InputError } from "../core/errors.ts";
import { endCredentials, issueCredential } from "./credentials.ts";
import type { Database } from "./database.ts";
import { readFact, writeFact } from "./facts.ts";
import { Refusal } from "./refusal.ts";
import { type Listing, listRows, now, type Page, type Paging, type Viewer } from "./rows.ts";
import { storedBytes } from "./storage.ts";

export interface UserRecord extends Viewer {
  disabled: boolean;
  createdAt: string;
  storedBytes: number;
}

type UserRow = { name: string; admin: number; disabled: number; created_at: string };

function recordOf(database: Database, { name, admin, disabled, created_at }: UserRow): UserRecord {
  return {
    name,
    admin: !!admin,
    disabled: !!disabled,
    createdAt: created_at,
    storedBytes: storedBytes(database, name),
  };
}

function rowOf(database: Database, name: string): UserRow | undefined {
  return database.get("SELECT * FROM users WHERE name = :name", { name: name.normalize() });
}

/** Names match in any letter case. */
export function getUser(database: Database, name: string): UserRecord {
  const row = rowOf(database, name);
  if (!row) throw new Refusal("not-found", `There is no user named "${name}".`);
  return recordOf(database, row);
}

export function listUsers(database: Database, paging: Paging): Page<UserRecord> {
  const holds: Listing["holds"] = (word, bind) => `instr(search_text(name), ${bind(word)})`;
  const listing = { table: "users", conditions: [], holds, columns: "*", order: "name", key: "name" };
  const { items, total } = listRows<UserRow>(database, listing, paging);
  return { items: items.map((row) => recordOf(database, row)), total };
}

function insertUser(database: Database, name: string, admin: boolean): void {
  database.run("INSERT INTO users (name, admin, created_at) VALUES (:name, :admin, :now)", { name, admin, now: now() });
}

/** Adds a user, and returns their token. The admin whom the first start made can be taken over until they sign in. */
export function addUser(database: Database, givenName: string, admin: boolean): string {
  const name = givenName.normalize();
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,63}$/u.test(name)) {
    throw new InputError(
      "A user's name must start with a letter or digit, and have at most 64 letters, digits and . _ @ -",
      "name",
    );
  }
  if (!rowOf(database, name)) insertUser(database, name, admin);
  else if (!admin || readFact(database, "unclaimed-admin") !== name) {
    throw new Refusal("conflict", `There is already a user named "${name}".`, "name");
  }
  return issueCredential(database, name, "token").secret;
}

export function changeUser(database: Database, name: string, changes: { admin?: boolean; disabled?: boolean }): void {
  database.run(
    "UPDATE users SET admin = coalesce(:admin, admin), disabled = coalesce(:disabled, disabled) WHERE name = :name",
    { ...changes, name },
  );
  if (changes.disabled) endCredentials(database, name, "disabled");
}

/**
 * Records where the server can be reached, for sign-in links. At the first start it gives the code of a link for the
 * first admin, whom it creates if there is none; and it goes on doing so until an admin that it created has signed in.
 */
export function announce(database: Database, address: string): { name: string; code: string } | undefined {
  const isFirstStart = readFact(database, "address") === undefined;
  writeFact(database, "address", address);
  let name = database.value<string | undefined>(
    "SELECT name FROM users WHERE admin AND NOT disabled AND (:isFirstStart OR name = :unclaimed) ORDER BY created_at",
    { isFirstStart, unclaimed: readFact(database, "unclaimed-admin") },
  );
  if (!name && isFirstStart) {
    name = "admin";
    for (let suffix = 2; rowOf(database, name); suffix++) name = `admin${suffix}`;
    insertUser(database, name, true);
    writeFact(database, "unclaimed-admin", name);
  }
  return name ? { name, code: issueCredential(database, name, "link").secret } : undefined;
}
