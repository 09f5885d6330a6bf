import { InputError, NoRowsError, unlessInputError } from "../errors.ts";
import { listWords } from "../text/format.ts";
import { quote } from "../text/quote.ts";
import { cachedWithWarnings } from "./cached.ts";
import { findCoordinates } from "./columns/find-coordinates.ts";
import { findTimes } from "./columns/find-times.ts";
import { startReading } from "./filter-rows.ts";
import type { FileContents } from "./formats/format.ts";
import type { DataOptions, InputRole } from "./options.ts";
import { withinWindow } from "./places-and-times.ts";
import { namedColumns, type Reading, type Warn } from "./reading.ts";
import { placeMap, placesAsMap } from "./space/read-map.ts";
import type { DataTable } from "./tables/table.ts";
import type { SeriesInput } from "./time/read-events.ts";
import type { DataKind, InputMap, Pattern } from "./types.ts";

export interface OpenFile extends Pick<Reading, "table" | "options" | "choice" | "fileNames"> {
  name: string;
}

/** A further dataset that has no rows. It fails when it is read, so that the others go on. */
export interface EmptyFile {
  name: string;
  fault: NoRowsError;
}

/** An input under its own options alone, as a series or a map is read, and under the job's, as a further dataset is. */
export interface OpenInput {
  name: string;
  /** Among all the job's inputs. */
  index: number;
  /** Where it is stated, or has been settled. */
  role?: InputRole;
  /** Whether the job gives it options of its own. */
  hasOwnOptions: boolean;
  alone: { contents: FileContents | InputError; options: DataOptions };
  asDataset: OpenInput["alone"];
}

const ROLE_WORDS: Record<InputRole, string> = { series: "a series", map: "a map", dataset: "a further dataset" };

function inputLabel({ name, index }: OpenInput): string {
  return `Input ${index + 1} (${quote(name.split(/[/\\]/).at(-1)!)})`;
}

/** An error in reading an input, made to name the input and its own option. */
function aboutInput(error: unknown, input: OpenInput): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${inputLabel(input)}: ${error.message}`;
  if (!error.field || error.field === "period") return new InputError(message, error.field ?? "inputs");
  return new InputError(
    `${message} An input's options go in inputOptions.`,
    `inputOptions.${input.index}.${error.field}`,
  );
}

function inputFile(input: OpenInput, reading: "alone" | "asDataset"): OpenFile {
  const { contents, options } = input[reading];
  if (contents instanceof InputError) throw aboutInput(contents, input);
  if (contents.kind === "table") return { name: input.name, table: contents.table, options };
  throw new InputError(`${inputLabel(input)} is a map (${contents.format}), but a table is needed here.`, "inputs");
}

export function furtherDataset(input: OpenInput): OpenFile | EmptyFile {
  const { name, asDataset: { contents } } = input;
  return contents instanceof NoRowsError ? { name, fault: contents } : inputFile(input, "asDataset");
}

/** Runs a step, and makes its errors name the input. */
function naming<Value>(input: OpenInput, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    throw aboutInput(error, input);
  }
}

function warnOf(input: OpenInput, warn: Warn): Warn {
  return (message, weight) => warn(`${inputLabel(input)}: ${message}`, weight);
}

/** An input series. Unless it says otherwise, it keeps the main file's time zone and its column of trials. */
export function seriesInput(input: OpenInput, jobWarn: Warn, main?: Reading): SeriesInput {
  const file = inputFile(input, "alone"), { table, options: own } = file, warn = warnOf(input, jobWarn);
  const trial = main && namedColumns(main.options).trial, named = namedColumns(own);
  const sharesTrials = trial && named.trial === undefined && unlessInputError(() => table.column(trial, ""));
  const options = { timeZone: main?.options.timeZone, ...own, ...sharesTrials && { columns: { ...named, trial } } };
  const key = JSON.stringify([options.timeZone, options.columns]);
  const start = (warn: Warn): Reading => {
    const reading = startReading({ table, options }, warn);
    return { ...withinWindow({ ...reading, options: { outside: "drop", ...options } }), options };
  };
  const started = naming(input, () => cachedWithWarnings(input.alone, key, warn, start));
  return {
    name: input.name,
    label: inputLabel(input),
    index: input.index,
    reading: { ...started, warn },
    borrowsZone: options.timeZone !== own.timeZone,
    naming: (step) => naming(input, step),
  };
}

export function readInputMap(input: OpenInput, pattern: Pattern, jobWarn: Warn): InputMap {
  const { contents, options } = input.alone, warn = warnOf(input, jobWarn);
  return naming(input, () => {
    if (contents instanceof InputError) throw contents;
    const file = contents.kind === "table"
      ? placesAsMap(startReading({ table: contents.table, options }, warn), pattern)
      : { ...contents, crs: options.crs ?? contents.crs };
    return { name: input.name, ...placeMap(file, pattern, warn) };
  });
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

function suits(role: InputRole, input: OpenInput, main?: OpenFile, groupedBy?: string): boolean {
  const { contents, options } = input.alone;
  if (contents instanceof InputError) return role === "dataset";
  if (contents.kind !== "table") return role === "map";
  const { table } = contents;
  if (role !== "series") return role === "dataset" || kindsOf(table, options).includes("pattern");
  const isLikeMain = groupedBy !== undefined && !input.hasOwnOptions &&
    unlessInputError(() => table.column(groupedBy, ""));
  return !isLikeMain &&
    [{ table, options }, ...main ? [main] : []].every((file) => kindsOf(file.table, file.options).includes("events"));
}

/** The stated role, or the first of those accepted that suits the file. Where none does, reading it will say why. */
export function findRole(
  input: OpenInput,
  accepted: readonly InputRole[],
  main?: OpenFile,
  groupedBy?: string,
): InputRole {
  const { role, index } = input;
  if (!role) return accepted.length > 1 && accepted.find((role) => suits(role, input, main, groupedBy)) || accepted[0];
  if (accepted.includes(role)) return role;
  const choices = listWords(accepted.map((role) => ROLE_WORDS[role]), "or");
  throw new InputError(
    `${inputLabel(input)} is given as ${ROLE_WORDS[role]}, but here an input can only be ${choices}.`,
    `inputOptions.${index}.role`,
  );
}
