import { z } from "zod";
import { sum } from "../../numeric/summaries.ts";
import { STATISTICS } from "../../curves/statistics.ts";
import { curveSetBytes, curveSetLength } from "../../curves/curve-set.ts";
import { ALIKE, disparity, patternIntensity, thinnedExperiment } from "./balance.ts";
import { measureReplicates, planCommonCurves } from "./common-curves.ts";
import { comparisonReport } from "./comparison-report.ts";
import { conditionPairs, permutationTest } from "./permutation-test.ts";
import { readExperiment } from "./replicates.ts";
import { defineAnalysis } from "../../analysis/analysis.ts";
import { curveSettings } from "../../curves/params.ts";
import { summaryFunction } from "../../curves/summary-function.ts";
import { alpha } from "../../analysis/shared-params.ts";

/** The AG-curve runs over ranks, which patterns of different sizes do not share. */
const OVER_DISTANCE = z.enum(STATISTICS).exclude(["ag"]);
const { linkage: _, ...distanceSettings } = curveSettings;

export const compareGroups = defineAnalysis({
  name: "compare-groups",
  title: "Do conditions differ?",
  description:
    "Tests whether replicated patterns, such as images of treated and control cells, differ between conditions.",
  needs: { data: "pattern", inputs: ["dataset"] },
  example: {
    dataset: "redwood.csv",
    inputs: ["thomas.csv", "cells.csv", "japanese-pines.csv"],
    params: { conditions: ["clustered", "clustered", "even", "even"], alpha: 0.4, thin: false },
  },
  params: z.strictObject({
    replicate: z.string().optional().meta({
      title: "Replicate column",
      description: "The column that names each image or plot. When left out, each file is one replicate.",
      widget: "column",
      basic: true,
    }),
    condition: z.string().optional().meta({
      title: "Condition column",
      description: "The column that names each replicate's condition or treatment.",
      widget: "column",
      basic: true,
    }),
    conditions: z.array(z.string().min(1)).optional().meta({
      title: "Condition of each file",
      description: "In place of a condition column: one name for each file, the main one first.",
      widget: "per-file",
      basic: true,
    }),
    statistics: z.array(OVER_DISTANCE).min(1).default(["L"]).meta({
      title: "Statistics",
      description:
        "The curves to compare. L, K and pcf compare arrangement whatever the density; G, F, J and mu also respond to density, unless it is thinned away.",
      labels: Object.fromEntries(OVER_DISTANCE.options.map((name) => [name, summaryFunction(name).title])),
    }),
    permutations: z.int().min(1).max(100_000).default(2499).meta({
      title: "Permutations",
      description:
        "How many times to deal the replicates out afresh. Where there are no more ways than this, all are used.",
    }),
    alpha: alpha.meta({ ...alpha.meta(), description: "How often conditions that are alike may be called different." }),
    thin: z.boolean().optional().meta({
      title: "Thin to one density",
      description:
        "Leave out points at random until all conditions are equally dense. When left out, it is done where " +
        "one is over a quarter denser than another, which would raise false alarms.",
    }),
    ...distanceSettings,
  }),

  prepare(data, params) {
    const whole = readExperiment(data, params), patterns = whole.replicates.map(({ pattern }) => pattern);
    const thin = params.thin ?? disparity(whole, patternIntensity) > ALIKE;
    const design = thin ? thinnedExperiment(whole) : whole;
    return { whole, design, thin, patterns, sets: planCommonCurves(design, params.statistics, params) };
  },

  cost({ design, patterns, sets }, { permutations }) {
    const points = sum(patterns.map(({ coordinates }) => coordinates.byteLength));
    const curves = 16 * permutations * conditionPairs(design.conditions.length).length + 64 * sets.length;
    return {
      bytes: points + curves * curveSetLength(sets[0]),
      bytesPerWorker: points + Math.max(...sets.map(curveSetBytes)),
      simulations: permutations,
      reduce: "fewer permutations, statistics or conditions",
    };
  },

  async run({ whole, design, thin, patterns, sets }, params, context) {
    const curves = await context.step("Step 1 of 2").map(measureReplicates, { sets, patterns }, patterns.length, {
      stage: "Measuring the replicates",
    });
    const labels = Int32Array.from(design.replicates, ({ condition }) => design.conditions.indexOf(condition));
    const test = permutationTest(curves, labels, params, context.step("Step 2 of 2"));
    const report = comparisonReport({ whole, design, plans: sets[0].curves, curves, test, alpha: params.alpha });
    return { ...report, resolved: { thin } };
  },
});
