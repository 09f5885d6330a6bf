import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { InputError } from "../core/errors.ts";
import { plural } from "../core/text/format.ts";
import { checkStore } from "../store/check-store.ts";
import { existingDatabasePath } from "../store/open-database.ts";
import { DATA_HELP, dataFolder } from "./data-folder.ts";

export const usage = `stipple check [--data DIR | FILE]

Reads a whole store, or the backup FILE, and reports any damage. It changes nothing, and the server may be running.
The exit code is 1 if there is damage.

  --data DIR    ${DATA_HELP}`;

export async function command(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: { data: { type: "string" } }, allowPositionals: true });
  if (positionals.length > (values.data ? 0 : 1)) throw new InputError(`Name one store or one backup:\n\n${usage}`);
  const [path = existingDatabasePath(dataFolder(values.data))] = positionals;
  if (!existsSync(path) || !Deno.statSync(path).isFile) {
    throw new InputError(`There is no file ${path}. Name a data folder with --data.`);
  }
  const { format, datasets, results, faults } = await checkStore(path);
  if (faults.length > 0) throw new Error([`${path} has ${plural(faults.length, "fault")}:`, ...faults].join("\n  "));
  console.log(
    "%s",
    `${path} is sound: format ${format}, ${plural(datasets, "dataset")}, ${plural(results, "result")}.`,
  );
}
