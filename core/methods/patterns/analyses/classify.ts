import { z } from "zod";
import { formatNumber, listWords } from "../../../text/format.ts";
import { createWindow } from "../../../geometry/window.ts";
import { testAgainstModel } from "../../../curves/check-fit.ts";
import { describeCurve } from "../../../curves/curve-display.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../../curves/curve-set.ts";
import { curveWarnings } from "../../../curves/curve-warnings.ts";
import type { Departure } from "../../../curves/departures.ts";
import { testsTable } from "../../../curves/envelope-report.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { verdictHeadline, verdictOf } from "../../../curves/verdict.ts";
import { unitPower } from "../../../text/units.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { DraftTable } from "../../../results/result.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSettings, statistics } from "../../../curves/params.ts";
import { alpha, MAX_SIMULATIONS } from "../../../analysis/shared-params.ts";

/** The thesis draws its band from this many simulations. */
const THESIS_SIMULATIONS = 100;

const THESIS_BAND_WARNING =
  "The least-to-greatest band is not a test: random patterns leave it a fifth to two fifths " +
  "of the time. The verdict comes from the global band.";

function departuresTable(departures: Departure[]): DraftTable {
  const columns = ["statistic", "from", "to", "side", "direction", "strength"] as const;
  return Object.fromEntries(columns.map((column) => [column, departures.map((departure) => departure[column])]));
}

export const classify = defineAnalysis({
  name: "classify",
  title: "Random, regular or clustered?",
  description:
    "Tests a pattern against simulated random ones in the same window, and shows at which distances it differs.",
  needs: { data: "pattern" },
  question: {
    text: "Is my pattern random?",
    answer: "Random, regular or clustered, and at which distances.",
    sketch: "random",
    example: { name: "redwood seedlings", dataset: "redwood" },
  },
  params: z.strictObject({
    statistics,
    simulations: z.int().min(1).max(MAX_SIMULATIONS).default(999).meta({
      title: "Simulations",
      description: "How many random patterns to compare with. With 999, the least possible p-value is 0.001.",
      basic: true,
    }),
    alpha,
    ...curveSettings,
    leastToGreatest: z.boolean().default(false).meta({
      title: "Least-to-greatest band",
      description: "Also draw the thesis's band between the least and greatest of 100 simulations. It is not a test.",
    }),
  }),

  prepare(data, params) {
    const pattern = data.pattern({ minimum: 3 });
    return { pattern, set: planCurves(pattern, params.statistics, params) };
  },

  cost: ({ set }, { simulations }) => ({
    bytes: curveSetBytes(set) + simulations * (200 + 16 * curveSetLength(set)),
    bytesPerWorker: curveSetBytes(set),
    simulations,
    reduce: "fewer simulations, statistics or points",
  }),

  async run({ pattern, set }, { simulations, alpha, leastToGreatest }, context) {
    const { count, unit, dimension } = pattern, window = createWindow(pattern.window);
    const report = await testAgainstModel(pattern, { set, model: { name: "uniform", n: count }, simulations }, {
      alpha,
      unit,
      source: "random patterns",
      prefix: "curve",
      leastToGreatest: leastToGreatest ? THESIS_SIMULATIONS : undefined,
    }, context);
    return {
      headline: verdictHeadline(report, unit),
      summary: { verdict: verdictOf(report), pValue: report.pValue, points: count, intensity: count / window.volume },
      tables: { ...report.tables, tests: testsTable(report), departures: departuresTable(report.departures) },
      plots: report.plots,
      warnings: [
        ...report.warnings,
        ...report.curves.flatMap(({ plan, observed }) => curveWarnings(plan, observed, window, unit)),
        ...roundingWarnings(pattern),
        ...leastToGreatest ? [THESIS_BAND_WARNING] : [],
      ],
      labels: {
        summary: {
          verdict: { title: "Verdict" },
          pValue: { title: "p-value", note: "Of all the statistics together." },
          points: { title: "Points" },
          intensity: { title: "Intensity", unit: unitPower(unit, -dimension) },
        },
        tables: {
          ...report.labels,
          tests: { title: "Each statistic tested alone" },
          departures: {
            title: "Where the curves leave their bands",
            note: "From and to are distances, or numbers of clusters for the AG-curve. Strength is in band widths.",
          },
        },
      },
      methods: {
        text:
          `The pattern of ${formatNumber(count)} points was tested against complete spatial randomness by a global ` +
          `extreme-rank-length envelope test (Myllymäki et al. 2017) on ${listWords(set.curves.map(describeCurve))}, ` +
          `as defined in Takai (2017), with ${
            formatNumber(simulations)
          } simulations of as many uniform points in the ` +
          `same window, at the level ${alpha}.`,
        references: [REFERENCES.myllymaki, REFERENCES.takai],
      },
    };
  },
});
