import { InputError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { FileData, type OpenFile, type OpenInput } from "./file-data.ts";
import type { DataOptions } from "./options.ts";
import { readTable } from "./formats/read-file.ts";
import type { DataTable } from "./tables/table.ts";
import type { Data, Source } from "./types.ts";

export interface Files {
  data?: Source;
  inputs?: Source[];
}

/** The options that decide how bytes become a table. */
const TABLE_OPTIONS = ["encoding", "delimiter", "headerLine", "sheet"] as const;

/** Later layers win, option by option. */
function layered(...layers: (DataOptions | undefined)[]): DataOptions {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== undefined),
  );
}

/**
 * An input serves either as a series that drives the main one, with options of its own, or as one more dataset, which
 * the job's overrides treat like the main file. A fault in one reading waits until that reading is asked for.
 */
async function openInput(
  { name, bytes, options: saved }: Source,
  overrides: DataOptions,
  own?: DataOptions,
): Promise<OpenInput> {
  const read = (options: DataOptions): Promise<DataTable | InputError> =>
    readTable(bytes, options).catch((error) => error instanceof InputError ? error : Promise.reject(error));
  // A saved `outside` is about the input's own period, not the job's.
  const asSeries = layered({ ...saved, outside: undefined }, own), asDataset = layered(saved, overrides, own);
  const table = await read(asSeries), isSame = TABLE_OPTIONS.every((key) => asSeries[key] === asDataset[key]);
  return {
    name,
    asSeries: { table, options: asSeries },
    asDataset: { table: isSame ? table : await read(asDataset), options: asDataset },
  };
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
  const opened: OpenInput[] = [];
  for (const [i, input] of inputs.entries()) opened.push(await openInput(input, overrides, inputOptions[i]));
  return new FileData(main, opened, seed);
}
