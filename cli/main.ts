import { InputError, messageOf } from "../core/errors.ts";
import { listWords } from "../core/text/format.ts";
import { VERSION } from "../core/version.ts";
import { followLauncher } from "./follow-launcher.ts";
import { columns, didYouMean, print, printError } from "./terminal.ts";

interface Command {
  usage: string;
  /** Stands in for `usage` where the help depends on the arguments. */
  help?(args: string[]): string;
  /** Throws an `InputError` where the user is at fault. The process ends when it resolves. */
  command(args: string[]): Promise<void>;
}

/** Each is loaded only when it is called, so that `run` does not wait for the server's libraries. */
const commands = new Map<string, { purpose: string; load(): Promise<Command> }>([
  ["serve", { purpose: "Start the server and its dashboard", load: () => import("./serve.ts") }],
  ["run", { purpose: "Run one analysis on a file, without a server", load: () => import("./run.ts") }],
  ["user", { purpose: "Manage the server's users and their tokens", load: () => import("./user.ts") }],
  ["worker", { purpose: "Lend this machine's cores to a server, through Redis", load: () => import("./worker.ts") }],
  ["backup", { purpose: "Copy the server's data to one file, while it serves", load: () => import("./backup.ts") }],
  ["check", { purpose: "Look for damage in the server's data, or in a backup", load: () => import("./check.ts") }],
]);

const usage = `Stipple ${VERSION}: statistics of points in space and events in time.

Usage: stipple COMMAND [OPTIONS]

${columns([...commands].map(([name, { purpose }]) => [name, purpose]))}

"stipple COMMAND --help" tells more, and "stipple run --help" lists the analyses.`;

function isHelp(argument: string): boolean {
  return argument === "--help" || argument === "-h";
}

async function dispatch([name, ...args]: string[]): Promise<void> {
  if (name === undefined) throw new InputError(usage);
  if (name === "--version" || name === "-V") return await print(VERSION);
  if (name === "help" || isHelp(name)) return await (args.length > 0 ? dispatch([...args, "--help"]) : print(usage));
  const entry = commands.get(name), names = [...commands.keys()];
  if (!entry) {
    const { analyses } = await import("../core/registry.ts");
    const isAnalysis = analyses.some((analysis) => analysis.name === name);
    const hint = isAnalysis ? ` Did you mean "stipple run ${name}"?` : didYouMean(name, names);
    throw new InputError(`Unknown command "${name}".${hint} The commands are ${listWords(names)}.`);
  }
  const module = await entry.load();
  if (args.some(isHelp)) await print(module.help?.(args) ?? module.usage);
  else await module.command(args);
}

/** Runs a command line, and returns its exit code: 0, 2 for bad input, else 1. */
export async function main(args: string[]): Promise<number> {
  followLauncher();
  try {
    await dispatch(args);
    return 0;
  } catch (error) {
    const code = String((error as { code?: unknown } | undefined)?.code);
    if (error instanceof InputError || code.startsWith("ERR_PARSE_ARGS")) {
      printError(messageOf(error));
      return 2;
    }
    // These are faults in Stipple itself, and whoever reports one needs to say where it was.
    const isBug = error instanceof Error && ["TypeError", "RangeError", "ReferenceError"].includes(error.name);
    printError(isBug && error.stack || messageOf(error));
    return 1;
  }
}
