import type { Data } from "../data/types.ts";
import { InputError } from "../errors.ts";
import { formatNumber, listWords, plural } from "../text/format.ts";

/** A part of the data, and what to call it. */
export interface Group {
  name: string;
  data: Data;
  /** What it was cut from. */
  whole?: Group;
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

/** The rows that share each value of a column. `field` is the parameter that named the column. */
export function columnGroups(whole: Group, column: string, field: string): Group[] {
  try {
    const names = whole.data.valuesOf(column);
    if (names.length <= MAX_GROUPS) return whole.data.groups(column).map((data) => ({ name: data.name, data, whole }));
    throw new InputError(
      `The column "${column}" has ${formatNumber(names.length)} different values, but the limit is ` +
        `${formatNumber(MAX_GROUPS)} groups. Choose the column that names each image, plot or species.`,
    );
  } catch (error) {
    throw error instanceof InputError && (error.field ?? "column") === "column"
      ? new InputError(error.message, field)
      : error;
  }
}

/** What has been noticed in reading a group, and in cutting it from its file. */
export function groupWarnings({ data, whole }: Group): string[] {
  return [...whole ? groupWarnings(whole) : [], ...data.warnings];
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

/** One row for each warning of each group. */
export function warningsTable(
  groups: readonly { name: string; warnings: readonly string[] }[],
): Record<string, string[]> {
  const rows = groups.flatMap(({ name, warnings }) => [...new Set(warnings)].map((warning) => [name, warning]));
  return { group: rows.map(([name]) => name), warning: rows.map(([, warning]) => warning) };
}
