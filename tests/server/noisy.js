// `stipple serve`, in which a library grumbles on every thread, and SIGUSR2 meets a fault that nothing catches.
import process from "node:process";
import { isMainThread } from "node:worker_threads";

function grumble() {
  console.warn("A library warns\nover %d lines.", 2);
  console.error(new Error("A library complains."));
  process.emitWarning("A library is old.", "DeprecationWarning");
}

async function serve() {
  const [{ command }, { createEngine }] = await Promise.all(
    ["../../cli/serve.ts", "../../workers/engine/create-engine.ts"].map((path) => import(path)),
  );
  Deno.addSignalListener("SIGUSR2", () => Promise.reject(new Error("Nobody caught this.")));
  await command(Deno.args.slice(1), (options) => {
    grumble();
    return createEngine({ ...options, preload: [import.meta.url] });
  });
}

if (isMainThread) await serve();
else grumble();
