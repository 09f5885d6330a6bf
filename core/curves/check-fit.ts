import type { Pattern } from "../data/types.ts";
import { formatNumber, formatPValue, listWords } from "../text/format.ts";
import { createWindow } from "../geometry/window.ts";
import { dimensionOf } from "../geometry/window-shape.ts";
import type { ModelSpec } from "../simulation/model.ts";
import { pointSampler } from "../simulation/model.ts";
import type { Context } from "../tasks/context.ts";
import { defineTask } from "../tasks/task.ts";
import { describeCurve } from "./curve-display.ts";
import type { Statistic } from "./curve-plan.ts";
import { type CurveSet, curveSetEstimator, planCurves } from "./curve-set.ts";
import { type EnvelopeOptions, type EnvelopeReport, envelopeReport } from "./envelope-report.ts";

/** A preview ranks its curves afresh, so it takes no more than these. */
const MAX_PREVIEWED = 1000;

const MAX_DRAWS = 1000;

/**
 * Task i draws one pattern from the model and measures it. A model of few clusters sometimes draws under two points.
 * The data could not have been such a pattern, so it is drawn again.
 */
export const simulateCurves = defineTask("simulate-curves", ({ set, model }: { set: CurveSet; model: ModelSpec }) => {
  const sample = pointSampler(model, createWindow(set.window)), estimate = curveSetEstimator(set);
  return (random) => {
    for (let draws = 1;; draws++) {
      const { coordinates } = sample(random);
      if (coordinates.length >= 2 * dimensionOf(set.window) || draws === MAX_DRAWS) return estimate(coordinates);
    }
  };
});

/** Simulates from a model and tests the pattern's curves against it, showing the band as it forms. */
export async function testAgainstModel(
  pattern: Pattern,
  { set, model, simulations }: { set: CurveSet; model: ModelSpec; simulations: number },
  options: EnvelopeOptions,
  context: Context,
): Promise<EnvelopeReport> {
  context.progress({ stage: "Measuring the pattern" });
  const observed = curveSetEstimator(set)(pattern.coordinates);
  const simulated = await context.map(simulateCurves, { set, model }, simulations, {
    stage: `Simulating ${options.source}`,
    preview(finished) {
      const { tables, plots } = envelopeReport(set, observed, finished.slice(0, MAX_PREVIEWED), options);
      return { tables, plots: plots.map((plot) => ({ ...plot, caption: undefined })) };
    },
  });
  return envelopeReport(set, observed, simulated, options);
}

export interface FitCheck extends EnvelopeReport {
  /** "The model fits (p = 0.42)", without a full stop. */
  verdict: string;
  /** A sentence for the methods paragraph; it cites `REFERENCES.myllymaki`. */
  method: string;
}

export interface FitCheckOptions {
  simulations: number;
  /** Measure on the torus. */
  periodic?: boolean;
  statistics?: Statistic[];
  alpha?: number;
}

/** The goodness of fit of a model: a global envelope test whose tables and plots are named `fit-L`, `fit-G` and so on. */
export async function checkFit(
  pattern: Pattern,
  model: ModelSpec,
  { simulations, periodic, statistics = ["L", "G"], alpha = 0.05 }: FitCheckOptions,
  context: Context,
): Promise<FitCheck> {
  const set = planCurves(pattern, statistics, { correction: periodic ? "periodic" : undefined });
  const options = { alpha, unit: pattern.unit, source: "the fitted model", prefix: "fit" };
  const report = await testAgainstModel(pattern, { set, model, simulations }, options, context);
  return {
    ...report,
    verdict: `The model ${report.isRejected ? "does not fit" : "fits"} (${formatPValue(report.pValue)})`,
    method: `The fit was checked by a global extreme-rank-length envelope test (Myllymäki et al. 2017) on ` +
      `${listWords(set.curves.map(describeCurve))}, with ${
        formatNumber(simulations)
      } simulations of the fitted model; ` +
      "the test is conservative, as the parameters were estimated from the same data.",
  };
}
