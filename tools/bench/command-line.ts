import { fileURLToPath } from "node:url";
import type { AnalysisRequest } from "../../core/run.ts";
import { timed } from "./timing.ts";

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Runs `stipple run` in a process of its own: the time from start to exit, and the most memory that it held. */
export async function runCommand(request: AnalysisRequest): Promise<{ seconds: number; megabytes: number }> {
  const file = Deno.makeTempFileSync({ suffix: ".csv" });
  try {
    Deno.writeFileSync(file, request.data!.bytes);
    const deno = ["run", "-A", "--preload", pathOf("report-peak.ts"), pathOf("../../main.ts")];
    const args = [...deno, "run", request.analysis, file, "--params", JSON.stringify(request.params), "--json"];
    const { seconds, value } = await timed(() => new Deno.Command(Deno.execPath(), { args }).output());
    const said = new TextDecoder().decode(value.stderr);
    if (!value.success) throw new Error(`stipple run ${request.analysis} failed: ${said}`);
    return { seconds, megabytes: Number(said.match(/Peak megabytes: (\S+)/)![1]) };
  } finally {
    Deno.removeSync(file);
  }
}
