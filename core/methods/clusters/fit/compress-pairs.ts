import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { DistanceHistogram, type DistanceNodes, rebin } from "./distance-histogram.ts";
import { exposureNodes } from "./exposure.ts";
import { meanTrendAround, type TrendRatio } from "./trend-exposure.ts";

/** Where and how far pairs are counted. */
export interface PairSetting {
  window: StudyWindow;
  range: number;
  periodic: boolean;
  /** Weights the area in which neighbours are looked for. */
  trend?: TrendRatio;
  /** Keeps the coarse nodes alone, as the fine ones too. Their error is far below a simulated pattern's own scatter. */
  isRough?: boolean;
}

/** The two measures of the Palm likelihood: Σ log λ₀ is taken over `pairs`, and ∫ λ₀ over `exposure`. */
export interface PalmNodes {
  pairs: DistanceNodes;
  exposure: DistanceNodes;
}

export interface CompressedPairs {
  /** A few thousand nodes, which give the likelihood as the direct sum does. */
  fine: PalmNodes;
  /** A few hundred, to search with. */
  coarse: PalmNodes;
  /** Ordered pairs with 0 < r < range. */
  count: number;
  /** Unordered pairs of points in the same place, which the likelihood leaves out. */
  coincident: number;
  /** The shortest length that the pairs can tell anything of, in units of the range. */
  shortest: number;
}

const FINE_BITS = 6, COARSE_BITS = 2;

/** Below the distance that holds this many ordered pairs there is little detail to keep. */
const FEW_PAIRS = 32;

/** How far the rounding of the coordinates can move a distance. */
export function distanceSlack({ min, max }: StudyWindow): number {
  return 16 * Number.EPSILON * Math.max(...min.map(Math.abs), ...max.map(Math.abs));
}

function visitPairs(
  coordinates: Float64Array,
  { window, range, periodic }: PairSetting,
  bits: number,
): [DistanceNodes, number] {
  const histogram = new DistanceHistogram(bits), slack = distanceSlack(window);
  // On a grid many pairs lie at exactly the range. Rounding, and so the unit, must not decide whether they count.
  const search = new NeighbourSearch({
    dimension: 2,
    reach: Math.max(range - slack, range / 2),
    torus: periodic ? window : undefined,
  });
  const zero = slack * slack, toRange = 1 / (range * range);
  let coincident = 0;
  search.forEachPoint(coordinates, (_, found) => {
    const { squaredDistances } = search;
    for (let i = 0; i < found; i++) {
      if (squaredDistances[i] > zero) histogram.add(squaredDistances[i] * toRange, 2);
      else coincident++;
    }
  });
  return [histogram.gaussNodes(), coincident];
}

/** The nodes in bins of the given size, but with far wider bins below the squared distance `sparse`. */
function grade(nodes: DistanceNodes, bits: number, sparse: number): DistanceNodes {
  const split = nodes.distances.findLastIndex((r) => r * r < sparse) + 1;
  const parts = [rebin(nodes, Math.max(0, bits - 4), 0, split), rebin(nodes, bits, split)].map((part) =>
    part.legendreNodes()
  );
  const join = (key: keyof DistanceNodes): Float64Array => {
    const joined = new Float64Array(parts[0][key].length + parts[1][key].length);
    joined.set(parts[0][key]);
    joined.set(parts[1][key], parts[0][key].length);
    return joined;
  };
  return { distances: join("distances"), weights: join("weights") };
}

/** Visits the pairs once, and keeps what the Palm likelihood of any model needs. Its size does not grow with n. */
export function compressPairs(coordinates: Float64Array, setting: PairSetting): CompressedPairs {
  const { window, trend, isRough } = setting, bits = isRough ? COARSE_BITS : FINE_BITS;
  const [pairs, coincident] = visitPairs(coordinates, setting, bits);
  let count = 0, closeBy = 1;
  pairs.weights.forEach((weight, i) => {
    if (count < FEW_PAIRS - 1) closeBy = pairs.distances[i];
    count += weight;
  });
  const sparse = 2 ** Math.floor(2 * Math.log2(closeBy) - 1e-6);
  const exposure = exposureNodes(coordinates, window, { ...setting, bits, from: sparse * 2 ** (isRough ? -20 : -36) });
  if (trend) {
    const meanAt = meanTrendAround(coordinates, setting, trend, isRough ? 2000 : 20_000);
    exposure.distances.forEach((r, i) => exposure.weights[i] *= meanAt(r));
  }
  const coarse = { pairs: rebin(pairs, COARSE_BITS).gaussNodes(), exposure: grade(exposure, COARSE_BITS, sparse) };
  return {
    fine: isRough ? coarse : { pairs, exposure: grade(exposure, FINE_BITS, sparse) },
    coarse,
    count: Math.round(count),
    coincident,
    shortest: Math.sqrt(sparse) / 16,
  };
}
