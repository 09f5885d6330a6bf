// Regenerates the measured tables and figures of docs/validation: deno task validate [PART]...
import { createEngine } from "../../workers/engine/create-engine.ts";
import { Notebook } from "./notebook.ts";

const PARTS = ["patterns", "clusters", "potentials", "events", "workflows"];

const unknown = Deno.args.find((part) => !PARTS.includes(part));
if (unknown) {
  console.error(`There is no part named "${unknown}". The parts are ${PARTS.join(", ")}.`);
  Deno.exit(2);
}

const engine = await createEngine({ workers: navigator.hardwareConcurrency });
try {
  for (const part of Deno.args.length > 0 ? Deno.args : PARTS) {
    const { validate }: { validate(notebook: Notebook): Promise<void> } = await import(`./${part}.ts`);
    const notebook = new Notebook(part, engine);
    await validate(notebook);
    await new Deno.Command(Deno.execPath(), { args: ["fmt", "--quiet", `docs/validation/${part}.md`] }).output();
  }
} finally {
  await engine.close();
}
