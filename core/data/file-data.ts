import { InputError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { Random } from "../numeric/random.ts";
import { aboutInput, inputLabel } from "./about-input.ts";
import { isoDate } from "./cells/dates.ts";
import { findCoordinates } from "./columns/find-coordinates.ts";
import { findTimes } from "./columns/find-times.ts";
import { filterRows, groupRows, selectionOf } from "./filter-rows.ts";
import type { DataOptions } from "./options.ts";
import type { Reading } from "./reading.ts";
import { readPattern } from "./space/read-pattern.ts";
import type { DataTable } from "./tables/table.ts";
import type { Clock } from "./time/clock.ts";
import { type MainSeries, readInputSeries, readMainSeries } from "./time/read-series.ts";
import type { Data, DataKind, Events, Pattern, Series } from "./types.ts";

export interface OpenFile {
  name: string;
  table: DataTable;
  options: DataOptions;
  /** The rows to read, where they have been chosen already. */
  rows?: Uint32Array;
}

/** An input as a series that drives the main one, and as a dataset to be analysed by itself. */
export interface OpenInput {
  name: string;
  asSeries: { table: DataTable | InputError; options: DataOptions };
  asDataset: OpenInput["asSeries"];
}

function inputFile(input: OpenInput, index: number, role: "asSeries" | "asDataset"): OpenFile {
  const { table, options } = input[role];
  if (table instanceof InputError) throw aboutInput(table, input.name, index);
  return { name: input.name, table, options };
}

/** A file's rows that pass its filter. */
export function startReading({ table, options, rows }: Omit<OpenFile, "name">, warn: Reading["warn"]): Reading {
  if (rows) return { table, options, rows, warn };
  table.notes.forEach((note) => warn(note));
  return { table, options, rows: filterRows({ table, options, rows: table.rows, warn }), warn };
}

/** What a table has columns for, even where it is not clear which they are. */
export function kindsOf(table: DataTable, options: DataOptions): DataKind[] {
  const finders = { pattern: findCoordinates, events: findTimes };
  return (["pattern", "events"] as const).filter((kind) => {
    try {
      return finders[kind]({ table, options, rows: table.rows, warn() {} }) !== undefined;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  });
}

export function checkCount({ count }: Pattern, minimum = 2): void {
  if (count < minimum) {
    throw new InputError(`Too few points: ${plural(count, "point")} can be used, but at least ${minimum} are needed.`);
  }
}

export function clockFields({ clock, periodEstimated }: MainSeries): Omit<Events, "output" | "inputs"> {
  const { period, unit, dates } = clock;
  return { period, periodEstimated, ...unit && { unit }, ...dates && { origin: isoDate(dates[0]) } };
}

/** Reads each thing when it is first asked for, so that a fault in the times never stops an analysis of the positions. */
export class FileData implements Data {
  readonly name: string;
  readonly warnings: string[] = [];
  readonly #main?: OpenFile;
  readonly #inputs: OpenInput[];
  readonly #seed: number;
  #started?: Reading;
  #pattern?: ReturnType<typeof readPattern>;
  #events?: Events;

  constructor(main: OpenFile | undefined, inputs: OpenInput[], seed: number) {
    this.name = main?.name ?? "";
    this.#main = main;
    this.#inputs = inputs;
    this.#seed = seed;
  }

  readonly #warn = (message: string): void => {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  };

  get #reading(): Reading {
    if (!this.#main) throw new InputError("A dataset is needed, and none was given.", "dataset");
    return this.#started ??= startReading(this.#main, this.#warn);
  }

  kinds(): DataKind[] {
    return this.#main ? kindsOf(this.#main.table, this.#main.options) : [];
  }

  pattern({ needsArea = true, minimum }: { needsArea?: boolean; minimum?: number } = {}): Pattern {
    const { pattern, windowWarning } = this.#pattern ??= readPattern(this.#reading, this.#seed);
    checkCount(pattern, minimum);
    if (needsArea && windowWarning) this.#warn(windowWarning);
    return pattern;
  }

  events(): Events {
    if (this.#events) return this.#events;
    const main = readMainSeries(this.#reading, new Random(this.#seed, "jitter events"), false);
    return this.#events = {
      output: { name: this.name, ...selectionOf(this.#reading.options), ...main.series },
      inputs: this.#inputsOn(main.clock),
      ...clockFields(main),
    };
  }

  inputs(period: [number, number]): Series[] {
    return this.#inputsOn({ period });
  }

  #inputsOn(clock: Clock): Series[] {
    return this.#inputs.map((input, i) => {
      const file = inputFile(input, i, "asSeries");
      try {
        const reading = startReading(file, (message) => this.#warn(`${inputLabel(input.name, i)}: ${message}`));
        const series = readInputSeries(reading, clock, new Random(this.#seed, "jitter input", i));
        return { name: input.name, ...selectionOf(file.options), ...series };
      } catch (error) {
        throw aboutInput(error, input.name, i);
      }
    });
  }

  #groupRows(column: string): [string, number[]][] {
    return groupRows(this.#reading, this.#reading.table.column(column, "column"));
  }

  groups(column: string): Data[] {
    return this.#groupRows(column).map(([name, rows]) =>
      new FileData({ ...this.#main!, name, rows: Uint32Array.from(rows) }, this.#inputs, this.#seed)
    );
  }

  files(): Data[] {
    const inputs = this.#inputs.map((input, i) => inputFile(input, i, "asDataset"));
    return [...this.#main ? [this.#main] : [], ...inputs].map((file) => new FileData(file, [], this.#seed));
  }

  valuesOf(column: string): string[] {
    return this.#groupRows(column).map(([value]) => value);
  }
}
