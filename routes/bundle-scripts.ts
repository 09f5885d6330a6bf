import { createHash } from "node:crypto";

/** The URLs of the modules at which scripts begin, by the names that the scripts are to have. */
export type Entries = Record<string, string>;

export interface Bundle {
  /** By file name: one for each entry, and those that they share or import on demand. */
  scripts: Record<string, string>;
  /** The text of every module that went into them, by its URL. */
  sources: Map<string, string>;
}

/** What decides a bundle besides its sources. */
const TOOLS = ["../deno.json", "./bundler-entry.ts"].map((path) => import.meta.resolve(path));

function read(url: string): string {
  return Deno.readTextFileSync(new URL(url));
}

function fingerprint(texts: string[]): string {
  return createHash("sha256").update(JSON.stringify([...TOOLS.map(read), ...texts])).digest("hex");
}

/** Deno keeps `localStorage` in its own cache folder, apart for each installation. Losing it costs only time. */
function recall(key: string): Bundle["scripts"] | undefined {
  try {
    const kept = JSON.parse(localStorage.getItem(key)!);
    return kept.fingerprint === fingerprint(kept.urls.map(read)) ? kept.scripts : undefined;
  } catch {
    return undefined;
  }
}

function keep(key: string, { scripts, sources }: Bundle): void {
  const kept = { scripts, urls: [...sources.keys()], fingerprint: fingerprint([...sources.values()]) };
  try {
    localStorage.setItem(key, JSON.stringify(kept));
  } catch {
    // The disk is full, or another process is keeping the same bundle.
  }
}

async function build(entries: Entries): Promise<Bundle> {
  const thread = new Worker(new URL("./bundler-entry.ts", import.meta.url), { type: "module" });
  const outcome = await new Promise<Bundle | string>((resolve) => {
    thread.onmessage = ({ data }) => resolve(data);
    thread.onerror = (event) => {
      event.preventDefault();
      resolve(event.message);
    };
    thread.postMessage(entries);
  });
  thread.terminate();
  if (typeof outcome === "string") throw new Error(`The dashboard could not be bundled. ${outcome}`);
  return outcome;
}

/** Scripts for browsers, by file name. Bundling takes a few seconds, so it is done again only when a source changes. */
export async function bundleScripts(entries: Entries): Promise<Bundle["scripts"]> {
  const key = Object.keys(entries).join(), recalled = recall(key);
  if (recalled) return recalled;
  const bundle = await build(entries);
  keep(key, bundle);
  return bundle.scripts;
}
