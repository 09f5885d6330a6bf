import { NearestDistances } from "../geometry/nearest.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import { withRoom } from "../numeric/buffers.ts";
import { checkpoint } from "../checkpoint.ts";
import type { CurvePlan, Estimator } from "./curve-plan.ts";
import { accumulate, DistanceBins } from "./distance-bins.ts";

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

function boundaryDistances(window: StudyWindow, coordinates: Float64Array): Float64Array {
  return new Float64Array(coordinates.length / window.dimension).map((_, i) => {
    if (i % 4096 === 0) checkpoint();
    return window.boundaryDistance(coordinates, i);
  });
}

/** The centres of a lattice of cells over the bounding box, those inside the window. */
function latticeProbes(window: StudyWindow, grid: number): Float64Array {
  const { dimension, min } = window, lengths = sides(window), cells = grid ** dimension;
  const probes = new Float64Array(cells * dimension);
  let kept = 0;
  for (let cell = 0; cell < cells; cell++) {
    if (cell % 4096 === 0) checkpoint();
    for (let axis = 0, rest = cell; axis < dimension; axis++, rest = Math.floor(rest / grid)) {
      probes[kept * dimension + axis] = min[axis] + lengths[axis] * (rest % grid + 0.5) / grid;
    }
    if (window.contains(probes, kept)) kept++;
  }
  return probes.subarray(0, kept * dimension);
}

function nearestFor({ correction }: CurvePlan, window: StudyWindow): NearestDistances {
  return new NearestDistances(window.dimension, correction === "periodic" ? window : undefined);
}

export function nearestNeighbourEstimator(plan: CurvePlan, window: StudyWindow): Estimator {
  const bins = new DistanceBins(plan.at), nearest = nearestFor(plan, window);
  let buffer = new Float64Array(0);
  return (coordinates) => {
    const count = coordinates.length / window.dimension;
    buffer = withRoom(buffer, count);
    nearest.between(coordinates, buffer);
    const margins = plan.correction === "border" ? boundaryDistances(window, coordinates) : undefined;
    return shareWithin(bins, buffer.subarray(0, count), margins);
  };
}

export function emptySpaceEstimator(plan: CurvePlan, window: StudyWindow): Estimator {
  const bins = new DistanceBins(plan.at), nearest = nearestFor(plan, window), probes = latticeProbes(window, plan.grid);
  const margins = plan.correction === "border" ? boundaryDistances(window, probes) : undefined;
  const distances = new Float64Array(probes.length / window.dimension);
  return (coordinates) => {
    nearest.from(probes, coordinates, distances);
    return shareWithin(bins, distances, margins);
  };
}

export function jEstimator(plan: CurvePlan, window: StudyWindow): Estimator {
  const estimateG = nearestNeighbourEstimator(plan, window), estimateF = emptySpaceEstimator(plan, window);
  return (coordinates) => {
    const f = estimateF(coordinates);
    return estimateG(coordinates).map((g, i) => f[i] < 1 ? (1 - g) / (1 - f[i]) : NaN);
  };
}
