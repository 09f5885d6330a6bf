import type { StudyWindow } from "../../geometry/window.ts";
import { unitBallVolume } from "../../numeric/special.ts";
import { ABOVE_IS_CLUSTERED, centredView } from "../curve-display.ts";
import { accumulate, DistanceBins } from "../distance-bins.ts";
import { pairDistances, pairFamily, WeightedPairs } from "../pair-family.ts";
import { RectanglePairs } from "../rectangle-pairs.ts";
import { defineSummaryFunction, type Estimator } from "../summary-function.ts";

function rectangleEstimator(window: StudyWindow, bins: DistanceBins): Estimator {
  const pairs = new RectanglePairs(window, bins);
  return ({ coordinates }) => {
    const count = coordinates.length / 2, factor = window.volume / (count * (count - 1));
    return accumulate(pairs.sums(coordinates)).map((total) => factor * total);
  };
}

export const kFunction = defineSummaryFunction({
  name: "K",
  title: "Ripley's K",
  axis: "K(r)",
  lengthPower: (dimension) => dimension,
  reading: `The mean number of neighbours within r, over the intensity. ${ABOVE_IS_CLUSTERED}`,
  family: pairFamily,
  plan: (window, count, { r }) => ({ at: pairDistances(window, count, r) }),
  estimator({ at, correction }, window) {
    const bins = new DistanceBins(at);
    if (correction === "isotropic" && RectanglePairs.canServe(window, bins)) return rectangleEstimator(window, bins);
    const pairs = new WeightedPairs(correction, window, bins, bins.reach);
    return ({ coordinates }) => {
      const steps = new Float64Array(bins.count + 1);
      const factors = pairs.walk(coordinates, (distances, weights, found, usable) => {
        let total = 0;
        for (let i = 0; i < found; i++) {
          const bin = bins.firstHolding(distances[i]);
          if (bin >= usable) continue;
          steps[bin] += weights[i];
          total += weights[i];
        }
        steps[usable] -= total;
      });
      accumulate(steps);
      return factors.map((factor, bin) => factor * steps[bin]);
    };
  },
  theory: (r, { dimension }) => unitBallVolume(dimension) * r ** dimension,
  view: centredView((dimension) => dimension === 2 ? "πr²" : "V(r)"),
  above: "clustered",
});
