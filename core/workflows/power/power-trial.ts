import { curveSetEstimator, planCurves } from "../../curves/curve-set.ts";
import { testCurves, verdictOf } from "../../curves/envelope-test.ts";
import type { CurveSettings } from "../../curves/summary-function.ts";
import { createWindow } from "../../geometry/window.ts";
import type { WindowShape } from "../../geometry/window-shape.ts";
import { type ModelSpec, pointSampler } from "../../simulation/model.ts";
import { uniformModel } from "../../simulation/uniform-models.ts";
import { defineTask } from "../../tasks/task.ts";

export interface PowerStudy {
  model: ModelSpec;
  window: WindowShape;
  statistics: string[];
  settings: CurveSettings;
  simulations: number;
  alpha: number;
}

export interface PowerTrial {
  /** Whether each statistic alone, and last all of them together, rejected randomness. Empty for too few points. */
  rejections: boolean[];
  verdict?: ReturnType<typeof verdictOf>;
  warnings: string[];
}

export const FEWEST_TESTED_POINTS = 3;

/** Draws one pattern and tests it as `classify` would. Each trial has random patterns of its own, so trials are independent. */
export const powerTrial = defineTask("power-trial", (study: PowerStudy) => {
  const window = createWindow(study.window), sample = pointSampler(study.model, window);
  return (random): PowerTrial => {
    const { coordinates, warnings = [] } = sample(random), count = coordinates.length / window.dimension;
    if (count < FEWEST_TESTED_POINTS) return { rejections: [], warnings };
    const set = planCurves({ window: study.window, count }, study.statistics, study.settings);
    const estimate = curveSetEstimator(set), sampleUniform = uniformModel.sampler({ n: count }, window);
    const simulated = Array.from({ length: study.simulations }, () => estimate(sampleUniform(random)));
    const test = testCurves(set, estimate({ coordinates }), simulated, study.alpha);
    return {
      rejections: [...test.curves, test].map(({ pValue }) => pValue <= study.alpha),
      verdict: verdictOf(test),
      warnings,
    };
  };
});
