import { unitBallVolume } from "../../numeric/special.ts";
import { sum } from "../../numeric/summaries.ts";
import { unitPower } from "../../text/units.ts";
import { ABOVE_IS_CLUSTERED } from "../curve-display.ts";
import { DistanceBins } from "../distance-bins.ts";
import { pairDistances, pairFamily, WeightedPairs } from "../pair-family.ts";
import { defineSummaryFunction } from "../summary-function.ts";

export const pairCorrelation = defineSummaryFunction({
  name: "pcf",
  title: "Pair correlation",
  phrase: "the pair correlation function",
  axis: "g(r)",
  reading: `How common pairs r apart are, against a random pattern. ${ABOVE_IS_CLUSTERED}`,
  family: pairFamily,
  plan: (window, count, { r, bandwidth }) => ({
    at: pairDistances(window, count, r),
    bandwidth: bandwidth ?? 0.15 * (window.volume / count) ** (1 / window.dimension),
  }),
  estimator({ at, correction, bandwidth = 0 }, window) {
    const { dimension } = window, bins = new DistanceBins(at);
    const pairs = new WeightedPairs(correction, window, bins, bins.reach + bandwidth);
    const surfaces = at.map((r) => dimension * unitBallVolume(dimension) * r ** (dimension - 1));
    return ({ coordinates }) => {
      const sums = new Float64Array(at.length);
      const factors = pairs.walk(coordinates, (distances, weights, found, usable) => {
        for (let i = 0; i < found; i++) {
          for (let bin = bins.firstHolding(Math.max(0, distances[i] - bandwidth)); bin < usable; bin++) {
            const away = (at[bin] - distances[i]) / bandwidth;
            if (away >= 1) break;
            if (away > -1) sums[bin] += weights[i] * (1 - away * away);
          }
        }
      });
      return factors.map((factor, bin) => factor * sums[bin] * 0.75 / bandwidth / surfaces[bin]);
    };
  },
  theory: () => 1,
  view: {
    name: "o-ring",
    heading: "O-ring",
    caption: "The density of other points at the distance r from a point.",
    axes: ({ x }, { dimension }) => ({ x, y: { label: "O(r)", unit: unitPower(x.unit, -dimension) } }),
    transform: { column: "oRing", apply: (value, _, { intensity }) => intensity * value },
  },
  above: "clustered",
  // A regular pattern's ring of first neighbours is a peak above the band, but never makes up for the gap before it.
  directionUpTo({ plan: { at, dimension }, observed, mean }, last) {
    const shell = (i: number) => at[i] ** dimension - (at[i - 1] ?? 0) ** dimension;
    const excess = sum(observed.subarray(0, last + 1).map((value, i) => (value - mean[i]) * shell(i) || 0));
    return excess < 0 ? "regular" : "clustered";
  },
});
