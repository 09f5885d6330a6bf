import { quantile } from "../../../core/numeric/summaries.ts";
import { type apiClient, metric } from "../../../tests/support/api-client.js";
import { startServer } from "../../../tests/support/server.js";
import { bounded, MISSED } from "../../bounds.ts";
import { markdownTable } from "../../measured-page.ts";
import { showRatio } from "../timing.ts";

const JOBS_IN_A_ROUND = 50;
/** The last quarter of the run may hold this many times what the second did. The first is for warming up. */
const MAX_GROWTH = 1.15;

async function runAndDelete(client: ReturnType<typeof apiClient>): Promise<void> {
  const job = { analysis: "curve", dataset: "cells", params: { statistic: "G" } }, ids: string[] = [];
  while (ids.length < JOBS_IN_A_ROUND) ids.push((await client.submit(job)).id);
  for (const id of ids) {
    const { state, error } = await client.finished(id);
    if (state !== "done") throw new Error(`A job is ${state}: ${error?.message}`);
    await client.expect(204, "DELETE", `/api/jobs/${id}`);
  }
}

/** Runs and deletes small jobs, prints what the server holds as it goes, and says whether that levels off. */
export async function levelsOff(jobs: number): Promise<boolean> {
  await using cleanUp = new AsyncDisposableStack();
  const server = cleanUp.adopt(await startServer(), (server) => server.close());
  const admin = server.addUser("root", { admin: true }),
    { pid } = (server.output as { child?: Deno.ChildProcess }).child!;
  const sizeOf = (name: string) => Deno.statSync(`${server.folder}/${name}`).size;
  const gauges: Record<string, () => number | Promise<number>> = {
    "Memory, MB": async () => await metric(admin, "resident_memory_bytes") / 1e6,
    "Open files": () => [...Deno.readDirSync(`/proc/${pid}/fd`)].length,
    "The store and its log, MB": () => (sizeOf("stipple.db") + sizeOf("stipple.db-wal")) / 1e6,
  };
  const readings = Object.keys(gauges).map((): number[] => []);
  for (let done = 0; done < jobs; done += JOBS_IN_A_ROUND) {
    await runAndDelete(admin);
    for (const [i, read] of Object.values(gauges).entries()) readings[i].push(await read());
  }
  const table = markdownTable(
    Object.keys(gauges).map((name, i) => {
      const size = readings[i].length / 4;
      const quarters = [0, 1, 2, 3].map((quarter) =>
        quantile(readings[i].slice(quarter * size, (quarter + 1) * size), 0.5)
      );
      return {
        "Median in each quarter": name,
        ...Object.fromEntries(["First", "Second", "Third", "Last"].map((heading, i) => [heading, quarters[i]])),
        "Last over second (bound)": bounded(quarters[3] / quarters[1], { max: MAX_GROWTH }, showRatio),
      };
    }),
  );
  console.log(`${jobs} jobs were run and deleted.\n\n${table}\n`);
  return !table.includes(MISSED);
}
