import { unitBallVolume } from "../../numeric/special.ts";
import { ABOVE_IS_CLUSTERED, centredView } from "../curve-display.ts";
import { pairDistances, pairFamily } from "../pair-family.ts";
import { sumPairsWithin } from "../pair-sums.ts";
import { defineSummaryFunction } from "../summary-function.ts";

export const kFunction = defineSummaryFunction({
  name: "K",
  title: "Ripley's K",
  axis: "K(r)",
  lengthPower: (dimension) => dimension,
  reading: `The mean number of neighbours within r, over the intensity. ${ABOVE_IS_CLUSTERED}`,
  family: pairFamily,
  takesTypes: true,
  takesWeights: true,
  plan: (window, count, { r }) => ({ at: pairDistances(window, count, r) }),
  estimator: sumPairsWithin,
  theory: (r, { dimension }) => unitBallVolume(dimension) * r ** dimension,
  view: centredView((dimension) => dimension === 2 ? "πr²" : "V(r)"),
  above: "clustered",
});
