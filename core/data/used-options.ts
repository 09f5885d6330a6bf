import type { DataOptions, InputRole } from "./options.ts";

/** Options that say all about how a job's files are read, whatever is saved with them. */
export type ExactOptions = DataOptions & { exactOptions?: boolean };

type Saved = { options?: DataOptions };

/** Later layers win, option by option. */
export function layerOptions(...layers: (DataOptions | undefined)[]): DataOptions {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== undefined),
  );
}

/** A further dataset takes the job's overrides as the main file does. A series or a map has only options of its own. */
export function optionsOfInput(
  role: InputRole,
  saved?: DataOptions,
  overrides?: DataOptions,
  own?: DataOptions,
): DataOptions {
  // A saved `outside` is about the input's own period, not the job's.
  const layers = role === "dataset" ? [saved, overrides] : [{ ...saved, outside: undefined }];
  const { inputOptions: _, ...options } = layerOptions(...layers, own);
  return options;
}

/** The options under which each of a job's files is read, given those saved with it and the roles of the inputs. */
export function usedOptions(
  { data, inputs = [] }: { data?: Saved; inputs?: Saved[] },
  overrides: DataOptions,
  roles: readonly InputRole[],
): ExactOptions {
  const { inputOptions: own = [], ...main } = layerOptions(data?.options, overrides);
  if (inputs.length === 0) return data ? { ...main, exactOptions: true } : {};
  const inputOptions = roles.map((role, i) => ({
    ...optionsOfInput(role, inputs[i].options, overrides, own[i]),
    role,
  }));
  return { ...main, inputOptions, exactOptions: true };
}

/** Those of one file: position 0 is the main file, and inputs count from 1. */
export function optionsOfFile({ inputOptions, exactOptions: _, ...main }: ExactOptions, position: number): DataOptions {
  return position === 0 ? main : inputOptions![position - 1];
}
