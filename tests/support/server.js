import { fileURLToPath } from "node:url";
import { issueCredential, signInAddress } from "../../store/credentials.ts";
import { openDatabase } from "../../store/open-database.ts";
import { addUser } from "../../store/users.ts";
import { apiClient, until } from "./api-client.js";

const MAIN = fileURLToPath(new URL("../../main.ts", import.meta.url));

function spawn(args, { wrapper = [], env = {}, entry = MAIN, permissions = ["-A"] }) {
  const [program, ...rest] = [...wrapper, Deno.execPath(), "run", ...permissions, entry, ...args];
  const options = { args: rest, env: { NO_COLOR: "1", ...env }, stdin: "null", stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(program, options).spawn(), running = { child, stdout: "", stderr: "" };
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) running[name] += text;
  };
  running.ended = Promise.all([child.status, collect("stdout"), collect("stderr")]).then(([{ code }]) => {
    running.code = code;
    return running;
  });
  return running;
}

/** Runs the command line to its end, and gives `{ code, stdout, stderr }`. */
export function stipple(...args) {
  return spawn(args, {}).ended;
}

/** Changes a store as `stipple user` does, without the cost of a process. */
export function changeStore(folder, change) {
  const database = openDatabase(folder);
  try {
    return database.transaction(() => change(database));
  } finally {
    database.close();
  }
}

/**
 * Starts `stipple serve` on a free loopback port, in a temporary folder that `close` removes. `wrapper` is a command to
 * run it under, `entry` stands in for main.ts, and `permissions` for `-A`.
 * `link` is the one-time link that it printed, and `output` is what it has written so far.
 *
 * @param {{ flags?: string[], folder?: string }} [options]
 */
export async function startServer({ flags = [], folder = Deno.makeTempDirSync({ prefix: "stipple-" }), ...how } = {}) {
  const send = (path, init) => fetch(server.url + path, init);
  const signal = async (name) => {
    if (server.output.code === undefined) server.output.child.kill(name);
    return (await server.output.ended).code;
  };
  const start = async (port, how) => {
    const args = ["serve", "--port", port, "--data", folder, "--workers", "2", ...flags];
    const output = server.output = spawn(args, how);
    await until(() => output.code !== undefined || output.stdout.includes("listening"), "the server to start");
    if (!output.stdout.includes("listening")) throw new Error(`The server ended with ${output.code}: ${output.stderr}`);
    [server.url] = output.stdout.match(/http:\S+/);
    server.link = output.stdout.match(/http\S+sign-in\S+/)?.[0];
  };
  const server = {
    folder,
    url: "",
    output: { stdout: "", stderr: "" },
    client: (token) => apiClient(send, token),
    addUser: (name, { admin = false } = {}) =>
      server.client(changeStore(folder, (database) => addUser(database, name, admin))),
    signInLink: (name) =>
      signInAddress(server.url, changeStore(folder, (database) => issueCredential(database, name, "link")).secret),
    /** What the latest process has logged so far. */
    logLines: () => server.output.stderr.split("\n").slice(0, -1).map((line) => JSON.parse(line)),
    kill: () => signal("SIGKILL"),
    /** Gives the exit code. */
    stop: () => signal("SIGTERM"),
    /** On the same port and folder, stopping it first if need be. */
    async restart(changes = {}) {
      await server.stop();
      await start(new URL(server.url).port, { ...how, ...changes });
    },
    async close() {
      await server.kill();
      await Deno.remove(folder, { recursive: true });
    },
  };
  await start("0", how).catch(async (error) => {
    await server.close();
    throw error;
  });
  return server;
}
