import { z } from "zod";
import type { Data } from "../../data/types.ts";
import { InputError, NoRowsError } from "../../errors.ts";
import { checkpoint } from "../../checkpoint.ts";
import { quoteList } from "../../text/quote.ts";
import { sum } from "../../numeric/summaries.ts";
import { attempt, attemptAsync } from "../attempt.ts";
import { batchOverview, batchReport, type GroupOutcome } from "./batch-report.ts";
import { runStep } from "../steps.ts";
import { checkGroupCount, columnGroups, distinctNames, fileGroups, type Group, remarksOf } from "../groups.ts";
import { type Analysis, defineAnalysis } from "../../analysis/analysis.ts";
import { parseParams } from "../../analysis/params.ts";

/** The JSON of a group's curves and summaries, where its analysis gives no figure, and of each point on its map. */
const USUAL_RESULT_BYTES = 10_000, MAPPED_POINT_BYTES = 45, MAX_MAPPED = 6000;
/** A table is held as the group's, stacked, as plain data, as text and as bytes. */
const COPIES_OF_RESULT = 6;

const MAX_GROUPING_COLUMNS = 5;

/** A flag gives several columns as one text with commas, which may also be one column's name. */
function columnsOf(data: Data, groupBy: string | string[] = []): string[] {
  if (Array.isArray(groupBy)) return groupBy;
  const isList = groupBy.includes(",") && attempt(() => data.valuesOf(groupBy)).error;
  return isList ? groupBy.split(",", MAX_GROUPING_COLUMNS).map((name) => name.trim()) : [groupBy];
}

/** The rows that share a value in each of the columns. */
function crossedGroups(whole: Group, [column, ...others]: string[]): Group[] {
  const groups = columnGroups(whole, column, "groupBy");
  if (others.length === 0) return groups;
  const crossed = groups.flatMap((outer) =>
    crossedGroups(outer, others).map((group) => ({ ...group, name: `${outer.name}, ${group.name}` }))
  );
  checkGroupCount(crossed.length, `The columns ${quoteList([column, ...others])} have`, "groupBy");
  return crossed;
}

/** A file that has no rows stays whole, to be reported by name. */
function groupsOfFile(file: Group, columns: string[]): Group[] {
  try {
    return crossedGroups(file, columns).map((group) => ({ ...group, name: `${file.name}: ${group.name}` }));
  } catch (error) {
    if (error instanceof NoRowsError) return [file];
    throw error;
  }
}

/**
 * Further files are more datasets, or maps. Where columns make the groups, one of events that lacks those columns, or
 * has options of its own, is a series that drives every group.
 */
function groupsOf(data: Data, { name, needs }: Analysis, columns: string[]): Group[] {
  const own = needs.inputs ?? [], first = columns.length === 0 ? [] : own.filter((role) => role === "series");
  data.accept([...new Set([...first, "dataset" as const, ...own])], needs.inputCount ? undefined : columns[0]);
  const files = fileGroups(data);
  if (needs.inputCount && data.roles().filter((role) => role === "series").length !== 1) {
    throw new InputError(`A batch of ${name} needs a column to group by, and exactly one input series.`, "inputs");
  }
  if (columns.length === 0) {
    if (files.length > 1) return files;
    throw new InputError("A batch needs several files, or a column to group by.", "groupBy");
  }
  if (files.length > 1) return distinctNames(files.flatMap((file) => groupsOfFile(file, columns)));
  // The job's own warnings are reported once for all, so its groups need not repeat them.
  return distinctNames(crossedGroups({ name: data.name, data, isJob: true }, columns));
}

/** When every group fails there is nothing to report but the cause. */
function refuseIfAllFailed(groups: { name: string; outcome: { error?: Error } }[], { params }: Analysis): void {
  if (groups.length === 0) throw new InputError("There are no groups: no row has a value in that column.", "groupBy");
  if (groups.some(({ outcome }) => !outcome.error)) return;
  const { name, outcome: { error } } = groups[0];
  if (!(error instanceof InputError)) throw error;
  const field = error.field && error.field.split(".")[0] in params.shape ? `params.${error.field}` : error.field;
  throw new InputError(`No group could be analysed. ${name}: ${error.message}`, field);
}

