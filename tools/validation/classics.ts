import { fileURLToPath } from "node:url";
import type { Source } from "../../core/data/types.ts";
import { MISSED } from "../bounds.ts";
import type { Cells } from "../measured-page.ts";
import readings from "./classics/readings.json" with { type: "json" };
import type { Notebook } from "./notebook.ts";

/** What a set is known for, and the grade that was given to a headline matching `graded`. */
type Reading = { knownFor: string; graded: string; grade: string };

export async function validate(notebook: Notebook): Promise<void> {
  const folder = Deno.makeTempDirSync(),
    read = (name: string): Source => ({ name, bytes: Deno.readFileSync(`${folder}/${name}`) });
  const explore = (name: string, { knownFor, graded, grade }: Reading) => async (): Promise<Cells> => {
    const { options, inputs } = JSON.parse(Deno.readTextFileSync(`${folder}/${name}.json`));
    const maps = inputs.map((file: string) => ({ ...read(file), name: file.slice(name.length + 1) }));
    const { headline } = await notebook.run("explore", options, read(`${name}.csv`), maps);
    const holds = new RegExp(graded).test(headline) && grade !== "misleading";
    return { "Known for": knownFor, Headline: headline, Grade: holds ? grade : `to grade again, ${MISSED}` };
  };
  try {
    const script = fileURLToPath(new URL("../scripts/export-classics.R", import.meta.url));
    const { success, stderr } = await new Deno.Command("Rscript", { args: [script, folder] }).output();
    if (!success) throw new Error(`The export needs R with spatstat and jsonlite: ${new TextDecoder().decode(stderr)}`);
    const rows = Object.entries<Reading>(readings).map(([name, reading]) => [name, explore(name, reading)]);
    await notebook.table("headlines", "Dataset", Object.fromEntries(rows));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
