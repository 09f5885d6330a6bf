// The pairs of points within each distance, for many pairs of types at once. An output has a row of distances for each
// pair of types, on the scale of `rootCount`.
import { checkpoint } from "../../../checkpoint.ts";
import { curveSetEstimator, planCurves } from "../../../curves/curve-set.ts";
import { DistanceBins } from "../../../curves/distance-bins.ts";
import type { Correction, TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { ClosePairs } from "../../../geometry/close-pairs.ts";
import { createWindow } from "../../../geometry/window.ts";
import { rootCount } from "../../../inference/studentised-envelope.ts";
import type { Random } from "../../../numeric/random.ts";
import { defineTask } from "../../../tasks/task.ts";
import { joinPopulations, shiftPopulation } from "../model/null-models.ts";
import type { Populations } from "./populations.ts";

export interface TypeCounts {
  roots: Float32Array;
  /** For each type, the share of its points that a shift kept. */
  shares?: number[];
}

/** Counts the data, or with a random stream one simulation. */
type TypeCounter = (random?: Random) => TypeCounts;

interface Wanted {
  pairs: TypePair[];
  r: Float64Array;
}

export type LabellingPlan = Wanted & Pick<TypedPattern, "coordinates" | "dimension" | "types"> & { typeCount: number };
export type ShiftPlan = Wanted & Populations & { correction?: Correction };

function tallyTypes(
  ends: Int32Array,
  start: number,
  end: number,
  labels: Uint16Array,
  size: number,
  tally: Int32Array,
) {
  for (let at = 2 * start; at < 2 * end; at += 2) tally[labels[ends[at]] * size + labels[ends[at + 1]]]++;
}

/** The pairs of points never change, so one pass over them fills every pair of types. */
export function labellingCounter(
  { coordinates, dimension, types, typeCount: size, pairs, r }: LabellingPlan,
): TypeCounter {
  const { order, starts, ends } = new ClosePairs(coordinates, dimension, new DistanceBins(r));
  const observed = Uint16Array.from(order, (point) => types[point]), tally = new Int32Array(size * size);
  return (random) => {
    const labels = random ? random.shuffle(observed.slice()) : observed,
      roots = new Float32Array(pairs.length * r.length);
    tally.fill(0);
    for (let ring = 0; ring < r.length; ring++) {
      checkpoint();
      tallyTypes(ends, starts[ring], starts[ring + 1], labels, size, tally);
      pairs.forEach(({ from, to }, i) => {
        roots[i * r.length + ring] = rootCount(tally[from * size + to] + (from === to ? 0 : tally[to * size + from]));
      });
    }
    return { roots };
  };
}

/** Its counts are K, scaled up: corrected for the edges, and for what a shift has lost. */
export function shiftCounter({ window, members, pairs, r, correction }: ShiftPlan): TypeCounter {
  const region = createWindow(window), { dimension, volume } = region;
  const sizeOf = (type: number) => members[type].coordinates.length / dimension;
  const settings = { r: [...r], correction, types: { from: 0, to: 1 } },
    moving = new Set(pairs.map(({ from }) => from));
  const estimate = curveSetEstimator(planCurves({ window, count: sizeOf(pairs[0].to) }, ["K"], settings));
  return (random) => {
    const moved = members.map((population, type) =>
      random && moving.has(type) ? shiftPopulation(population, region, random) : { ...population, share: 1 }
    );
    const roots = new Float32Array(pairs.length * r.length);
    pairs.forEach(({ from, to }, i) => {
      const k = estimate(joinPopulations(moved[from], members[to], dimension));
      roots.set(k.map((value) => rootCount(value * sizeOf(from) * sizeOf(to) / volume)), i * r.length);
    });
    return { roots, shares: moved.map(({ share }) => share) };
  };
}

export const labellingTask = defineTask<LabellingPlan, TypeCounts>("shuffle-all-types", labellingCounter);
export const shiftTask = defineTask<ShiftPlan, TypeCounts>("shift-all-types", shiftCounter);
