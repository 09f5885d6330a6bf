import { ABOVE_IS_REGULAR } from "../curve-display.ts";
import { defineSummaryFunction } from "../summary-function.ts";
import { fFunction } from "./f.ts";
import { gFunction } from "./g.ts";

export const jFunction = defineSummaryFunction({
  name: "J",
  title: "J function",
  axis: "J(r)",
  reading: `(1 − G) / (1 − F). ${ABOVE_IS_REGULAR}`,
  family: fFunction.family,
  plan: fFunction.plan,
  estimator(plan, window) {
    const estimateG = gFunction.estimator(plan, window), estimateF = fFunction.estimator(plan, window);
    return (points) => {
      const f = estimateF(points);
      return estimateG(points).map((g, i) => f[i] < 1 ? (1 - g) / (1 - f[i]) : NaN);
    };
  },
  theory: () => 1,
  above: "regular",
  // It is undefined wherever F has reached 1, which is to be expected.
  warnings: () => [],
});
