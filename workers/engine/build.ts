import { createHash, type Hash } from "node:crypto";
import { VERSION } from "../../core/version.ts";

const FUNCTIONS = "exp expm1 log log1p log2 log10 sin cos tan asin acos atan atan2 sinh cosh tanh cbrt hypot pow";
const ARGUMENTS = 4096;

/** Installations from git can differ in their code and still have one version number. */
function addSource(hash: Hash, folder: URL): void {
  for (const { name, isDirectory } of [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1)) {
    if (isDirectory) addSource(hash, new URL(`${name}/`, folder));
    // Git on Windows may change the ends of lines.
    else if (/^\w.*\.ts$/.test(name)) hash.update(Deno.readTextFileSync(new URL(name, folder)).replaceAll("\r", ""));
  }
}

/** JavaScript leaves the last digit of these functions to the system, and a simulation can magnify it. */
function addArithmetic(hash: Hash): void {
  for (const name of FUNCTIONS.split(" ")) {
    const compute = Math[name as keyof Math] as (x: number, y: number) => number;
    const valueAt = (i: number) => compute((i + 0.3) / ARGUMENTS, i % 13 - 6.1);
    hash.update(Float64Array.from({ length: ARGUMENTS }, (_, i) => valueAt(i)));
  }
}

/** A library's new version can change a number too, and so can a version of what that library imports. */
function addLibraries(hash: Hash, lock: URL): void {
  hash.update(Object.keys(JSON.parse(Deno.readTextFileSync(lock)).npm).sort().join());
}

/** Differs between installations whose `core` folders, locked libraries or arithmetic differ. */
export function fingerprint(root: URL): string {
  const hash = createHash("sha256");
  addSource(hash, new URL("core/", root));
  addLibraries(hash, new URL("deno.lock", root));
  addArithmetic(hash);
  return hash.digest("hex").slice(0, 8);
}

/** What processes must have in common for their tasks' outputs to be mixed in one result. */
export const BUILD = `${VERSION} (build ${fingerprint(new URL("../../", import.meta.url))}, Deno ${Deno.version.deno})`;
