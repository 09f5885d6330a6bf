import { smoothPairs } from "../../../curves/pair-sums.ts";
import type { CurvePlan } from "../../../curves/summary-function.ts";
import type { StudyWindow } from "../../../geometry/window.ts";
import { withRoom } from "../../../numeric/buffers.ts";

/** At about 14 bytes each. They are those of some 3,000 points. */
export const MAX_KEPT_TERMS = 1e6;

type OfMarks = (a: number, b: number) => number;
type PairMeans = (marks: Float64Array) => Float64Array;

/** Sums from a list of the pairs' weights. */
function fromKeptTerms(
  plan: CurvePlan,
  window: StudyWindow,
  coordinates: Float64Array,
  terms: number,
  ofMarks: OfMarks,
): PairMeans {
  const weights = new Float64Array(terms), totals = new Float64Array(plan.at.length);
  // For each pair in turn: its two points, and the first and last r that it counts at.
  let list = new Int32Array(0), end = 0, kept = 0;
  smoothPairs(plan, window, {
    onTerm(point, neighbour, bin, weight) {
      if (end === 0 || list[end - 4] !== point || list[end - 3] !== neighbour) {
        (list = withRoom(list, end += 4)).set([point, neighbour, bin], end - 4);
      }
      list[end - 1] = bin;
      totals[bin] += weights[kept++] = weight;
    },
  })({ coordinates });
  const pairs = list.subarray(0, end);
  return (marks) => {
    const sums = new Float64Array(totals.length);
    for (let at = 0, term = 0; at < pairs.length; at += 4) {
      const value = ofMarks(marks[pairs[at]], marks[pairs[at + 1]]);
      for (let bin = pairs[at + 2], last = pairs[at + 3]; bin <= last; bin++) sums[bin] += weights[term++] * value;
    }
    return sums.map((total, bin) => total / totals[bin]);
  };
}

/**
 * At each r, the smoothed mean over pairs of a function of their two marks. Shuffling the marks leaves the places as
 * they are, so the pairs' weights are kept where they are few enough.
 */
export function pairMeans(
  plan: CurvePlan,
  window: StudyWindow,
  coordinates: Float64Array,
  ofMarks: OfMarks,
  maxKept = MAX_KEPT_TERMS,
): PairMeans {
  let terms = 0, current: Float64Array;
  const totals = smoothPairs(plan, window, { onTerm: () => terms++ })({ coordinates });
  if (terms <= maxKept) return fromKeptTerms(plan, window, coordinates, terms, ofMarks);
  const walk = smoothPairs(plan, window, { ofPair: (point, neighbour) => ofMarks(current[point], current[neighbour]) });
  return (marks) => {
    current = marks;
    return walk({ coordinates }).map((total, bin) => total / totals[bin]);
  };
}
