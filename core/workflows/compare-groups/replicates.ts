import { checkpoint } from "../../checkpoint.ts";
import type { Data, GroupOptions } from "../../data/types.ts";
import { InputError, NoRowsError } from "../../errors.ts";
import { plural } from "../../text/format.ts";
import { quote } from "../../text/quote.ts";
import { columnGroups, fileGroups, type Group, type GroupRemarks, listNames, remarksOf } from "../groups.ts";

/** How the files are divided: by the columns that name replicates, subjects and conditions, or file by file. */
export interface Division {
  replicate?: string;
  condition?: string;
  conditions?: string[];
  subject?: string;
  subjects?: string[];
}

export interface ReplicateLabels {
  name: string;
  condition: string;
  subject?: string;
}

export type ReplicateOf<Content> = ReplicateLabels & GroupRemarks & { content: Content };

export interface Experiment<Content = unknown> {
  /** In order of first appearance. */
  conditions: string[];
  replicates: ReplicateOf<Content>[];
  /** The replicates that were set aside, by their full names. `reason` completes "Left out for …". */
  leftOut: { name: string; reason: string }[];
  /** The parameter that names the conditions. */
  field: "condition" | "conditions";
}

const MAX_CONDITIONS = 10, MAX_REPLICATES = 10_000;

/** Replicates are numbered within conditions as often as not, so one's name alone may not tell which it is. */
export function fullName({ name, condition, subject }: ReplicateLabels): string {
  return `${name} (${subject === undefined || subject === name ? "" : `${subject}, `}${condition})`;
}

function checkDivision(division: Division, files: number, isSplitLater: boolean): void {
  const { replicate, condition, conditions, subject, subjects } = division;
  if ((condition === undefined) === (conditions === undefined)) {
    throw new InputError(
      "Say which condition each replicate belongs to: choose a condition column, or name a condition for each file, " +
        "but not both.",
      "condition",
    );
  }
  if (subject !== undefined && subjects) {
    throw new InputError("Choose a subject column, or name a subject for each file, but not both.", "subject");
  }
  for (const [noun, list] of [["condition", conditions], ["subject", subjects]] as const) {
    if (!list || list.length === files) continue;
    const counts = `${plural(list.length, noun)} for ${plural(files, "file")}`;
    throw new InputError(`The list has ${counts}. Give one for each file, the main one first.`, `${noun}s`);
  }
  if (files === 1 && (replicate ?? subject) === undefined && !isSplitLater) {
    throw new InputError(
      "Choose the replicate column, which tells one image, plot or recording from another, or give a file for each.",
      "replicate",
    );
  }
}

type Share = Group & Partial<ReplicateLabels>;

/** Divides each share by a column, and labels the parts. */
function divideBy(
  shares: Share[],
  column: string,
  role: "condition" | "subject" | "replicate",
  options: GroupOptions,
): Share[] {
  return shares.flatMap((share) =>
    columnGroups(share, column, role, { ...options, picksRegion: role !== "condition" })
      .map(({ name, ...group }) => ({ ...share, ...group, [role === "replicate" ? "name" : role]: name }))
  );
}

function divide(files: Group[], division: Division, options: GroupOptions): Share[] {
  const { replicate, condition, conditions, subject, subjects } = division;
  return files.flatMap((file, index) => {
    const prefix = files.length > 1 ? `${file.name}: ` : "";
    let shares: Share[] = [{ ...file, condition: conditions?.[index], subject: subjects?.[index] }];
    try {
      if (condition !== undefined) shares = divideBy(shares, condition, "condition", options);
      if (subject !== undefined) shares = divideBy(shares, subject, "subject", options);
      if (replicate !== undefined) shares = divideBy(shares, replicate, "replicate", options);
    } catch (error) {
      // A file that has no rows stays whole, to be set aside by name.
      if (error instanceof NoRowsError && files.length > 1) return shares;
      throw error;
    }
    const nameOf = (share: Share) =>
      replicate !== undefined ? share.name : subject !== undefined ? share.subject : undefined;
    return shares.map((share) => ({
      ...share,
      name: nameOf(share) === undefined ? file.name : prefix + nameOf(share),
    }));
  });
}

