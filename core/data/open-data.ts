import { InputError } from "../errors.ts";
import { shapeOfOption } from "../geometry/window-option.ts";
import type { DataOptions } from "./options.ts";
import type { Data, Series, Source } from "./types.ts";

export interface Files {
  data?: Source;
  inputs?: Source[];
}

function readColumns(source: Source): Record<string, number[]> {
  const [header, ...rows] = new TextDecoder().decode(source.bytes).trim().split(/\r?\n/).map((line) => line.split(","));
  return Object.fromEntries(header.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}

function readSeries(source: Source): Series {
  const { time, value } = readColumns(source);
  return { name: source.name, times: Float64Array.from(time), values: value && Float64Array.from(value) };
}

/** Opens a job's files. `overrides` win over the options saved with the main file; `seed` drives any jitter. */
// deno-lint-ignore require-await
export async function openData({ data, inputs = [] }: Files, overrides: DataOptions, _seed: number): Promise<Data> {
  const options = { ...data?.options, ...overrides };
  const refuse = (): never => {
    throw new InputError("Only plain CSV with a stated window or period can be read.");
  };
  return {
    name: data?.name ?? "",
    warnings: [],
    kinds: () => "x" in readColumns(data!) ? ["pattern"] : ["events"],
    pattern() {
      const table = readColumns(data!), axes = [table.x, table.y, table.z].filter(Boolean);
      const coordinates = Float64Array.from(table.x.flatMap((_, i) => axes.map((axis) => axis[i])));
      const window = shapeOfOption(options.window ?? refuse());
      return { coordinates, dimension: axes.length, count: table.x.length, window, windowEstimated: false };
    },
    events: () => ({
      output: readSeries(data!),
      inputs: inputs.map(readSeries),
      period: (options.period ?? refuse()) as [number, number],
      periodEstimated: false,
    }),
    inputs: () => inputs.map(readSeries),
    groups: refuse,
    files: refuse,
    valuesOf: refuse,
  };
}
