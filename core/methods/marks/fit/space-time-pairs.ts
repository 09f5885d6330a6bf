import { checkpoint } from "../../../checkpoint.ts";
import { DistanceBins } from "../../../curves/distance-bins.ts";
import { ClosePairs, ROUNDING_MARGIN } from "../../../geometry/close-pairs.ts";
import { defineTask } from "../../../tasks/task.ts";

/** Events with their places, and the ascending distances and lags at which their pairs are counted. Plain data. */
export interface SpaceTimeGrid {
  coordinates: Float64Array;
  dimension: number;
  times: Float64Array;
  r: Float64Array;
  lags: Float64Array;
}

const BLOCK = 4096;

/** Far from zero, as Unix times are, a difference is rounded by more than a share of itself. */
function lagLimits({ times, lags }: Pick<SpaceTimeGrid, "times" | "lags">): Float64Array {
  const largest = times.reduce((most, time) => Math.max(most, Math.abs(time)), 0);
  return lags.map((lag) => lag * ROUNDING_MARGIN + 2 * Number.EPSILON * largest);
}

/** The share of all pairs of these ascending times that lie within the lag. */
export function shareWithinLag(sorted: Float64Array, lag: number): number {
  let within = 0;
  for (let last = 0, first = 0; last < sorted.length; last++) {
    while (sorted[last] - sorted[first] > lag) first++;
    within += last - first;
  }
  return 2 * within / (sorted.length * (sorted.length - 1));
}

/** Counts the pairs within each distance and, within it, each lag. The pairs in space are found once. */
export class SpaceTimeCounter {
  readonly #pairs: ClosePairs;
  readonly #limits: Float64Array;
  /** In the order of the pairs' points. */
  readonly times: Float64Array;
  readonly #near = new Float64Array(BLOCK);

  constructor(grid: SpaceTimeGrid) {
    this.#pairs = new ClosePairs(grid.coordinates, grid.dimension, new DistanceBins(grid.r));
    this.#limits = lagLimits(grid);
    this.times = Float64Array.from(this.#pairs.order, (point) => grid.times[point]);
  }

  count(times: Float64Array): Float64Array {
    const { starts } = this.#pairs, width = this.#limits.length, rings = starts.length - 1;
    const counts = new Float64Array(rings * width), running = new Float64Array(width);
    for (let ring = 0; ring < rings; ring++) {
      for (let first = starts[ring]; first < starts[ring + 1]; first += BLOCK) {
        checkpoint();
        this.#countBlock(times, first, Math.min(first + BLOCK, starts[ring + 1]), running);
      }
      counts.set(running, ring * width);
    }
    return counts;
  }

  /** Sifts the lags through ever shorter limits, without branches, which would be mispredicted. */
  #countBlock(times: Float64Array, first: number, end: number, running: Float64Array): void {
    const { ends } = this.#pairs, limits = this.#limits, near = this.#near, longest = limits[limits.length - 1];
    let kept = 0;
    for (let at = 2 * first; at < 2 * end; at += 2) {
      const lag = Math.abs(times[ends[at]] - times[ends[at + 1]]);
      near[kept] = lag;
      kept += Number(lag <= longest);
    }
    running[limits.length - 1] += kept;
    for (let band = limits.length - 2; band >= 0; band--) {
      const offered = kept, limit = limits[band];
      kept = 0;
      for (let i = 0; i < offered; i++) {
        const lag = near[i];
        near[kept] = lag;
        kept += Number(lag <= limit);
      }
      running[band] += kept;
    }
  }

  /** The exact mean of `count` over all permutations of the times. */
  expected(): Float64Array {
    const sorted = this.times.toSorted(), shares = this.#limits.map((limit) => shareWithinLag(sorted, limit));
    return Float64Array.from(
      [...this.#pairs.starts.subarray(1)].flatMap((pairs) => [...shares].map((share) => pairs * share)),
    );
  }
}

export const permuteTimesTask = defineTask("permute-times", (grid: SpaceTimeGrid) => {
  const counter = new SpaceTimeCounter(grid), sorted = grid.times.toSorted();
  return (random) => counter.count(random.shuffle(sorted.slice()));
});
