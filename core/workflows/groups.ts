import type { Data, GroupOptions } from "../data/types.ts";
import { InputError, NoRowsError } from "../errors.ts";
import type { Section } from "../results/section.ts";
import { formatNumber, listWords, plural } from "../text/format.ts";
import { quote } from "../text/quote.ts";

/** A part of the data, and what to call it. */
export interface Group {
  name: string;
  data: Data;
  /** What it was cut from. */
  whole?: Group;
  /** Set on the job's own data, whose warnings the result has already. */
  isJob?: boolean;
}

const MAX_GROUPS = 2000;
const MAX_NAMED = 4;
const MAX_WARNINGS = 12;

/** Tells apart names that repeat: "cells.csv", "cells.csv (2)". */
export function distinctNames<Named extends { name: string }>(items: Named[]): Named[] {
  const taken = new Set<string>();
  return items.map((item) => {
    let name = item.name;
    for (let copy = 2; taken.has(name); copy++) name = `${item.name} (${copy})`;
    taken.add(name);
    return { ...item, name };
  });
}

/** The main file and each input. */
export function fileGroups(data: Data): Group[] {
  return distinctNames(data.files().map((file) => ({ name: file.name, data: file })));
}

/** `subject` starts the refusal: "The column … has". */
export function checkGroupCount(count: number, subject: string, field?: string): void {
  if (count <= MAX_GROUPS) return;
  throw new InputError(
    `${subject} ${formatNumber(count)} different values, but the limit is ${formatNumber(MAX_GROUPS)} groups. Choose ` +
      "the column that names each image, plot or species.",
    field,
  );
}

/** The rows that share each value of a column. `field` is the parameter that named the column. */
export function columnGroups(whole: Group, column: string, field: string, options?: GroupOptions): Group[] {
  try {
    checkGroupCount(whole.data.valuesOf(column).length, `The column ${quote(column)} has`);
    return whole.data.groups(column, options).map((data) => ({ name: data.name, data, whole }));
  } catch (error) {
    throw error instanceof InputError && !(error instanceof NoRowsError) && (error.field ?? "column") === "column"
      ? new InputError(error.message, field)
      : error;
  }
}

/** The notes are among the warnings too. */
export interface GroupRemarks {
  warnings: readonly string[];
  notes: readonly string[];
}

/** What has been noticed in reading a group, and in cutting it from its file. */
export function remarksOf({ data, whole }: Group): GroupRemarks {
  const { warnings = [], notes = [] } = whole && !whole.isJob ? remarksOf(whole) : {};
  return { warnings: [...warnings, ...data.warnings], notes: [...notes, ...data.notes] };
}

/** "A, B, C and 9 others" */
export function listNames(names: readonly string[]): string {
  if (names.length <= MAX_NAMED) return listWords(names);
  return listWords([...names.slice(0, MAX_NAMED - 1), plural(names.length - MAX_NAMED + 1, "other")]);
}

/** Says each warning once, after the names of the groups that drew it, and no more of them than anyone would read. */
export function gatherWarnings(groups: readonly { name: string; warnings: readonly string[] }[]): string[] {
  const namesOf = new Map<string, string[]>();
  for (const { name, warnings } of groups) {
    for (const warning of new Set(warnings)) namesOf.set(warning, [...namesOf.get(warning) ?? [], name]);
  }
  const gathered = [...namesOf].map(([warning, names]) =>
    `${names.length === groups.length && names.length > 1 ? "All" : listNames(names)}: ${warning}`
  );
  if (gathered.length <= MAX_WARNINGS) return gathered;
  const rest = plural(gathered.length - MAX_WARNINGS, "more warning");
  return [...gathered.slice(0, MAX_WARNINGS), `The table of warnings has ${rest}.`];
}

/** The groups' warnings and their notes, each gathered apart. */
export function gatherRemarks(groups: readonly (GroupRemarks & { name: string })[]): Section {
  const gather = (isNote: boolean): string[] =>
    gatherWarnings(groups.map(({ name, warnings, notes }) => (
      { name, warnings: warnings.filter((warning) => notes.includes(warning) === isNote) }
    )));
  return { warnings: gather(false), notes: gather(true) };
}

/** One row for each warning of each group. */
export function warningsTable(
  groups: readonly { name: string; warnings: readonly string[] }[],
): Record<string, string[]> {
  const rows = groups.flatMap(({ name, warnings }) => [...new Set(warnings)].map((warning) => [name, warning]));
  return { group: rows.map(([name]) => name), warning: rows.map(([, warning]) => warning) };
}
