import { evenSteps, logSteps, standardDeviation, sum } from "../../../numeric/summaries.ts";
import { gaussianKernel } from "../model/kernels.ts";
import type { CompressedPairs, PairSetting } from "./compress-pairs.ts";
import { integrateOver, palmCriterion } from "./palm-likelihood.ts";
import { meanTrendAround } from "./trend-exposure.ts";

/**
 * About 5%, 1% and 0.2% of random patterns pass these. Nothing is fitted below the second: between the first two a
 * few close pairs would be read as thousands of nearly empty clusters.
 */
export const FAINT_EVIDENCE = 6, MIN_EVIDENCE = 10, CLEAR_EVIDENCE = 15;

const RINGS = 32, MAX_PROBES = 200;
const RADII = evenSteps(0.5 / RINGS, 1 - 0.5 / RINGS, RINGS);

/** For a sample of the points, the area of each ring about it that the boundary, or a trend, takes away. */
function areasOutside(coordinates: Float64Array, { window, range, trend }: PairSetting): Float64Array[] {
  const count = coordinates.length / 2, probes = Math.min(count, MAX_PROBES);
  return Array.from({ length: probes }, (_, probe) => {
    const at = 2 * Math.floor(probe * count / probes);
    const share = window.circleShare(coordinates[at], coordinates[at + 1], range);
    const meanAt = trend ? meanTrendAround(coordinates.subarray(at, at + 2), { window, range }, trend, 8) : () => 1;
    return RADII.map((r) => (1 - share(r * range) * meanAt(r)) * 2 * Math.PI * r / RINGS);
  });
}

/**
 * How much better Gaussian clusters of the best size fit than a Poisson process, on the scale of χ² with one degree of
 * freedom. On a torus that is the Palm log-likelihood ratio, as each pair counts twice. In a window, a point near the
 * boundary tilts all its pairs the same way, so the ratio at each size is divided by the variance that this adds.
 */
export function clusteringEvidence(coordinates: Float64Array, setting: PairSetting, pairs: CompressedPairs): number {
  if (pairs.count === 0) return 0;
  const { exposure } = pairs.coarse, criterion = palmCriterion(pairs.coarse), area = sum(exposure.weights);
  const outside = setting.periodic ? [] : areasOutside(coordinates, setting), lambda = pairs.count / area;
  const sizes = logSteps(pairs.shortest, 1, Math.ceil(-2 * Math.log(pairs.shortest)) + 1);
  return Math.max(...sizes.map((sigma) => {
    const { sibling } = gaussianKernel(sigma), { improvement } = criterion(sibling);
    if (setting.periodic) return improvement;
    const mass = integrateOver(exposure, sibling), score = (r: number) => sibling(r) / mass - 1 / area;
    const scores = RADII.map(score);
    const tilts = outside.map((areas) => lambda * areas.reduce((total, lost, ring) => total + lost * scores[ring], 0));
    const fromPoints = coordinates.length / 2 * standardDeviation(tilts) ** 2;
    return improvement / (1 + fromPoints / (2 * lambda * integrateOver(exposure, (r) => score(r) ** 2)));
  }));
}

/** The clustering as the pairs show it, with no model: within `distance`, points have `ratio` times chance's neighbours. */
export interface NeighbourExcess {
  distance: number;
  ratio: number;
}

/** At the distance where the excess is plainest, allowing for the dependence among a point's many neighbours. */
export function neighbourExcess(
  { fine: { pairs, exposure } }: CompressedPairs,
  points: number,
  { window, range }: PairSetting,
): NeighbourExcess {
  const intensity = (points - 1) / window.volume;
  let best = { distance: range, ratio: 1, rise: -Infinity };
  for (let i = 0, ring = 0, seen = 0, expected = 0; i < pairs.weights.length; i++) {
    seen += pairs.weights[i];
    for (; exposure.distances[ring] <= pairs.distances[i]; ring++) {
      expected += intensity * range * range * exposure.weights[ring];
    }
    const rise = (Math.sqrt(seen) - Math.sqrt(expected)) / Math.sqrt(1 + expected / points);
    if (rise > best.rise) best = { distance: range * pairs.distances[i], ratio: seen / expected, rise };
  }
  return { distance: best.distance, ratio: best.ratio };
}
