import { adjustPValues } from "../../inference/false-discovery.ts";
import { REFERENCES } from "../../results/references.ts";
import { capitalise, formatNumber, listWords, plural } from "../../text/format.ts";
import { type Cell, type Label, rowCount, tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, withLead } from "../../results/section.ts";
import type { StepReport } from "../steps.ts";
import type { Outcome } from "../attempt.ts";
import { type GroupReport, overlaidCurves, summaryCharts } from "./batch-plots.ts";
import { gatherRemarks, gatherWarnings, type GroupRemarks, listNames, warningsTable } from "../groups.ts";

/** How one group of a batch went. Its remarks are those of reading its data. */
export interface GroupOutcome extends GroupRemarks {
  name: string;
  outcome: Outcome<StepReport>;
}

function successes(outcomes: GroupOutcome[]): GroupReport[] {
  return outcomes.flatMap(({ name, outcome }) => outcome.value ? [{ name, report: outcome.value }] : []);
}

/** The labels of the summary entries, apart from those whose unit is not the same in every group. */
function summaryLabels(groups: GroupReport[]): { shared: Record<string, Label>; mixed: string[] } {
  const entries = groups.flatMap(({ report }) =>
    Object.entries(report.values).map(([key, label]) => ({ ...label, name: key }))
  );
  const byKey = [...Map.groupBy(entries, ({ name }) => name)];
  const isMixed = (labels: Label[]) => labels.some(({ unit }) => unit !== labels[0].unit);
  return {
    shared: Object.fromEntries(byKey.filter(([, labels]) => !isMixed(labels)).map(([key, [label]]) => [key, label])),
    mixed: byKey.filter(([, labels]) => isMixed(labels)).map(([key]) => key),
  };
}

function isPValue(key: string): boolean {
  return /pValue/i.test(key);
}

/** "pValue" gives "adjustedPValue", and "selfPValue" "adjustedSelfPValue". */
function adjustedName(key: string): string {
  return `adjusted${capitalise(key)}`;
}

function adjustedColumn(cells: ArrayLike<Cell | undefined>): Float64Array {
  return adjustPValues(Array.from(cells, (cell) => typeof cell === "number" ? cell : NaN));
}

/** The combined table and its charts. It serves as a preview too, from the groups so far. */
export function batchOverview(outcomes: GroupOutcome[], groupTitle: string): Section {
  const { headline, problem, ...numbers } = tableOfRows(outcomes.map(({ name, outcome: { value, error } }) => ({
    group: name,
    ...Object.fromEntries(Object.entries(value?.values ?? {}).map(([key, { value }]) => [key, value])),
    headline: value?.headline,
    problem: error?.message,
  })));
  const columns = Object.entries(numbers).flatMap(([key, cells]) =>
    isPValue(key) ? [[key, cells], [adjustedName(key), adjustedColumn(cells)]] : [[key, cells]]
  );
  const groups = { ...Object.fromEntries(columns), headline, problem };
  const note = Object.keys(numbers).some(isPValue)
    ? "Each group's verdict follows its own p-value. The adjusted ones allow for the number of groups, by controlling " +
      "the false discovery rate."
    : undefined;
  const charts = summaryCharts(groups, summaryLabels(successes(outcomes)).shared, groupTitle);
  return tableSection("groups", { title: "One row for each group", note }, groups, ...charts);
}

/** The groups' tables of one name, one below another, after a column that names the group. */
function stackTables(groups: GroupReport[], name: string): Section {
  const parts = groups.flatMap(({ name: group, report: { tables } }) =>
    tables[name] ? [{ group, label: tables[name], table: tables[name].columns }] : []
  );
  const stack = (cell: (part: typeof parts[number], row: number) => Cell | undefined) =>
    parts.flatMap((part) => Array.from({ length: rowCount(part.table) }, (_, row) => cell(part, row)));
  const columns = [...new Set(parts.flatMap(({ table }) => Object.keys(table)))];
  const { title, unit, note } = parts[0].label;
  return tableSection(`all-${name}`, { title: `${title}, for all groups`, unit, note }, {
    group: stack(({ group }) => group),
    ...Object.fromEntries(columns.map((column) => [column, stack(({ table }, row) => table[column]?.[row])])),
  });
}

