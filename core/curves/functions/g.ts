import { withRoom } from "../../numeric/buffers.ts";
import { ABOVE_IS_CLUSTERED, PROBABILITY_VIEW } from "../curve-display.ts";
import { DistanceBins } from "../distance-bins.ts";
import {
  marginsFor,
  nearestDistances,
  nearestFamily,
  nearestFor,
  nearestTheory,
  shareWithin,
} from "../nearest-family.ts";
import { defineSummaryFunction } from "../summary-function.ts";

export const gFunction = defineSummaryFunction({
  name: "G",
  title: "Nearest neighbours, G",
  axis: "G(r)",
  reading: `The share of points with a neighbour within r. ${ABOVE_IS_CLUSTERED}`,
  family: nearestFamily,
  plan: (window, count, { r }) => ({ at: nearestDistances(window, count, r) }),
  estimator(plan, window) {
    const bins = new DistanceBins(plan.at), nearest = nearestFor(plan, window);
    let buffer = new Float64Array(0);
    return ({ coordinates }) => {
      const count = coordinates.length / window.dimension;
      buffer = withRoom(buffer, count);
      nearest.between(coordinates, buffer);
      return shareWithin(bins, buffer.subarray(0, count), marginsFor(plan, window, coordinates));
    };
  },
  theory: nearestTheory,
  view: PROBABILITY_VIEW,
  above: "clustered",
});
