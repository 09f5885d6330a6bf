import { z } from "zod";
import { formatNumber, plural } from "../../../text/format.ts";
import { createWindow } from "../../../geometry/window.ts";
import { countTo, meanCurve } from "../../../numeric/summaries.ts";
import { simulateCurves } from "../../../curves/check-fit.ts";
import { describeCurve, DISPLAY, theoryColumns } from "../../../curves/curve-display.ts";
import { STATISTICS } from "../../../curves/curve-plan.ts";
import { curveSetBytes, curveSetEstimator, planCurves } from "../../../curves/curve-set.ts";
import { curveViews } from "../report/curve-views.ts";
import { curveWarnings } from "../../../curves/curve-warnings.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { unitPower } from "../../../text/units.ts";
import { REFERENCES } from "../../../results/references.ts";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { curveSettings, STATISTIC_LABELS } from "../../../curves/params.ts";

export const curve = defineAnalysis({
  name: "curve",
  title: "Summary curve",
  description: "One summary curve of a pattern, beside that of a random pattern. It describes, and does not test.",
  needs: { data: "pattern" },
  params: z.strictObject({
    statistic: z.enum(STATISTICS).default("ag").meta({
      title: "Statistic",
      description: "Which curve to take.",
      labels: STATISTIC_LABELS,
      basic: true,
    }),
    ...curveSettings,
    simulations: z.int().min(0).max(999).default(19).meta({
      title: "Simulations",
      description: "Linkages other than single have no theory, so the mean of this many random patterns stands in.",
    }),
  }),

  prepare(data, params) {
    const pattern = data.pattern(), set = planCurves(pattern, [params.statistic], params), [plan] = set.curves;
    if (plan.statistic === "ag") plan.at = Float64Array.from(countTo(pattern.count - 1));
    return { pattern, set, simulations: plan.linkage === "single" ? 0 : params.simulations };
  },

  cost: ({ set, simulations }) => ({
    bytes: curveSetBytes(set) + (200 + 8 * simulations) * set.curves[0].at.length,
    bytesPerWorker: simulations && curveSetBytes(set),
    simulations,
    reduce: "fewer points, a smaller grid or the single linkage",
  }),

  async run({ pattern, set, simulations }, _, context) {
    const [plan] = set.curves, { count, unit, dimension } = pattern, window = createWindow(pattern.window);
    context.progress({ stage: "Measuring the pattern" });
    const observed = curveSetEstimator(set)(pattern.coordinates);
    const model = { name: "uniform", n: count };
    const simulated = await context.map(simulateCurves, { set, model }, simulations, {
      stage: "Simulating random patterns",
    });
    const expected = simulations > 0 ? { theory: meanCurve(simulated) } : theoryColumns(plan, window, count);
    const { table, plots } = curveViews(plan, pattern, observed, expected);
    const isTree = plan.statistic === "ag" || plan.statistic === "mu";
    const standIn = simulations > 0
      ? ` A random pattern's curve is the mean of ${plural(simulations, "simulation")}.`
      : "";
    return {
      headline:
        `${DISPLAY[plan.statistic].title} of ${plural(count, "point")}, at ${plural(plan.at.length, "value")} of ` +
        `${plan.statistic === "ag" ? "k" : "r"}.`,
      summary: { points: count, intensity: count / window.volume },
      tables: { curve: table },
      plots,
      warnings: [...curveWarnings(plan, observed, window, unit), ...roundingWarnings(pattern)],
      labels: {
        summary: { points: { title: "Points" }, intensity: { title: "Intensity", unit: unitPower(unit, -dimension) } },
        tables: { curve: { title: DISPLAY[plan.statistic].title } },
      },
      methods: {
        text: `The pattern of ${formatNumber(count)} points was summarised by ${describeCurve(plan)}, following ` +
          `${isTree ? "Takai (2017)" : "Ripley (1977) and Takai (2017)"}.${standIn}`,
        references: isTree ? [REFERENCES.takai] : [REFERENCES.ripley, REFERENCES.takai],
      },
      resolved: {
        correction: plan.correction,
        ...plan.grid > 0 && { grid: plan.grid },
        ...plan.bandwidth > 0 && { bandwidth: plan.bandwidth },
      },
    };
  },
});
