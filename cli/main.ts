import { parseArgs } from "node:util";
import { runAnalysis } from "../core/analyses/run-analysis.ts";
import { InputError } from "../core/errors.ts";

/** Runs a command line, and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  const options = {
    params: { type: "string" },
    input: { type: "string", multiple: true },
    json: { type: "boolean" },
  } as const;
  const { values, positionals: [, analysis, file] } = parseArgs({ args, options, allowPositionals: true });
  const read = (name: string) => ({ name, bytes: Deno.readFileSync(name) });
  try {
    const params = JSON.parse(values.params ?? "{}");
    const data = file ? read(file) : undefined;
    console.log(JSON.stringify(await runAnalysis({ analysis, params, data, inputs: values.input?.map(read) })));
    return 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    return 2;
  }
}
