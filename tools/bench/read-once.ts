// Reads the files that it is given, and prints the processor time that the last took and the process's peak memory.
import process from "node:process";
import { readContents } from "../../core/data/formats/read-file.ts";
import { readPositions } from "../../core/data/space/read-positions.ts";
import { InputError } from "../../core/errors.ts";
import { peakMegabytes } from "./peak-memory.ts";

async function read(bytes: Uint8Array): Promise<string> {
  try {
    const contents = await readContents(bytes, {});
    if (contents.kind === "table") {
      readPositions({ table: contents.table, options: {}, rows: contents.table.rows, warn() {} });
    }
    return "";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

for (const path of Deno.args) {
  const bytes = Deno.readFileSync(path), before = process.cpuUsage(), refusal = await read(bytes);
  const { user, system } = process.cpuUsage(before);
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: peakMegabytes(), refusal }));
}
