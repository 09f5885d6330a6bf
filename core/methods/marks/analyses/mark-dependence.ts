import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSetBytes, curveSetLength, planCurves } from "../../../curves/curve-set.ts";
import { envelopeTest } from "../../../curves/envelope-test.ts";
import { curveSettings } from "../../../curves/params.ts";
import { foreseeUndecided, whyUndecided } from "../../../curves/undecided.ts";
import { InputError } from "../../../errors.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { quote } from "../../../text/quote.ts";
import { markCorrelation, markVariogram } from "../model/mark-curves.ts";
import { shuffledMarksNull } from "../model/null-models.ts";
import { MAX_KEPT_TERMS } from "../model/pair-means.ts";
import { markReport } from "../report/mark-dependence.ts";
import { distances, level, simulations, simulationsFor } from "./params.ts";

const CURVES = [markCorrelation, markVariogram];

export const markDependence = defineAnalysis({
  name: "mark-dependence",
  title: "Do sizes depend on neighbours?",
  description:
    "Tests whether a number at each point, such as a diameter, is smaller, larger or more alike among close neighbours.",
  needs: { data: "pattern" },
  params: z.strictObject({
    statistic: z.enum(CURVES.map(({ name }) => name)).optional().meta({
      title: "Curve",
      description: "When left out, both make one test. The correlation needs marks that are not negative.",
      labels: {
        correlation: "Correlation: are neighbours small or large?",
        variogram: "Variogram: are neighbours alike?",
      },
      basic: true,
    }),
    simulations,
    alpha: level,
    r: distances,
    bandwidth: curveSettings.bandwidth.meta({
      title: "Bandwidth",
      description: "The half-width of the smoothing over distance. When left out, 0.3 of the mean spacing.",
    }),
    correction: curveSettings.correction.meta({
      ...curveSettings.correction.meta(),
      description:
        "How pairs near the edge are weighted. When left out, isotropic in the plane. The test is exact with any.",
    }),
  }),
  example: { dataset: "longleaf", params: { simulations: 19 } },
  question: {
    text: "Do sizes depend on neighbours?",
    answer: "Whether close neighbours are smaller, larger or more alike than others.",
    sketch: "marks",
    column: "mark",
    example: { name: "the diameters of pines", dataset: "longleaf" },
  },

  prepare(data, { statistic, ...settings }) {
    const pattern = data.markedPattern({ needsArea: false, minimum: 10 }), { marks, markColumn } = pattern;
    if (marks.every((mark) => mark === marks[0])) {
      throw new InputError(
        `Every point has the mark ${formatNumber(marks[0])} in ${quote(markColumn)}, so nothing can depend on ` +
          "neighbours.",
        "columns",
      );
    }
    const negative = marks.filter((mark) => mark < 0).length;
    const names = negative > 0 ? [markVariogram.name] : statistic ? [statistic] : CURVES.map(({ name }) => name);
    const warnings = negative === 0 || statistic === markVariogram.name ? [] : [
      `${quote(markColumn)} has ${plural(negative, "negative mark")}, so only the variogram was used: the mark ` +
      "correlation divides products by the squared mean, which means nothing for numbers that can change sign.",
    ];
    return { pattern, set: planCurves(pattern, names, settings), warnings };
  },

  futility: ({ set, pattern }, { simulations = Infinity, alpha }) =>
    foreseeUndecided(set, simulations, alpha, pattern.unit),

  cost({ set, pattern }, given) {
    const { maxSimulations } = simulationsFor(set.count, given.simulations), terms = 300 * set.count;
    const bytesPerWorker = curveSetBytes(set) + (terms < MAX_KEPT_TERMS ? 14 * terms * set.curves.length : 0);
    const bytes = bytesPerWorker + 300 * set.count + maxSimulations * (200 + 16 * curveSetLength(set));
    const resultBytes = 20_000 + 12 * set.count * (pattern.dimension + 1);
    return { bytes, bytesPerWorker, resultBytes, simulations: maxSimulations, reduce: "fewer simulations or points" };
  },

  async run({ pattern, set, warnings }, { alpha, simulations }, context) {
    const { coordinates, marks, count, unit } = pattern, nullModel = shuffledMarksNull({ coordinates, marks });
    const options = { set, nullModel, ...simulationsFor(count, simulations), alpha, unit, prefix: "curve" };
    const test = await envelopeTest({ coordinates, marks }, options, context);
    return markReport(pattern, test, { alpha, warnings, futility: whyUndecided(set, test, alpha, unit) });
  },
});