/** "3 clustered and 1 random", where the analysis ends in a word. A finding that something else explains is told apart. */
function tally(groups: GroupReport[]): string {
  const summaries = groups.map(({ report }) => report.values);
  const key = ["verdict", "model", "potential"].find((name) =>
    summaries.every((summary) => typeof summary[name]?.value === "string")
  );
  if (!key) return "";
  const wordOf = (summary: StepReport["values"]) =>
    summary.explainedBy?.value ? "otherwise explained" : summary[key].value;
  const counts = [...Map.groupBy(summaries, wordOf)].sort(([, a], [, b]) => b.length - a.length);
  return `: ${listWords(counts.map(([word, { length }]) => `${formatNumber(length)} ${word}`))}`;
}

/** How many of the groups' leading tests stand once their number is allowed for. */
function multiplicity(groups: GroupReport[], alpha: number): Section {
  const key = groups.flatMap(({ report }) => Object.keys(report.values)).find(isPValue);
  if (!key) return {};
  const pValues = groups.map(({ report }) => report.values[key]?.value), adjusted = adjustedColumn(pValues);
  const alone = pValues.filter((pValue) => typeof pValue === "number" && pValue <= alpha).length;
  const names = groups.filter((_, i) => adjusted[i] <= alpha).map(({ name }) => name);
  const stand = `${names.length === 0 ? "none" : formatNumber(names.length)} ${names.length > 1 ? "stay" : "stays"} so`;
  return {
    findings: alone === 0 ? [] : [
      `Of ${plural(alone, "group")} with a p-value of at most ${alpha}, ${stand} once the number of groups is ` +
      `allowed for${names.length > 0 ? `: ${listNames(names)}` : ""}.`,
    ],
    values: {
      significant: {
        title: "Significant after adjustment",
        value: names.length,
        key: true,
        note: `The groups whose ${adjustedName(key)} is at most ${alpha}. On average at most that share of them are ` +
          "false alarms.",
      },
    },
    methods: [
      "P-values were adjusted over the groups to control the false discovery rate (Benjamini and Hochberg 1995).",
    ],
    references: [REFERENCES.benjaminiHochberg],
  };
}

/** The report of a batch in which at least one group succeeded. */
export function batchReport(outcomes: GroupOutcome[], groupTitle: string, alpha: number): Report {
  const done = successes(outcomes), failed = outcomes.filter(({ outcome }) => outcome.error), [first] = done;
  const names = [...new Set(done.flatMap(({ report }) => Object.keys(report.tables)))], { mixed } = summaryLabels(done);
  const noticed = outcomes.map(({ name, warnings, notes, outcome: { value } }) => ({
    name,
    warnings: [...warnings, ...value?.warnings ?? [], ...value?.notes ?? []],
    notes: [...notes, ...value?.notes ?? []],
  }));
  const failures = outcomes.map(({ name, outcome: { error } }) => ({
    name,
    warnings: error ? [`Not analysed. ${error.message}`] : [],
  }));
  const lost = failed.length > 0 ? `; ${listNames(failed.map(({ name }) => name))} could not be analysed` : "";
  const section = joinSections(
    {
      values: {
        groups: {
          title: "Groups",
          value: outcomes.length,
          key: true,
          note: "The files, or the parts that the columns make.",
        },
        analysed: { title: "Analysed", value: done.length, key: true, note: "The groups that have a result." },
        failed: {
          title: "Could not be analysed",
          value: failed.length,
          key: failed.length > 0,
          note: "The table of groups gives each one's problem.",
        },
      },
      warnings: gatherWarnings(failures),
      methods: [
        `Each of ${plural(done.length, "group")} was analysed on its own, with the same settings.`,
        `For the first (${first.name}):`,
        ...first.report.methods,
      ],
      references: done.flatMap(({ report }) => report.references),
    },
    multiplicity(done, alpha),
    batchOverview(outcomes, groupTitle),
    ...names.map((name) => stackTables(done, name)),
    overlaidCurves(done),
    mixed.length > 0 &&
      { warnings: [`The groups are not all in the same unit, so their ${listWords(mixed)} cannot be compared.`] },
    tableSection("warnings", { title: "Every group's warnings" }, warningsTable(noticed)),
    gatherRemarks(noticed),
  );
  return {
    headline: `Analysed ${plural(done.length, "group")}${tally(done)}${lost}.`,
    ...withLead(section, section.plots[0]?.name),
  };
}
