import { coordinatesOfType } from "../../geometry/point-set.ts";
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
  takesTypes: true,
  plan: (window, count, { r }) => ({ at: nearestDistances(window, count, r) }),
  estimator(plan, window) {
    const bins = new DistanceBins(plan.at), nearest = nearestFor(plan, window);
    const { dimension, types: pair } = plan, isWithin = !pair || pair.from === pair.to;
    let buffer = new Float64Array(0);
    return ({ coordinates, types }) => {
      const ofType = (type: number) => coordinatesOfType(coordinates, dimension, types!, type);
      const centres = pair ? ofType(pair.from) : coordinates, targets = isWithin ? centres : ofType(pair.to);
      if (targets.length < (isWithin ? 2 : 1) * dimension) return plan.at.map(() => NaN);
      const count = centres.length / dimension;
      buffer = withRoom(buffer, count);
      if (isWithin) nearest.between(centres, buffer);
      else nearest.from(centres, targets, buffer);
      return shareWithin(bins, buffer.subarray(0, count), marginsFor(plan, window, centres));
    };
  },
  theory: nearestTheory,
  view: PROBABILITY_VIEW,
  above: "clustered",
});
