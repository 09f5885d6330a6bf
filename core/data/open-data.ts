import { InputError } from "../errors.ts";
import { plural } from "../format.ts";
import { FileData, type OpenFile } from "./file-data.ts";
import type { DataOptions } from "./options.ts";
import { aboutInput } from "./about-input.ts";
import { readTable } from "./tables/read-table.ts";
import type { Data, Source } from "./types.ts";

export interface Files {
  data?: Source;
  inputs?: Source[];
}

/** The options that describe a study rather than a file, and so hold for every dataset of a job. */
const SHARED = ["window", "period", "timeUnit", "coordinates", "lengthUnit", "duplicates", "outside"];

/** Later layers win, option by option. */
function layered(...layers: (DataOptions | undefined)[]): DataOptions {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== undefined),
  );
}

/** Opens a job's files. `overrides` win over the options saved with the main file; `seed` drives any jitter. */
export async function openData({ data, inputs = [] }: Files, overrides: DataOptions, seed: number): Promise<Data> {
  const options = layered(data?.options, overrides), { inputOptions = [] } = options;
  if ((overrides.inputOptions?.length ?? 0) > inputs.length) {
    throw new InputError(
      `inputOptions has ${plural(inputOptions.length, "entry", "entries")}, but the job has ${
        plural(inputs.length, "input")
      }.`,
      "inputOptions",
    );
  }
  const main: OpenFile | undefined = data && { name: data.name, options, table: await readTable(data.bytes, options) };
  const shared = Object.fromEntries(Object.entries(overrides).filter(([key]) => SHARED.includes(key)));
  const opened = [];
  for (const [i, { name, bytes, options: saved }] of inputs.entries()) {
    // A saved `outside` is about the input's own period, not the job's.
    const own = layered({ ...saved, outside: undefined }, inputOptions[i]);
    const table = await readTable(bytes, own).catch((error) => {
      throw aboutInput(error, name, i);
    });
    opened.push({ name, table, options: own, optionsAsDataset: layered(saved, shared, inputOptions[i]) });
  }
  return new FileData(main, opened, seed);
}
