import { parseArgs } from "node:util";
import { InputError } from "../core/errors.ts";
import { backUp } from "../store/backup.ts";
import { formatMegabytes } from "../store/storage.ts";
import { DATA_HELP, dataFolder } from "./data-folder.ts";

export const usage = `stipple backup FILE [--data DIR]

Copies every user, dataset, job and result to one new file, whether or not the server is running.
To restore it, copy it into an empty folder as stipple.db, and serve that folder.

  --data DIR    ${DATA_HELP}`;

const INTERRUPTIONS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

export async function command(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: { data: { type: "string" } }, allowPositionals: true });
  if (positionals.length !== 1) throw new InputError(`Name the one file to write:\n\n${usage}`);
  const [file] = positionals;
  const interruption = new AbortController();
  for (const signal of INTERRUPTIONS) Deno.addSignalListener(signal, () => interruption.abort());
  await backUp(dataFolder(values.data), file, interruption.signal);
  console.log("%s", `Backed up ${formatMegabytes((await Deno.stat(file)).size)} to ${file}`);
}
