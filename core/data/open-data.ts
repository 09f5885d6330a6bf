import { InputError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { FileData } from "./file-data.ts";
import type { OpenFile, OpenInput } from "./inputs.ts";
import type { DataOptions, InputRole } from "./options.ts";
import type { FileContents } from "./formats/format.ts";
import { loadGeometryTools, readContents, readTable } from "./formats/read-file.ts";
import type { Data, Source } from "./types.ts";
import { layerOptions, optionsOfInput } from "./used-options.ts";

export interface Files {
  data?: Source;
  inputs?: Source[];
}

/** The options that decide how bytes become a table. */
const TABLE_OPTIONS = ["encoding", "delimiter", "headerLine", "sheet"] as const;

/**
 * An input serves either as a series or a map, with options of its own, or as one more dataset, which
 * the job's overrides treat like the main file. A fault in one reading waits until that reading is asked for.
 */
async function openInput(
  { name, bytes, options: saved }: Source,
  overrides: DataOptions,
  { role, ...own }: DataOptions & { role?: InputRole } = {},
): Promise<Omit<OpenInput, "index">> {
  const read = (options: DataOptions): Promise<FileContents | InputError> =>
    readContents(bytes, options).catch((error) => error instanceof InputError ? error : Promise.reject(error));
  const alone = optionsOfInput("series", saved, overrides, own),
    asDataset = optionsOfInput("dataset", saved, overrides, own);
  await loadGeometryTools(asDataset);
  const contents = await read(alone), isSame = TABLE_OPTIONS.every((key) => alone[key] === asDataset[key]);
  return {
    name,
    role,
    hasOwnOptions: Object.keys(own).length > 0,
    alone: { contents, options: alone },
    asDataset: { contents: isSame ? contents : await read(asDataset), options: asDataset },
  };
}

/**
 * Opens a job's files. `overrides` win over the options saved with the main file, `seed` drives any jitter, and `roles`
 * are what the inputs may serve as.
 */
export async function openData(
  { data, inputs = [] }: Files,
  overrides: DataOptions,
  seed: number,
  roles: readonly InputRole[] = ["series", "map"],
): Promise<Data> {
  const options = layerOptions(data?.options, overrides), { inputOptions = [] } = options;
  if ((overrides.inputOptions?.length ?? 0) > inputs.length) {
    throw new InputError(
      `inputOptions has ${plural(inputOptions.length, "entry", "entries")}, but the job has ` +
        `${plural(inputs.length, "input")}.`,
      "inputOptions",
    );
  }
  const main: OpenFile | undefined = data && { name: data.name, options, table: await readTable(data.bytes, options) };
  const opened: Omit<OpenInput, "index">[] = [];
  for (const [i, input] of inputs.entries()) opened.push(await openInput(input, overrides, inputOptions[i]));
  return new FileData(main, opened.map((input, index) => ({ ...input, index })), roles, seed);
}
