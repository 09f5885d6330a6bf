// `stipple worker` with the probe loaded. Arguments: the Redis URL, the number of threads, and anything to have it log.
import { serveBatches } from "../../workers/engine/redis/remote-worker.ts";

const stopping = new AbortController();
Deno.addSignalListener("SIGTERM", () => stopping.abort());
await serveBatches({
  redis: Deno.args[0],
  workers: Number(Deno.args[1]),
  heapMegabytes: 96,
  preload: [import.meta.resolve("./probe-analysis.js")],
  signal: stopping.signal,
  log: (message) => Deno.args[2] && console.log(message),
});
Deno.exit();
