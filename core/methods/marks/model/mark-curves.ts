import { chooseDistances, radiusHolding } from "../../../curves/distance-bins.ts";
import { pairFamily } from "../../../curves/pair-family.ts";
import { defineSummaryFunction, type SummaryFunction } from "../../../curves/summary-function.ts";
import { shortSide } from "../../../geometry/window.ts";
import { evenSteps, mean } from "../../../numeric/summaries.ts";
import { pairMeans } from "./pair-means.ts";

const STEPS = 32, MAX_NEIGHBOURS = 80;
/** In mean spacings. Wider than the pair correlation's, since a mean of marks needs more pairs than a count does. */
const BANDWIDTH = 0.3;

/** The mean, over pairs about r apart, of a function of their two marks, divided by `scale` of all the marks. */
function meanOverPairs(
  ofMarks: (a: number, b: number) => number,
  scale: (marks: Float64Array) => number,
): Pick<SummaryFunction, "family" | "plan" | "estimator"> {
  return {
    family: { ...pairFamily, warnings: () => [] },
    plan(window, count, { r, bandwidth }) {
      const longest = Math.min(shortSide(window) / 4, radiusHolding(MAX_NEIGHBOURS, window, count));
      return {
        at: r ? chooseDistances(r, 0) : evenSteps(longest / STEPS, longest, STEPS),
        bandwidth: bandwidth ?? BANDWIDTH * (window.volume / count) ** (1 / window.dimension),
      };
    },
    estimator(plan, window) {
      let places: Float64Array, meansOf: (marks: Float64Array) => Float64Array;
      return ({ coordinates, marks }) => {
        if (coordinates !== places) [places, meansOf] = [coordinates, pairMeans(plan, window, coordinates, ofMarks)];
        const divisor = scale(marks!);
        return meansOf(marks!).map((value) => value / divisor);
      };
    },
  };
}

export const markCorrelation = defineSummaryFunction({
  name: "correlation",
  title: "Mark correlation",
  phrase: "the mark correlation function",
  axis: "Mark correlation",
  reading:
    "The mean product of the marks of two points r apart, against that of any two. Below 1, neighbours have small marks.",
  ...meanOverPairs((a, b) => a * b, (marks) => mean(marks) ** 2),
  theory: () => 1,
  above: "clustered",
});

export const markVariogram = defineSummaryFunction({
  name: "variogram",
  title: "Mark variogram",
  phrase: "the mark variogram",
  axis: "Half the mean squared difference",
  reading: "How much the marks of two points r apart differ. Below the band, neighbours are alike.",
  ...meanOverPairs((a, b) => (a - b) ** 2 / 2, () => 1),
  above: "regular",
});
