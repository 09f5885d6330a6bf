import { unitBallVolume } from "../../numeric/special.ts";
import { sum } from "../../numeric/summaries.ts";
import { unitPower } from "../../text/units.ts";
import { ABOVE_IS_CLUSTERED } from "../curve-display.ts";
import { pairDistances, pairFamily } from "../pair-family.ts";
import { smoothPairs } from "../pair-sums.ts";
import { defineSummaryFunction } from "../summary-function.ts";

export const pairCorrelation = defineSummaryFunction({
  name: "pcf",
  title: "Pair correlation",
  phrase: "the pair correlation function",
  axis: "g(r)",
  reading: `How common pairs r apart are, against a random pattern. ${ABOVE_IS_CLUSTERED}`,
  family: pairFamily,
  takesTypes: true,
  takesWeights: true,
  plan: (window, count, { r, bandwidth }) => ({
    at: pairDistances(window, count, r),
    bandwidth: bandwidth ?? 0.15 * (window.volume / count) ** (1 / window.dimension),
  }),
  estimator(plan, window) {
    const { at, dimension } = plan, smooth = smoothPairs(plan, window);
    const surfaces = at.map((r) => dimension * unitBallVolume(dimension) * r ** (dimension - 1));
    return (points) => smooth(points).map((value, i) => value / surfaces[i]);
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
