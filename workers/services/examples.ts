import examples from "../../examples/examples.json" with { type: "json" };
import type { DataOptions } from "../../core/data/options.ts";
import { addedExamples } from "../../store/datasets.ts";
import type { Store } from "../../store/store.ts";
import { checkFile } from "./uploads.ts";

/** Adds the examples that this store has never had, each under its fixed id. */
export async function addMissingExamples(store: Store): Promise<void> {
  const added = addedExamples(store.database);
  const missing = examples.filter(({ id }) => !added.includes(id)).map(async (example) => {
    const { id, name, description, options, extension = "csv" } = example, fileName = `${id}.${extension}`;
    const file = await Deno.readFile(new URL(`../../examples/${fileName}`, import.meta.url));
    const { bytes, ...checked } = await checkFile({ name, bytes: file, options: options as DataOptions }, fileName);
    return { dataset: { ...checked, id, description, project: "", owner: null, private: false }, bytes };
  });
  if (missing.length > 0) await store.write("addExamples", await Promise.all(missing));
}
