// The packages that only tests use. Deno downloads every package of a lock file at each first start, so these have a
// lock of their own, and are required from a node_modules folder here. That takes CommonJS, which fast-check 5 lacks.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";

const here = (name) => new URL(name, import.meta.url);

/** Does nothing where they are installed as they are locked. */
export function installPackages() {
  const lock = Deno.readTextFileSync(here("deno.lock")), installed = here("node_modules/installed.lock");
  if (existsSync(installed) && Deno.readTextFileSync(installed) === lock) return;
  const install = new Deno.Command(Deno.execPath(), { args: ["install", "--frozen"], cwd: import.meta.dirname });
  const { success, stderr } = install.outputSync();
  if (!success) throw new Error(`The tests' packages could not be installed: ${new TextDecoder().decode(stderr)}`);
  Deno.writeTextFileSync(installed, lock);
}

export function loadPackage(name) {
  installPackages();
  return createRequire(import.meta.url)(name);
}
