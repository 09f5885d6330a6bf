import { checkpoint } from "../checkpoint.ts";
import { InputError } from "../errors.ts";
import type { FileRecord } from "../results/result.ts";
import type { Section } from "../results/section.ts";
import { plural } from "../text/format.ts";
import { quote } from "../text/quote.ts";
import { cached, cachedWithWarnings } from "./cached.ts";
import { findSubjects } from "./columns/find-attributes.ts";
import { MAX_TYPES, requireColumn } from "./columns/read-attributes.ts";
import { readLabels } from "./columns/read-labels.ts";
import { readNumbers } from "./columns/read-numbers.ts";
import {
  eventsRecord,
  groupsRecord,
  joinRecords,
  patternRecord,
  type ReadingRecord,
  rowsRecord,
  seriesRecord,
} from "./file-record.ts";
import { startReading } from "./filter-rows.ts";
import { groupRows, groupValues } from "./group-rows.ts";
import {
  type EmptyFile,
  findRole,
  furtherDataset,
  kindsOf,
  type OpenFile,
  type OpenInput,
  readInputMap,
  seriesInput,
} from "./inputs.ts";
import type { InputRole } from "./options.ts";
import { readDatedPattern, withinPeriod, withinWindow } from "./places-and-times.ts";
import {
  dropMissing,
  namedColumns,
  type Reading,
  type ReadingOffer,
  type Warn,
  warnInto,
  withColumn,
} from "./reading.ts";
import { type PatternReading, readPattern } from "./space/read-pattern.ts";
import { readEvents, readInputs } from "./time/read-events.ts";
import type {
  Data,
  DataKind,
  DatedPattern,
  Events,
  GroupOptions,
  InputMap,
  MarkedPattern,
  Pattern,
  PatternNeeds,
  Series,
  TimeInterval,
  TypedEvents,
  TypedPattern,
} from "./types.ts";

export function checkCount({ count }: Pattern, minimum = 2): void {
  if (count < minimum) {
    throw new InputError(`Too few points: ${plural(count, "point")} can be used, but at least ${minimum} are needed.`);
  }
}

/** The rows that have a type or a mark, with its column named. */
function rowsWith(reading: Reading, attribute: "type" | "mark", kind: DataKind): Reading {
  const { table, options } = reading;
  if (Array.isArray(options.columns)) {
    throw new InputError(`To have ${attribute}s, name the columns by their roles: x, y and ${attribute}.`, "columns");
  }
  const name = requireColumn(reading, attribute, kind), column = table.column(name, `columns.${attribute}`);
  const named = { ...reading, options: { ...options, ...withColumn(options, attribute, name) } };
  // What is wrong with the column as a whole is said when it is read.
  const values = attribute === "mark"
    ? table.kind(column) === "number" && readNumbers(reading, column)
    : Float64Array.from(readLabels(reading, column, MAX_TYPES)?.codes ?? [], (code) => code < 0 ? NaN : code);
  return values ? { ...named, rows: dropMissing(reading, [values], `${attribute} in ${quote(name)}`).rows } : named;
}

/** Reads each thing when it is first asked for, so that a fault in the times never stops an analysis of the positions. */
export class FileData implements Data {
  readonly name: string;
  readonly warnings: string[] = [];
  readonly notes: string[] = [];
  readonly offers: ReadingOffer[] = [];
  readonly #main?: OpenFile | EmptyFile;
  readonly #inputs: OpenInput[];
  readonly #seed: number;
  #roleOf: (input: OpenInput) => InputRole;
  #figures: Section = {};
  #record: ReadingRecord = {};
  readonly #inputRecords = new Map<number, ReadingRecord>();
  /** The parts that were last handed out. Those that are not groups of a `column` are whole files. */
  #parts?: { all: FileData[]; column?: string };

  constructor(
    main: OpenFile | EmptyFile | undefined,
    inputs: OpenInput[],
    accepted: readonly InputRole[],
    seed: number,
  ) {
    this.name = main?.name ?? "";
    this.#main = main;
    this.#inputs = inputs;
    this.#seed = seed;
    this.#roleOf = this.#roleFinder(accepted);
  }

  readonly #warn = warnInto(this);

  figures(): Section {
    return this.#figures;
  }

