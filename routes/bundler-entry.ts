// The thread that bundles scripts. It uses esbuild's WebAssembly build, which comes with the other libraries, starts no
// program and needs no permission but to read.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild-wasm/esm/browser.js";
import { messageOf } from "../core/errors.ts";
import type { Bundle, Entries } from "./bundle-scripts.ts";

/** Where Deno would pick a library's build for Node. */
const BROWSER_BUILDS: Record<string, string> = { fflate: "fflate/browser" };

function resolve(specifier: string, importer: string): string {
  if (/^(\.|file:)/.test(specifier)) return new URL(specifier, importer || undefined).href;
  try {
    return import.meta.resolve(BROWSER_BUILDS[specifier] ?? specifier);
  } catch {
    // It is a library's own dependency, which the import map does not name.
    return pathToFileURL(createRequire(importer).resolve(specifier)).href;
  }
}

async function bundle(entryPoints: Entries): Promise<Bundle> {
  const wasm = await Deno.readFile(new URL(import.meta.resolve("esbuild-wasm/esbuild.wasm")));
  await esbuild.initialize({ wasmModule: await WebAssembly.compile(wasm), worker: false });
  const sources = new Map<string, string>();
  const setup = (build: esbuild.PluginBuild) => {
    build.onResolve({ filter: /./ }, ({ path, importer }) => ({ namespace: "url", path: resolve(path, importer) }));
    build.onLoad({ filter: /./ }, ({ path }) => {
      const contents = sources.getOrInsertComputed(path, () => Deno.readTextFileSync(new URL(path)));
      return { contents, loader: path.endsWith(".ts") ? "ts" : path.endsWith(".json") ? "json" : "js" };
    });
  };
  const { outputFiles } = await esbuild.build({
    entryPoints,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    outdir: "/",
    write: false,
    logLevel: "silent",
    plugins: [{ name: "deno", setup }],
  });
  return { sources, scripts: Object.fromEntries(outputFiles.map(({ path, text }) => [path.slice(1), text])) };
}

const thread = self as unknown as MessagePort;
thread.onmessage = async ({ data }) => thread.postMessage(await bundle(data).catch(messageOf));
