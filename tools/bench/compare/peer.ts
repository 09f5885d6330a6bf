import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Source } from "../../../core/data/types.ts";

export interface PeerRun {
  seconds: number;
  answer: number[];
}

/** One R process, kept warm. It times each race itself, after it has read the file. */
export interface Peer {
  versions: string;
  run(race: string, data?: Source): Promise<PeerRun>;
  close(): void;
}

/** Undefined where R, spatstat or fastcluster is missing. */
export async function startPeer(): Promise<Peer | undefined> {
  const child = spawn("Rscript", [fileURLToPath(new URL("peers.R", import.meta.url))]);
  let complaints = "";
  child.stderr?.on("data", (text) => complaints += text);
  if (!await new Promise((resolve) => child.on("spawn", () => resolve(true)).on("error", () => resolve(false)))) return;
  const lines = createInterface(child.stdout)[Symbol.asyncIterator](), greeting = await lines.next();
  if (greeting.done) return;
  return {
    versions: greeting.value,
    async run(race, data) {
      const path = Deno.makeTempFileSync({ suffix: ".csv" });
      try {
        if (data) Deno.writeFileSync(path, data.bytes);
        child.stdin.write(data ? `${race}\t${path}\n` : `${race}\n`);
        const reply = await lines.next();
        if (reply.done) throw new Error(`R stopped in the race "${race}": ${complaints}`);
        const [seconds, ...answer] = reply.value.trim().split(" ").map(Number);
        return { seconds, answer };
      } finally {
        Deno.removeSync(path);
      }
    },
    close: () => void child.stdin.end(),
  };
}
