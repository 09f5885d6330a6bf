import { formatNumber, listWords, plural } from "../../text/format.ts";
import { type Cell, type Label, rowCount, tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection } from "../../results/section.ts";
import type { StepReport } from "../steps.ts";
import type { Outcome } from "../attempt.ts";
import { type GroupReport, overlaidCurves, summaryCharts } from "./batch-plots.ts";
import { gatherWarnings, listNames, warningsTable } from "../groups.ts";

/** How one group of a batch went. `warnings` are those of reading its data. */
export interface GroupOutcome {
  name: string;
  warnings: string[];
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

/** The combined table and its charts. It serves as a preview too, from the groups so far. */
export function batchOverview(outcomes: GroupOutcome[], groupTitle: string): Section {
  const { headline, problem, ...numbers } = tableOfRows(outcomes.map(({ name, outcome: { value, error } }) => ({
    group: name,
    ...Object.fromEntries(Object.entries(value?.values ?? {}).map(([key, { value }]) => [key, value])),
    headline: value?.headline,
    problem: error?.message,
  })));
  const groups = { ...numbers, headline, problem };
  const hasTests = Object.keys(groups).some((key) => /pValue/i.test(key));
  const note = hasTests ? "The p-values are not adjusted for the number of groups." : undefined;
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

/** "3 clustered and 1 random", where the analysis ends in a word. */
function tally(groups: GroupReport[]): string {
  const summaries = groups.map(({ report }) => report.values);
  const key = ["verdict", "model", "potential"].find((name) =>
    summaries.every((summary) => typeof summary[name]?.value === "string")
  );
  if (!key) return "";
  const counts = [...Map.groupBy(summaries, (summary) => summary[key].value)].sort(([, a], [, b]) =>
    b.length - a.length
  );
  return `: ${listWords(counts.map(([word, { length }]) => `${formatNumber(length)} ${word}`))}`;
}

/** The report of a batch in which at least one group succeeded. */
export function batchReport(outcomes: GroupOutcome[], groupTitle: string): Report {
  const done = successes(outcomes), failed = outcomes.filter(({ outcome }) => outcome.error), [first] = done;
  const names = [...new Set(done.flatMap(({ report }) => Object.keys(report.tables)))], { mixed } = summaryLabels(done);
  const noticed = outcomes.map(({ name, warnings, outcome: { value } }) => ({
    name,
    warnings: [...warnings, ...value?.warnings ?? [], ...value?.notes ?? []],
  }));
  const failures = outcomes.map(({ name, outcome: { error } }) => ({
    name,
    warnings: error ? [`Not analysed. ${error.message}`] : [],
  }));
  const lost = failed.length > 0 ? `; ${listNames(failed.map(({ name }) => name))} could not be analysed` : "";
  return {
    headline: `Analysed ${plural(done.length, "group")}${tally(done)}${lost}.`,
    ...joinSections(
      {
        values: {
          groups: { title: "Groups", value: outcomes.length },
          analysed: { title: "Analysed", value: done.length },
          failed: { title: "Could not be analysed", value: failed.length },
        },
        warnings: gatherWarnings(failures),
        methods: [
          `Each of ${plural(done.length, "group")} was analysed on its own, with the same settings.`,
          `For the first (${first.name}):`,
          ...first.report.methods,
        ],
        references: done.flatMap(({ report }) => report.references),
      },
      batchOverview(outcomes, groupTitle),
      ...names.map((name) => stackTables(done, name)),
      overlaidCurves(done),
      mixed.length > 0 &&
        { warnings: [`The groups are not all in the same unit, so their ${listWords(mixed)} cannot be compared.`] },
      tableSection("warnings", { title: "Every group's warnings" }, warningsTable(noticed)),
      { warnings: gatherWarnings(noticed) },
    ),
  };
}
