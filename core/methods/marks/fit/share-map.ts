import type { TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { coordinatesWhere } from "../../../geometry/point-set.ts";
import { canonicalPlaces } from "../../../geometry/points.ts";
import type { Raster } from "../../../geometry/raster.ts";
import { createWindow, sides } from "../../../geometry/window.ts";
import type { WindowShape } from "../../../geometry/window-shape.ts";
import { monteCarloPValue } from "../../../inference/monte-carlo-test.ts";
import { studentisedEnvelope } from "../../../inference/studentised-envelope.ts";
import { KernelSmoother } from "../../../intensity/kernel-density.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Context } from "../../../tasks/context.ts";
import { defineTask } from "../../../tasks/task.ts";

const MAX_SIMULATED_MAPS = 199;
/** Along the longer side. The test needs only two cells to a bandwidth. */
const DRAWN_CELLS = 128;
/** A share is not drawn where it would rest on fewer points than this. */
const FEWEST_NEARBY = 1;

interface SharePlan {
  window: WindowShape;
  coordinates: Float64Array;
  /** 1 for the first type, and 0 for the second. */
  labels: Uint8Array;
  bandwidth: number;
}

export interface ShareMap {
  share: Raster;
  /** Each cell's departure from chance, in halves of the global band: beyond ±1 it is outside. */
  departures: Raster;
  overall: number;
  bandwidth: number;
  pValue: number;
  simulations: number;
}

function shareEstimator({ window, coordinates, bandwidth }: SharePlan, cells?: number) {
  const region = createWindow(window);
  cells ??= Math.min(DRAWN_CELLS, Math.ceil(2 * Math.max(...sides(region)) / bandwidth));
  const smoother = new KernelSmoother(region, bandwidth, cells), pooled = smoother.smooth(coordinates);
  const nearby = pooled.map((intensity) => 4 * Math.PI * bandwidth ** 2 * intensity).map((n) =>
    n >= FEWEST_NEARBY ? n : NaN
  );
  return {
    grid: smoother.grid,
    shareOf: (labels: Uint8Array) =>
      smoother.smooth(coordinates, labels).map((part, cell) => nearby[cell] ? Math.min(1, part / pooled[cell]) : NaN),
    /** On a scale where chance moves it by about a half, as it does the root of a count. */
    stabilise: (shares: Float64Array) =>
      Float32Array.from(shares.map((share, cell) => Math.asin(Math.sqrt(share)) * Math.sqrt(nearby[cell]))),
  };
}

const shuffledSharesTask = defineTask("shuffle-shares", (plan: SharePlan) => {
  const { shareOf, stabilise } = shareEstimator({ ...plan, coordinates: canonicalPlaces(plan.coordinates, 2) }),
    sorted = plan.labels.toSorted();
  return (random) => stabilise(shareOf(random.shuffle(sorted.slice())));
});

/** The first type's share of the two, as a ratio of kernel estimates, tested against shuffled labels. */
export async function mapShare(
  { coordinates: all, types, window }: TypedPattern,
  { from, to }: TypePair,
  { simulations, alpha }: { simulations: number; alpha: number },
  context: Context,
): Promise<ShareMap> {
  const isEither = (i: number) => types[i] === from || types[i] === to,
    coordinates = coordinatesWhere(all, 2, isEither);
  const labels = Uint8Array.from(types.filter((_, i) => isEither(i)), (type) => Number(type === from)),
    first = sum(labels);
  // Six tenths of Scott's rule, for the rarer type. It looks at no label's place, which keeps the test exact.
  const bandwidth = 0.6 * Math.sqrt(createWindow(window).volume / 12) *
    Math.min(first, labels.length - first) ** (-1 / 6);
  const plan = { window, coordinates, labels, bandwidth }, { grid, shareOf, stabilise } = shareEstimator(plan);
  const stage = "Mapping the share", drawn = shareEstimator(plan, DRAWN_CELLS);
  const simulated = await context.map(
    shuffledSharesTask,
    plan,
    Math.min(simulations, Math.max(MAX_SIMULATED_MAPS, Math.ceil(2 / alpha) - 1)),
    { stage },
  );
  const { scores, clearest, greatest, limit } = studentisedEnvelope(stabilise(shareOf(labels)), simulated, alpha);
  return {
    share: { grid: drawn.grid, values: drawn.shareOf(labels) },
    departures: { grid, values: scores.map((score) => score / limit || 0) },
    overall: first / labels.length,
    bandwidth,
    pValue: monteCarloPValue(Math.abs(scores[clearest]), greatest),
    simulations: simulated.length,
  };
}
