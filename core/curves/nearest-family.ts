import { checkpoint } from "../checkpoint.ts";
import { NearestDistances } from "../geometry/nearest.ts";
import type { StudyWindow } from "../geometry/window.ts";
import { REFERENCES } from "../results/references.ts";
import { undefinedWarnings } from "./curve-display.ts";
import { accumulate, chooseDistances, type DistanceBins, radiusHolding } from "./distance-bins.ts";
import { EdgeLaw } from "./edge-laws.ts";
import type { CurveFamily, CurvePlan } from "./summary-function.ts";

/** A ball that holds this many points on average is empty once in a thousand times. */
export const HARDLY_EVER_EMPTY = Math.log(1000);

/** The curves of the distance to the nearest point. */
export const nearestFamily: CurveFamily = {
  name: "nearest",
  corrections: ({ shape }) => shape.kind === "box" ? ["none", "border", "periodic"] : ["none", "border"],
  defaultCorrection: () => "none",
  bytes: ({ dimension, grid = 0 }, count) => 100 * count + 8 * (dimension + 2) * grid ** dimension,
  source: { text: "Ripley (1977) and Takai (2017)", references: [REFERENCES.ripley, REFERENCES.takai] },
  warnings: (plan, observed, _, unit) => undefinedWarnings(plan, observed, unit),
};

export function nearestDistances(window: StudyWindow, count: number, given?: number[]): Float64Array {
  return chooseDistances(given, radiusHolding(HARDLY_EVER_EMPTY, window, count));
}

export function nearestTheory(r: number, { dimension, intensity }: CurvePlan): number {
  return new EdgeLaw("nearest", dimension, intensity).cdf(r);
}

/** The share of the distances within each r. With `margins`, a distance counts only at the r up to its margin. */
export function shareWithin(bins: DistanceBins, distances: Float64Array, margins?: Float64Array): Float64Array {
  const within = new Float64Array(bins.count + 1), eligible = new Float64Array(bins.count + 1);
  for (let i = 0; i < distances.length; i++) {
    const first = bins.firstHolding(distances[i]), end = margins ? bins.countUpTo(margins[i]) : bins.count;
    eligible[end]--;
    if (first >= end) continue;
    within[first]++;
    within[end]--;
  }
  eligible[0] += distances.length;
  accumulate(eligible);
  return accumulate(within).subarray(0, -1).map((count, bin) => count / eligible[bin]);
}

/** Under the border correction, how far each point lies from the boundary. */
export function marginsFor(plan: CurvePlan, window: StudyWindow, coordinates: Float64Array): Float64Array | undefined {
  if (plan.correction !== "border") return undefined;
  return new Float64Array(coordinates.length / window.dimension).map((_, i) => {
    if (i % 4096 === 0) checkpoint();
    return window.boundaryDistance(coordinates, i);
  });
}

export function nearestFor({ correction }: CurvePlan, window: StudyWindow): NearestDistances {
  return new NearestDistances(window.dimension, correction === "periodic" ? window : undefined);
}
