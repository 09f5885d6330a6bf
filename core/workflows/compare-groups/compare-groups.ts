import type { z } from "zod";
import { defineAnalysis } from "../../analysis/analysis.ts";
import type { Data, DataKind } from "../../data/types.ts";
import { meanCurve, sum } from "../../numeric/summaries.ts";
import type { Section } from "../../results/section.ts";
import { quote } from "../../text/quote.ts";
import { comparisonReport } from "./comparison-report.ts";
import { eventStudy } from "./event-study.ts";
import { widthOf } from "./measure.ts";
import { comparisonParams } from "./params.ts";
import { patternStudy } from "./pattern-study.ts";
import { conditionPairs, permutationTest } from "./permutation-test.ts";
import { allocateSubjects, foreseeFutility } from "./subjects.ts";

/** Images of one animal resemble each other, so counting each as evidence gives false alarms. */
function adviceOn(
  data: Data,
  kind: DataKind,
  { replicate, condition, subject, subjects }: z.output<typeof comparisonParams>,
): Section {
  const column = (subject ?? subjects) === undefined ? data.subjectColumn() : undefined;
  const groupBy = [condition ?? [], subject ?? [], replicate ?? []].flat();
  const each = {
    title: "Analyse each replicate",
    analysis: "batch",
    params: { analysis: kind === "pattern" ? "classify" : "fit-intensity", groupBy },
  };
  const nextSteps = replicate === undefined ? [] : [each];
  if (column === undefined || groupBy.includes(column)) return { nextSteps };
  return {
    warnings: [
      `Every replicate counted as independent, although ${quote(column)} seems to name subjects. Replicates of one ` +
      "subject resemble each other, and make the p-value too small: choose it as the subject column.",
    ],
    nextSteps: [
      { title: "Allow for the subjects", analysis: "compare-groups", params: { subject: column } },
      ...nextSteps,
    ],
  };
}

export const compareGroups = defineAnalysis({
  name: "compare-groups",
  title: "Do conditions differ?",
  description:
    "Tests whether replicated patterns or event series, such as images of treated and control cells, differ " +
    "between conditions.",
  needs: { data: "either", inputs: ["dataset", "series"] },
  params: comparisonParams,
  example: { dataset: "treated-cells.csv", params: { replicate: "image", condition: "treatment", subject: "mouse" } },

  prepare(data, params) {
    const kinds = data.kinds(),
      isOfTimes = kinds.includes("events") && (kinds.length === 1 || data.roles().includes("series"));
    const kind = params.kind ?? (isOfTimes ? "events" : "pattern");
    if (kind === "pattern") data.accept(["dataset"]);
    const study = kind === "events" ? eventStudy(data, params) : patternStudy(data, params);
    return { study, allocation: allocateSubjects(study.experiment), advice: adviceOn(data, kind, params) };
  },

  futility: ({ allocation }, params) => foreseeFutility(allocation, params),

  cost({ study: { experiment, measures, bytes, bytesToMeasure } }, { permutations }) {
    const curves = 16 * permutations * conditionPairs(experiment.conditions.length).length +
      64 * experiment.replicates.length;
    return {
      bytes: bytes + curves * sum(measures.map(widthOf)),
      bytesPerWorker: bytes + bytesToMeasure,
      simulations: permutations,
      reduce: "fewer permutations, statistics or conditions",
    };
  },

  async run({ study, allocation, advice }, params, context) {
    context.allot(0.5);
    const curves = await study.measure(context.step("Step 1 of 2")), { alpha } = params;
    const unitCurves = allocation.units.map((own) => meanCurve(own.map((replicate) => curves[replicate])));
    context.allot(0.5);
    const test = permutationTest(unitCurves, allocation, params, context.step("Step 2 of 2"));
    const futility = foreseeFutility(allocation, params)?.message;
    return comparisonReport({ study, allocation, curves, unitCurves, test, alpha }, futility, advice);
  },
});
