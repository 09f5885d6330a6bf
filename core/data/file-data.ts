import { InputError } from "../errors.ts";
import { plural } from "../text/format.ts";
import { Random } from "../numeric/random.ts";
import { isoDate } from "./cells/dates.ts";
import { filterRows, groupRows, selectionOf } from "./filter-rows.ts";
import { aboutInput, findRole, inputFile, inputLabel, kindsOf, type OpenFile, type OpenInput } from "./inputs.ts";
import type { InputRole } from "./options.ts";
import type { Reading } from "./reading.ts";
import { readPattern } from "./space/read-pattern.ts";
import type { Clock } from "./time/clock.ts";
import { type MainSeries, readInputSeries, readMainSeries } from "./time/read-series.ts";
import type { Data, DataKind, Events, Pattern, Series } from "./types.ts";

/** A file's rows that pass its filter. */
export function startReading({ table, options, rows }: Omit<OpenFile, "name">, warn: Reading["warn"]): Reading {
  if (rows) return { table, options, rows, warn };
  table.notes.forEach((note) => warn(note));
  return { table, options, rows: filterRows({ table, options, rows: table.rows, warn }), warn };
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
  readonly #main?: OpenFile;
  readonly #inputs: OpenInput[];
  readonly #accepted: readonly InputRole[];
  readonly #seed: number;
  #roles?: InputRole[];
  #started?: Reading;
  #pattern?: ReturnType<typeof readPattern>;
  #events?: Events;

  constructor(
    main: OpenFile | undefined,
    inputs: OpenInput[],
    accepted: readonly InputRole[],
    seed: number,
    readonly warnings: string[] = [],
  ) {
    this.name = main?.name ?? "";
    this.#main = main;
    this.#inputs = inputs;
    this.#accepted = accepted;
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

  roles(): InputRole[] {
    return this.#roles ??= this.#inputs.map((input) => findRole(input, this.#accepted, this.#main));
  }

  accepting(roles: readonly InputRole[]): Data {
    return new FileData(this.#main, this.#inputs, roles, this.#seed, this.warnings);
  }

  /** The inputs that have one of these roles, and keep it from now on. */
  #inputsAs(...wanted: InputRole[]): OpenInput[] {
    return this.#inputs.map((input, i) => ({ ...input, role: this.roles()[i] })).filter(({ role }) =>
      wanted.includes(role)
    );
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
    return this.#inputsAs("series").map((input) => {
      const file = inputFile(input, "alone");
      try {
        const reading = startReading(file, (message) => this.#warn(`${inputLabel(input)}: ${message}`));
        const series = readInputSeries(reading, clock, new Random(this.#seed, "jitter input", input.index));
        return { name: input.name, ...selectionOf(file.options), ...series };
      } catch (error) {
        throw aboutInput(error, input);
      }
    });
  }

  #groupRows(column: string): [string, number[]][] {
    return groupRows(this.#reading, this.#reading.table.column(column, "column"));
  }

  groups(column: string): Data[] {
    const shared = this.#inputsAs("series", "map");
    return this.#groupRows(column).map(([name, rows]) =>
      new FileData({ ...this.#main!, name, rows: Uint32Array.from(rows) }, shared, this.#accepted, this.#seed)
    );
  }

  files(): Data[] {
    const further = this.#inputsAs("dataset").map((input) => inputFile(input, "asDataset"));
    const shared = this.#inputsAs("series", "map");
    return [...this.#main ? [this.#main] : [], ...further].map((file) =>
      new FileData(file, shared, this.#accepted, this.#seed)
    );
  }

  valuesOf(column: string): string[] {
    return this.#groupRows(column).map(([value]) => value);
  }
}
