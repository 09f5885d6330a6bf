import { Redis } from "ioredis";
import { until } from "./api-client.js";
import { needProgram } from "./programs.js";

export const { path: redisServer, skip } = needProgram("REDIS_SERVER", "redis-server");

export function freePort() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  return listener.addr.port;
}

export async function stop(child, signal = "SIGKILL") {
  try {
    child.kill(signal);
  } catch {
    // It had ended already.
  }
  return await child.status;
}

/** Starts a Redis on loopback, with a client `redis` for the test. It saves nothing, so a restart loses all it held. */
export async function startRedis({ password = "s3cret-word" } = {}) {
  const port = freePort(), folder = Deno.makeTempDirSync(), url = `redis://:${password}@127.0.0.1:${port}`;
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => 50 }).on("error", () => {});
  let child;
  const server = {
    port,
    url,
    redis,
    async start() {
      const args = [
        "--bind",
        "127.0.0.1",
        "--port",
        `${port}`,
        "--save",
        "",
        "--dir",
        folder,
        "--requirepass",
        password,
      ];
      child = new Deno.Command(redisServer, { args, stdout: "null" }).spawn();
      await redis.ping();
    },
    kill: () => stop(child),
    /** Each puts Redis in a state in which it serves badly, and gives the function that ends that. */
    faults: {
      /** @returns {Promise<() => unknown>} */
      freeze() {
        child.kill("SIGSTOP");
        return Promise.resolve(() => child.kill("SIGCONT"));
      },
      async holdWrites() {
        await redis.client("PAUSE", 600_000, "WRITE");
        return () => redis.client("UNPAUSE");
      },
      /** As the replica of a primary that is not there. */
      async readOnly() {
        await redis.replicaof("127.0.0.1", freePort());
        return () => redis.replicaof("NO", "ONE");
      },
      /** A folder stands where its snapshot should go. */
      async failToSave() {
        Deno.mkdirSync(`${folder}/dump.rdb`, { recursive: true });
        await redis.config("SET", "save", "3600 1000000");
        await redis.bgsave();
        await until(async () => (await redis.info("persistence")).includes("rdb_bgsave_in_progress:0"));
        return () => redis.config("SET", "save", "").then(() => Deno.removeSync(`${folder}/dump.rdb`));
      },
      async fill() {
        await redis.config("SET", "maxmemory", 1);
        return () => redis.config("SET", "maxmemory", 0);
      },
    },
    async close() {
      redis.disconnect();
      await stop(child);
      Deno.removeSync(folder, { recursive: true });
    },
  };
  await server.start();
  return server;
}
