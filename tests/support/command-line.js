import { fileURLToPath } from "node:url";

const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

/** Starts a script with this project's imports. `options` are those of `Deno.Command`. */
export function startDeno(args, options = {}) {
  const all = ["run", "-A", "--config", CONFIG, ...args];
  return new Deno.Command(Deno.execPath(), { stdin: "null", ...options, args: all }).spawn();
}

export function startStipple(args, options) {
  return startDeno([import.meta.resolve("../../main.ts"), ...args], options);
}

/** How a process whose streams are piped ended, and what it wrote. */
export async function outcomeOf(child) {
  const { code, signal, stdout, stderr } = await child.output();
  return { code, signal, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Runs the command line to its end. */
export function stipple(args, options) {
  return outcomeOf(startStipple(args, { stdout: "piped", stderr: "piped", ...options }));
}