/** Refuses an experiment in which some condition cannot show how much it varies. */
function checkSizes({ conditions, replicates, leftOut, field }: Experiment): void {
  if (conditions.length < 2 || conditions.length > MAX_CONDITIONS) {
    const found = `${plural(conditions.length, "condition")} (${listNames(conditions)})`;
    throw new InputError(`The data have ${found}, but a comparison needs from 2 to ${MAX_CONDITIONS}.`, field);
  }
  for (const name of conditions) {
    const own = replicates.filter(({ condition }) => condition === name), hasSubjects = own[0]?.subject !== undefined;
    const size = hasSubjects ? new Set(own.map(({ subject }) => subject)).size : own.length;
    if (size >= 2) continue;
    const lost = leftOut.length > 0 ? ` ${describeLeftOut(leftOut, listNames).join(" ")}` : "";
    throw new InputError(
      `Too few ${hasSubjects ? "subjects" : "replicates"}: the condition ${quote(name)} has ${size}. Each needs at ` +
        `least 2, to show how much they vary.${lost}`,
      hasSubjects ? "subject" : field,
    );
  }
}

/** A sentence for each reason. */
export function describeLeftOut(leftOut: Experiment["leftOut"], list: (names: string[]) => string): string[] {
  return [...Map.groupBy(leftOut, ({ reason }) => reason)].map(([reason, own]) =>
    `Left out for ${reason}: ${list(own.map(({ name }) => name))}.`
  );
}

/** The experiment without the replicates for which there is a reason. */
export function setAside<Content>(
  experiment: Experiment<Content>,
  reasonFor: (content: Content) => string | false,
): Experiment<Content> {
  const reasons = experiment.replicates.map(({ content }) => reasonFor(content));
  const lost = experiment.replicates.flatMap((one, i) =>
    reasons[i] ? [{ name: fullName(one), reason: reasons[i] }] : []
  );
  const replicates = experiment.replicates.filter((_, i) => !reasons[i]);
  const smaller = { ...experiment, replicates, leftOut: [...experiment.leftOut, ...lost] };
  checkSizes(smaller);
  return smaller;
}

/** Refuses replicates that differ in what `describe` tells of them. */
export function checkAlike<Content>(
  { replicates }: Experiment<Content>,
  what: string,
  describe: (content: Content) => string,
) {
  const [first] = replicates, odd = replicates.find(({ content }) => describe(content) !== describe(first.content));
  if (!odd) return;
  throw new InputError(
    `${fullName(first)} has ${describe(first.content)}, but ${fullName(odd)} has ${describe(odd.content)}. ` +
      `All replicates need the same ${what}.`,
    "inputs",
  );
}

export interface ReplicateReader<Content> extends Pick<GroupOptions, "keepsEmpty"> {
  /** One replicate; or several, by their own names, such as the trials of a recording. */
  read(data: Data): { name?: string; content: Content }[];
  /** Whether `read` may give several. */
  splits?: boolean;
}

/** Reads every replicate. One that has no rows is set aside, and any other fault is refused under its name. */
export function readExperiment<Content>(
  data: Data,
  division: Division,
  reader: ReplicateReader<Content>,
): Experiment<Content> {
  const files = fileGroups(data), leftOut: Experiment["leftOut"] = [];
  checkDivision(division, files.length, reader.splits ?? false);
  const shares = divide(files, division, { keepsEmpty: reader.keepsEmpty });
  let blank: InputError | undefined;
  const replicates = shares.flatMap((share) => {
    checkpoint();
    const { name, condition = "", subject } = share, labels = { name, condition, subject };
    const called = share.condition === undefined ? name : fullName(labels);
    try {
      return reader.read(share.data).map(({ name: own, content }) => (
        { ...labels, ...own && { name: files.length > 1 ? `${name}: ${own}` : own }, ...remarksOf(share), content }
      ));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const named = new InputError(`${called}: ${error.message}`, error.field);
      if (!(error instanceof NoRowsError)) throw named;
      blank ??= named;
      leftOut.push({ name: called, reason: "having no rows that can be used" });
      return [];
    }
  });
  if (replicates.length === 0 && blank) throw blank;
  if (replicates.length > MAX_REPLICATES) {
    throw new InputError(
      `There are more replicates than the limit of ${plural(MAX_REPLICATES, "replicate")}.`,
      "replicate",
    );
  }
  const conditions = [...new Set(shares.flatMap(({ condition }) => condition ?? []))];
  const experiment = {
    conditions,
    replicates,
    leftOut,
    field: division.conditions ? "conditions" : "condition",
  } as const;
  checkSizes(experiment);
  return experiment;
}
