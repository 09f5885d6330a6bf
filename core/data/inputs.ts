import { InputError } from "../errors.ts";
import { listWords } from "../text/format.ts";
import { quote } from "../text/quote.ts";
import { findCoordinates } from "./columns/find-coordinates.ts";
import { findTimes } from "./columns/find-times.ts";
import type { DataOptions, InputRole } from "./options.ts";
import type { DataTable } from "./tables/table.ts";
import type { DataKind } from "./types.ts";

export interface OpenFile {
  name: string;
  table: DataTable;
  options: DataOptions;
  /** The rows to read, where they have been chosen already. */
  rows?: Uint32Array;
}

/** An input under its own options alone, as a series or a map is read, and under the job's, as a further dataset is. */
export interface OpenInput {
  name: string;
  /** Among all the job's inputs. */
  index: number;
  /** Where it is stated, or has been settled. */
  role?: InputRole;
  alone: { table: DataTable | InputError; options: DataOptions };
  asDataset: OpenInput["alone"];
}

const ROLE_WORDS: Record<InputRole, string> = { series: "a series", map: "a map", dataset: "a further dataset" };

export function inputLabel({ name, index }: OpenInput): string {
  return `Input ${index + 1} (${quote(name.split(/[/\\]/).at(-1)!)})`;
}

/** An error in reading an input, made to name the input and its own option. */
export function aboutInput(error: unknown, input: OpenInput): unknown {
  if (!(error instanceof InputError)) return error;
  const message = `${inputLabel(input)}: ${error.message}`;
  if (!error.field || error.field === "period") return new InputError(message, error.field ?? "inputs");
  return new InputError(
    `${message} An input's options go in inputOptions.`,
    `inputOptions.${input.index}.${error.field}`,
  );
}

export function inputFile(input: OpenInput, reading: "alone" | "asDataset"): OpenFile {
  const { table, options } = input[reading];
  if (table instanceof InputError) throw aboutInput(table, input);
  return { name: input.name, table, options };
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

function suits(role: InputRole, { alone: { table, options } }: OpenInput, main?: OpenFile): boolean {
  if (table instanceof InputError) return false;
  if (role !== "series") return role === "dataset" || kindsOf(table, options).includes("pattern");
  return [{ table, options }, ...main ? [main] : []].every((file) =>
    kindsOf(file.table, file.options).includes("events")
  );
}

/** The stated role, or the first of those accepted that suits the file. Where none does, reading it will say why. */
export function findRole(input: OpenInput, accepted: readonly InputRole[], main?: OpenFile): InputRole {
  const { role, index } = input;
  if (!role) return accepted.length > 1 && accepted.find((role) => suits(role, input, main)) || accepted[0];
  if (accepted.includes(role)) return role;
  const choices = listWords(accepted.map((role) => ROLE_WORDS[role]), "or");
  throw new InputError(
    `${inputLabel(input)} is given as ${ROLE_WORDS[role]}, but here an input can only be ${choices}.`,
    `inputOptions.${index}.role`,
  );
}
