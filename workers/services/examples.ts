import examples from "../../examples/examples.json" with { type: "json" };
import type { DataOptions } from "../../core/data/options.ts";
import { addedExamples } from "../../store/datasets.ts";
import type { Store } from "../../store/store.ts";
import { checkFile } from "./uploads.ts";

/** Adds the examples that this store has never had, each under its fixed id. */
export async function addMissingExamples(store: Store): Promise<void> {
  const added = addedExamples(store.database);
  const missing = examples.filter(({ id }) => !added.includes(id)).map(async ({ id, name, description, options }) => {
    const file = await Deno.readFile(new URL(`../../examples/${id}.csv`, import.meta.url));
    const { bytes, ...checked } = await checkFile({ name, bytes: file, options: options as DataOptions }, `${id}.csv`);
    return { dataset: { ...checked, id, description, project: "", owner: null, private: false }, bytes };
  });
  if (missing.length > 0) await store.write("addExamples", await Promise.all(missing));
}
