import { unitBallVolume } from "../../numeric/special.ts";
import { ABOVE_IS_CLUSTERED, centredView } from "../curve-display.ts";
import { defineSummaryFunction } from "../summary-function.ts";
import { kFunction } from "./k.ts";

export const lFunction = defineSummaryFunction({
  name: "L",
  title: "Besag's L",
  axis: "L(r)",
  lengthPower: () => 1,
  reading: `How many neighbours lie within r, on a scale of distance. ${ABOVE_IS_CLUSTERED}`,
  family: kFunction.family,
  takesTypes: true,
  takesWeights: true,
  plan: kFunction.plan,
  estimator(plan, window) {
    const estimateK = kFunction.estimator(plan, window),
      ball = unitBallVolume(plan.dimension),
      power = 1 / plan.dimension;
    return (points) => estimateK(points).map((k) => power === 0.5 ? Math.sqrt(k / ball) : (k / ball) ** power);
  },
  theory: (r) => r,
  view: centredView(() => "r"),
  above: "clustered",
});