  #addRecord(record: ReadingRecord): void {
    this.#record = joinRecords(this.#record, record);
  }

  records(): FileRecord[] {
    const { all = [], column } = this.#parts ?? {},
      ofParts = all.map((part) => part.records()[0]),
      ofFiles = column ? [] : ofParts;
    const main = this.#main &&
      { name: this.name, ...this.#record, ...column ? groupsRecord(ofParts, column) : ofFiles.shift() };
    const inputs = this.#inputs.map((input) => {
      const asSeries = [this, ...all].map((data) => data.#inputRecords.get(input.index)).find(Boolean);
      return { name: input.name, ...this.#roleOf(input) === "dataset" ? ofFiles.shift() : asSeries };
    });
    return main ? [main, ...inputs] : inputs;
  }

  get #file(): OpenFile | undefined {
    return this.#main && "table" in this.#main ? this.#main : undefined;
  }

  get #reading(): Reading {
    const main = this.#main;
    if (!main) throw new InputError("A dataset is needed, and none was given.", "dataset");
    if ("fault" in main) throw main.fault;
    return cached(this, "reading", () => {
      const reading = startReading(main, this.#warn);
      this.#addRecord(rowsRecord(reading));
      return reading;
    });
  }

  kinds(): DataKind[] {
    return this.#file ? kindsOf(this.#file.table, this.#file.options) : [];
  }

  #roleFinder(accepted: readonly InputRole[], groupedBy?: string): (input: OpenInput) => InputRole {
    const found = new Map<OpenInput, InputRole>();
    return (input) => found.getOrInsertComputed(input, () => findRole(input, accepted, this.#file, groupedBy));
  }

  roles(): InputRole[] {
    return this.#inputs.map(this.#roleOf);
  }

  accept(roles: readonly InputRole[], groupedBy?: string): void {
    this.#roleOf = this.#roleFinder(roles, groupedBy);
  }

  /** The inputs that have one of these roles, and keep it from now on. */
  #inputsAs(...wanted: InputRole[]): OpenInput[] {
    return this.#inputs.map((input) => ({ ...input, role: this.#roleOf(input) })).filter(({ role }) =>
      wanted.includes(role)
    );
  }

  #takePattern<Points extends Pattern>(key: string, needs: PatternNeeds, read: () => PatternReading): Points {
    const { pattern, windowWarnings, merger } = cached(this, key, () => {
      const taken = read();
      this.#addRecord(patternRecord(taken, this.#reading.options));
      return taken;
    });
    const { needsArea = true, minimum } = needs;
    checkCount(pattern, minimum);
    for (const warning of needsArea ? windowWarnings : []) {
      this.#warn(warning, undefined, [{ title: "Give the true window", ask: "window" }]);
    }
    if (merger) this.#figures = merger.section;
    return pattern as Points;
  }

  pattern(needs: PatternNeeds = {}): Pattern {
    return this.#takePattern("pattern", needs, () => readPattern(withinPeriod(this.#reading), this.#seed));
  }

  #patternWith<Points extends Pattern>(attribute: "type" | "mark", needs: PatternNeeds): Points {
    const read = () => readPattern(rowsWith(withinPeriod(this.#reading), attribute, "pattern"), this.#seed);
    return this.#takePattern(attribute, needs, read);
  }

  typedPattern(needs: PatternNeeds = {}): TypedPattern {
    return this.#patternWith("type", needs);
  }

  markedPattern(needs: PatternNeeds = {}): MarkedPattern {
    return this.#patternWith("mark", needs);
  }

  datedPattern(needs: PatternNeeds = {}): DatedPattern {
    return this.#takePattern("dated", needs, () => readDatedPattern(this.#reading, this.#seed));
  }

  maps(over?: Pattern): InputMap[] {
    return this.#inputsAs("map").map((input) => {
      const pattern = over ?? this.pattern({ needsArea: false, minimum: 0 });
      const read = (warn: Warn) => readInputMap(input, pattern, warn);
      return cachedWithWarnings(pattern.window, `map ${input.index}`, this.#warn, read);
    });
  }

  #readEvents(reading: Reading, isByType: boolean): Events {
    const inputs = this.#inputsAs("series").map((input) => seriesInput(input, this.#warn, reading));
    const { events, timeColumns, inputColumns } = readEvents(this.name, reading, inputs, this.#seed, { isByType });
    this.#addRecord(eventsRecord(events, reading.options, timeColumns));
    inputs.forEach(({ index, reading }, i) =>
      this.#inputRecords.set(index, {
        ...rowsRecord(reading),
        ...seriesRecord(events.inputs[i], reading.options, inputColumns[i]),
      })
    );
    return events;
  }

  events(): Events {
    return cached(this, "events", () => this.#readEvents(withinWindow(this.#reading), false));
  }

  typedEvents(): TypedEvents {
    const read = () => this.#readEvents(rowsWith(withinWindow(this.#reading), "type", "events"), true);
    return cached(this, "typed events", read) as TypedEvents;
  }

  inputs(period: TimeInterval): Series[] {
    return readInputs(this.#inputsAs("series").map((input) => seriesInput(input, this.#warn)), period, this.#seed);
  }

  /** A part of the job's data, which shares its series and maps. */
  #partsOf(files: (OpenFile | EmptyFile)[], column?: string): Data[] {
    const shared = this.#inputsAs("series", "map");
    const all = files.map((file) => {
      checkpoint();
      return new FileData(file, shared, ["series", "map"], this.#seed);
    });
    this.#parts = { all, column };
    return all;
  }

  groups(column: string, options: GroupOptions = {}): Data[] {
    const reading = this.#reading, { table } = reading;
    return this.#partsOf(
      groupRows(reading, table.column(column, "column"), options).map(([name, choice]) => (
        { ...this.#file!, name, choice }
      )),
      column,
    );
  }

  files(): Data[] {
    const files = [...this.#main ? [this.#main] : [], ...this.#inputsAs("dataset").map(furtherDataset)];
    const all = files.map(({ name }) => name);
    return this.#partsOf(
      files.map((file) => files.length > 1 ? { ...file, fileNames: { own: file.name, all } } : file),
    );
  }

  valuesOf(column: string): string[] {
    return groupValues(this.#reading, this.#reading.table.column(column, "column"));
  }

  subjectColumn(): string | undefined {
    return this.#file && findSubjects(this.#file.table)?.name;
  }

  hasTrials(): boolean {
    return typeof namedColumns(this.#file?.options ?? {}).trial === "string";
  }
}
