import { parseArgs } from "node:util";
import { InputError } from "../core/errors.ts";
import { formatMegabytes } from "../store/storage.ts";
import { issueCredential, replaceToken, signInAddress } from "../store/credentials.ts";
import type { Database } from "../store/database.ts";
import { usingReserve } from "../store/disk-room.ts";
import { readFact } from "../store/facts.ts";
import { existingDatabasePath, openDatabase } from "../store/open-database.ts";
import { Refusal } from "../store/refusal.ts";
import { addUser, changeUser, getUser, listUsers } from "../store/users.ts";
import { DATA_HELP, dataFolder } from "./data-folder.ts";

export const usage = `stipple user add NAME [--admin]    Add a user, and print their token as the last line
stipple user list                  List the users
stipple user disable NAME          Shut a user out at once, keeping their work
stipple user enable NAME           Let them in again
stipple user token NAME            Replace a user's token, and print the new one as the last line
stipple user link NAME             Print a one-time sign-in link as the last line

These work whether or not the server is running.

  --data DIR    ${DATA_HELP}`;

/** Returns what to print. */
type Action = (database: Database, name: string, admin: boolean) => string;

function list(database: Database): string {
  const { items } = listUsers(database, { search: "", limit: -1, offset: 0 });
  const width = Math.max(0, ...items.map(({ name }) => name.length));
  return items.map(({ name, admin, disabled, storedBytes }) =>
    [name.padEnd(width), admin ? "admin" : "user ", disabled ? "disabled" : "enabled ", formatMegabytes(storedBytes)]
      .join("  ")
  ).join("\n");
}

function link(database: Database, name: string): string {
  const address = readFact(database, "address");
  if (!address) throw new InputError("The server has never run, so it has no address yet. Start it first.");
  if (getUser(database, name).disabled) throw new InputError(`${name} is disabled. Enable them first.`);
  const { secret, expiresAt } = issueCredential(database, name, "link");
  return `This link signs in ${name} once, until ${expiresAt}:\n${signInAddress(address, secret)}`;
}

function switchTo(state: "disabled" | "enabled"): Action {
  return (database, name) => {
    changeUser(database, name, { disabled: state === "disabled" });
    return `${name} is ${state}.`;
  };
}

const ACTIONS = new Map<string, Action>(Object.entries<Action>({
  add: (database, name, admin) =>
    `Added ${name}. Their token is shown only this once:\n${addUser(database, name, admin)}`,
  list,
  disable: switchTo("disabled"),
  enable: switchTo("enabled"),
  token: (database, name) =>
    `The old token of ${name} no longer works. The new one is:\n${replaceToken(database, name)}`,
  link,
}));

// deno-lint-ignore require-await -- every command is asynchronous
export async function command(args: string[]): Promise<void> {
  const options = { data: { type: "string" }, admin: { type: "boolean", default: false } } as const;
  const { values, positionals: [verb, ...names] } = parseArgs({ args, options, allowPositionals: true });
  const action = ACTIONS.get(verb), folder = dataFolder(values.data);
  if (!action || names.length !== (verb === "list" ? 0 : 1) || values.admin && verb !== "add") {
    throw new InputError(`Use one of these:\n\n${usage}`);
  }
  if (verb !== "add") existingDatabasePath(folder);
  const database = openDatabase(folder);
  try {
    const name = verb === "add" || verb === "list" ? names[0] : getUser(database, names[0]).name;
    console.log("%s", usingReserve(folder, () => database.transaction(() => action(database, name, values.admin))));
  } catch (error) {
    throw error instanceof Refusal && error.code !== "disk-full" ? new InputError(error.message) : error;
  } finally {
    database.close();
  }
}
