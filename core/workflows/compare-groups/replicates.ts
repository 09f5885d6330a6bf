import type { Data, Pattern } from "../../data/types.ts";
import { InputError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { attempt } from "../attempt.ts";
import { columnGroups, fileGroups, type Group, groupWarnings, listNames } from "../groups.ts";

/** How the files are divided: by the columns that name replicates and conditions, or file by file. */
export interface Division {
  replicate?: string;
  condition?: string;
  conditions?: string[];
}

export interface ReplicatePattern {
  name: string;
  condition: string;
  pattern: Pattern;
  warnings: string[];
}

export interface Experiment {
  /** In order of first appearance. */
  conditions: string[];
  /** How many replicates each condition has. */
  sizes: number[];
  replicates: ReplicatePattern[];
  /** The replicates with too few points to have a curve, by their full names. */
  leftOut: string[];
}

export const FEWEST_POINTS = 3;
const MAX_CONDITIONS = 10;

/** Replicates are numbered within conditions as often as not, so one's name alone may not tell which it is. */
export function fullName({ name, condition }: Pick<ReplicatePattern, "name" | "condition">): string {
  return `${name} (${condition})`;
}

function checkLayout({ replicate, condition, conditions }: Division, files: number): void {
  if ((condition === undefined) === (conditions === undefined)) {
    throw new InputError(
      "Say which condition each pattern belongs to: choose a condition column, or name a condition for each file, " +
        "but not both.",
      "condition",
    );
  }
  if (conditions && conditions.length !== files) {
    const counts = `${plural(conditions.length, "condition")} for ${plural(files, "file")}`;
    throw new InputError(`The list has ${counts}. Give one for each file, the main one first.`, "conditions");
  }
  if (files === 1 && replicate === undefined) {
    throw new InputError(
      "Choose the replicate column, which tells one image or plot from another, or give a file for each.",
      "replicate",
    );
  }
}

function divide(data: Data, layout: Division): (Group & { condition: string })[] {
  const files = fileGroups(data), { replicate, condition, conditions } = layout;
  checkLayout(layout, files.length);
  return files.flatMap((file, index) => {
    const parts = conditions ? [{ ...file, name: conditions[index] }] : columnGroups(file, condition!, "condition");
    return parts.flatMap((part) => {
      if (replicate === undefined) return [{ ...part, name: file.name, condition: part.name }];
      const prefix = files.length > 1 ? `${file.name}: ` : "";
      return columnGroups(part, replicate, "replicate").map((group) => ({
        ...group,
        name: prefix + group.name,
        condition: part.name,
      }));
    });
  });
}

function checkComparable(replicates: ReplicatePattern[]): void {
  const describe = ({ pattern: { dimension, unit } }: ReplicatePattern) =>
    `${plural(dimension, "dimension")} in ${unit ?? "no stated unit"}`;
  const odd = replicates.find((replicate) => describe(replicate) !== describe(replicates[0]));
  if (!odd) return;
  throw new InputError(
    `${fullName(replicates[0])} has ${describe(replicates[0])}, but ${fullName(odd)} has ${describe(odd)}. ` +
      "All replicates need the same dimensions and unit.",
    "inputs",
  );
}

function checkSizes({ conditions, sizes, leftOut }: Experiment, field: string): void {
  if (conditions.length < 2 || conditions.length > MAX_CONDITIONS) {
    const found = `${plural(conditions.length, "condition")} (${listNames(conditions)})`;
    throw new InputError(`The data have ${found}, but a comparison needs from 2 to ${MAX_CONDITIONS}.`, field);
  }
  const short = sizes.findIndex((size) => size < 2);
  if (short < 0) return;
  const reason = leftOut.length > 0 ? ` ${listNames(leftOut)} had fewer than ${FEWEST_POINTS} points.` : "";
  throw new InputError(
    `Too few replicates: the condition "${conditions[short]}" has ${
      sizes[short]
    }. Each needs at least 2, to show how ` +
      `much its patterns vary.${reason}`,
    field,
  );
}

/** Reads every replicate, and refuses a design that cannot be tested. */
export function readExperiment(data: Data, layout: Division): Experiment {
  const parts = divide(data, layout), conditions = [...new Set(parts.map(({ condition }) => condition))];
  const all = parts.map((part): ReplicatePattern => {
    const { name, condition, data } = part;
    const { value: pattern, error } = attempt(() => data.pattern({ minimum: 0 }));
    if (pattern) return { name, condition, pattern, warnings: groupWarnings(part) };
    throw error instanceof InputError
      ? new InputError(`${fullName({ name, condition })}: ${error.message}`, error.field)
      : error;
  });
  const replicates = all.filter(({ pattern }) => pattern.count >= FEWEST_POINTS);
  const design = {
    conditions,
    sizes: conditions.map((name) => replicates.filter(({ condition }) => condition === name).length),
    replicates,
    leftOut: all.filter(({ pattern }) => pattern.count < FEWEST_POINTS).map(fullName),
  };
  checkSizes(design, layout.conditions ? "conditions" : "condition");
  checkComparable(replicates);
  return design;
}
