import { formatNumber, listWords, plural } from "../../text/format.ts";
import {
  type Cell,
  type DraftTable,
  type Findings,
  type Label,
  type Preview,
  rowCount,
  tableOfRows,
} from "../../results/result.ts";
import type { Outcome } from "../attempt.ts";
import { type GroupFindings, overlaidCurves, summaryCharts } from "./batch-plots.ts";
import { gatherWarnings, listNames, warningsTable } from "../groups.ts";

/** How one group of a batch went. `warnings` are those of reading its data. */
export interface GroupOutcome {
  name: string;
  warnings: string[];
  outcome: Outcome<Findings>;
}

function successes(outcomes: GroupOutcome[]): GroupFindings[] {
  return outcomes.flatMap(({ name, outcome }) => outcome.value ? [{ name, findings: outcome.value }] : []);
}

/** The labels of the summary entries, apart from those whose unit is not the same in every group. */
function summaryLabels(groups: GroupFindings[]): { shared: Record<string, Label>; mixed: string[] } {
  const entries = groups.flatMap(({ findings: { summary, labels } }) =>
    Object.keys(summary).map((key) => ({ key, ...labels.summary[key] }))
  );
  const byKey = [...Map.groupBy(entries, ({ key }) => key)];
  const isMixed = (labels: Label[]) => labels.some(({ unit }) => unit !== labels[0].unit);
  return {
    shared: Object.fromEntries(byKey.filter(([, labels]) => !isMixed(labels)).map(([key, [label]]) => [key, label])),
    mixed: byKey.filter(([, labels]) => isMixed(labels)).map(([key]) => key),
  };
}

/** The combined table and its charts. It serves as a preview too, from the groups so far. */
export function batchOverview(outcomes: GroupOutcome[], groupTitle: string): Preview<DraftTable> {
  const { headline, problem, ...numbers } = tableOfRows(outcomes.map(({ name, outcome: { value, error } }) => ({
    group: name,
    ...value?.summary,
    headline: value?.headline,
    problem: error?.message,
  })));
  const groups = { ...numbers, headline, problem };
  return { tables: { groups }, plots: summaryCharts(groups, summaryLabels(successes(outcomes)).shared, groupTitle) };
}

/** The groups' tables of one name, one below another, after a column that names the group. */
function stackTables(groups: GroupFindings[], name: string): DraftTable {
  const parts = groups.flatMap(({ name: group, findings: { tables } }) =>
    tables[name] ? [{ group, table: tables[name] }] : []
  );
  const stack = (cell: (part: typeof parts[number], row: number) => Cell | undefined) =>
    parts.flatMap((part) => Array.from({ length: rowCount(part.table) }, (_, row) => cell(part, row)));
  const columns = [...new Set(parts.flatMap(({ table }) => Object.keys(table)))];
  return {
    group: stack(({ group }) => group),
    ...Object.fromEntries(columns.map((column) => [column, stack(({ table }, row) => table[column]?.[row])])),
  };
}

/** "3 clustered and 1 random", where the analysis ends in a word. */
function tally(groups: GroupFindings[]): string {
  const summaries = groups.map(({ findings }) => findings.summary);
  const key = ["verdict", "model", "potential"].find((name) =>
    summaries.every((summary) => typeof summary[name] === "string")
  );
  if (!key) return "";
  const counts = [...Map.groupBy(summaries, (summary) => summary[key])].sort(([, a], [, b]) => b.length - a.length);
  return `: ${listWords(counts.map(([word, { length }]) => `${formatNumber(length)} ${word}`))}`;
}

/** The findings of a batch in which at least one group succeeded. */
export function batchFindings(outcomes: GroupOutcome[], groupTitle: string): Findings {
  const done = successes(outcomes), failed = outcomes.filter(({ outcome }) => outcome.error), [first] = done;
  const overview = batchOverview(outcomes, groupTitle), curves = overlaidCurves(done), { mixed } = summaryLabels(done);
  const ownLabels: Record<string, Label> = Object.assign(
    {},
    ...done.toReversed().map(({ findings }) => findings.labels.tables),
  );
  const names = [...new Set(done.flatMap(({ findings }) => Object.keys(findings.tables)))];
  const noticed = outcomes.map(({ name, warnings, outcome }) => ({
    name,
    warnings: [...warnings, ...outcome.value?.warnings ?? []],
  }));
  const lost = failed.length > 0 ? `; ${listNames(failed.map(({ name }) => name))} could not be analysed` : "";
  const hasTests = Object.keys(overview.tables.groups).some((key) => /pValue/i.test(key));
  return {
    headline: `Analysed ${plural(done.length, "group")}${tally(done)}${lost}.`,
    summary: { groups: outcomes.length, analysed: done.length, failed: failed.length },
    tables: {
      ...overview.tables,
      ...Object.fromEntries(names.map((name) => [`all-${name}`, stackTables(done, name)])),
      ...curves.tables,
      warnings: warningsTable(noticed),
    },
    plots: [...overview.plots, ...curves.plots],
    warnings: [
      ...gatherWarnings(
        outcomes.map(({ name, outcome: { error } }) => ({
          name,
          warnings: error ? [`Not analysed. ${error.message}`] : [],
        })),
      ),
      ...mixed.length > 0
        ? [`The groups are not all in the same unit, so their ${listWords(mixed)} cannot be compared.`]
        : [],
      ...gatherWarnings(noticed),
    ],
    labels: {
      summary: {
        groups: { title: "Groups" },
        analysed: { title: "Analysed" },
        failed: { title: "Could not be analysed" },
      },
      tables: {
        groups: {
          title: "One row for each group",
          note: hasTests ? "The p-values are not adjusted for the number of groups." : undefined,
        },
        ...Object.fromEntries(
          names.map((
            name,
          ) => [`all-${name}`, { ...ownLabels[name], title: `${ownLabels[name].title}, for all groups` }]),
        ),
        ...curves.labels,
        warnings: { title: "Every group's warnings" },
      },
    },
    methods: {
      text: `Each of ${plural(done.length, "group")} was analysed on its own, with the same settings. For the first ` +
        `(${first.name}): ${first.findings.methods.text}`,
      references: [...new Set(done.flatMap(({ findings }) => findings.methods.references))],
    },
  };
}