/** `batch`, offering those of the candidates that take data. */
export function defineBatch(candidates: Analysis[]): Analysis {
  const batchable = candidates.filter(({ needs }) => needs.data !== "none");
  return defineAnalysis({
    name: "batch",
    title: "Many groups at once",
    description:
      "Runs one analysis on each of several files, or on each image, plot or species in one, and gives one combined table.",
    needs: { data: "either", inputs: ["dataset", "series", "map"] },
    example: {
      dataset: "treated-cells.csv",
      params: { groupBy: "image", analysis: "classify", params: { simulations: 19, statistics: ["L"] } },
    },
    params: z.strictObject({
      analysis: z.enum(batchable.map(({ name }) => name)).default("classify").meta({
        title: "Analysis",
        description: "What to run on each group.",
        widget: "analysis",
        labels: Object.fromEntries(batchable.map(({ name, title }) => [name, title])),
        basic: true,
      }),
      groupBy: z.union([z.string(), z.array(z.string()).min(1).max(MAX_GROUPING_COLUMNS)]).optional().meta({
        title: "Group by",
        description:
          "The column that names each row's image, plot or species, or several, such as the condition and the image within it. When left out, each file is one group.",
        widget: "columns",
        basic: true,
      }),
      params: z.record(z.string(), z.unknown()).default({}).meta({
        title: "Its settings",
        description: "That analysis's own parameters. The seed and the data options go beside this, not in it.",
        widget: "analysis-params",
        basic: true,
      }),
    }),

    prepare(data, { analysis, groupBy, params: given }) {
      const inner = batchable.find(({ name }) => name === analysis)!;
      const { params } = parseParams(z.object({ params: inner.params }), { params: given });
      const groups = groupsOf(data, inner, columnsOf(data, groupBy)).map((group) => ({
        ...group,
        outcome: attempt(() => {
          checkpoint();
          return inner.prepare(group.data, params);
        }),
      }));
      refuseIfAllFailed(groups, inner);
      return { inner, params, groups };
    },

    cost({ inner, params, groups }) {
      const costs = groups.filter(({ outcome }) => !outcome.error).map(({ outcome, data }) => {
        const mapped = Math.min(MAX_MAPPED, data.records()[0]?.used ?? 0);
        return { resultBytes: USUAL_RESULT_BYTES + MAPPED_POINT_BYTES * mapped, ...inner.cost(outcome.value, params) };
      });
      const resultBytes = sum(costs.map(({ resultBytes }) => resultBytes));
      return {
        bytes: costs.reduce((most, { bytes }) => Math.max(most, bytes), 0) + COPIES_OF_RESULT * resultBytes,
        resultBytes,
        bytesPerWorker: costs.reduce((most, { bytesPerWorker }) => Math.max(most, bytesPerWorker), 0),
        simulations: sum(costs.map(({ simulations }) => simulations)),
        reduce: `fewer groups, or ${costs[0].reduce}`,
      };
    },

    async run({ inner, params, groups }, { groupBy = "File" }, context) {
      const title = [groupBy].flat().join(", ");
      const outcomes: GroupOutcome[] = [];
      for (const [done, group] of groups.entries()) {
        const { name, outcome: prepared } = group;
        context.allot(1 / groups.length);
        // A group that failed takes its step too, so that mending it changes no other group's numbers.
        const step = context.step(`${name} (${done + 1} of ${groups.length})`);
        const outcome = prepared.error
          ? { error: prepared.error }
          : await attemptAsync(() => runStep(inner, prepared.value, params, step));
        outcomes.push({ name, ...remarksOf(group), outcome });
        context.progress({
          stage: "Groups",
          done: done + 1,
          total: groups.length,
          preview: () => batchOverview(outcomes, title),
        });
      }
      refuseIfAllFailed(outcomes, inner);
      return { ...batchReport(outcomes, title, Number(params.alpha ?? 0.05)), resolved: { params } };
    },
  });
}
