// The pairs of points within each distance, for many pairs of types at once. An output has a row of distances for each
// pair of types, on the scale of `rootCount`.
import { checkpoint } from "../../../checkpoint.ts";
import { DistanceBins } from "../../../curves/distance-bins.ts";
import type { TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { ClosePairs } from "../../../geometry/close-pairs.ts";
import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import { createWindow } from "../../../geometry/window.ts";
import { rootCount } from "../../../inference/studentised-envelope.ts";
import { concatenate } from "../../../numeric/buffers.ts";
import { sum } from "../../../numeric/summaries.ts";
import type { Random } from "../../../numeric/random.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type Population, shiftPopulation } from "../model/null-models.ts";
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
export type ShiftPlan = Wanted & Populations;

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
  const observed = Uint16Array.from(order, (point) => types[point]),
    sorted = types.toSorted(),
    tally = new Int32Array(size * size);
  return (random) => {
    const labels = random ? random.shuffle(sorted.slice()) : observed,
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

/** No ring counts for more than ten. */
const LEAST_SHARE = 0.1;

function scaledTo(total: number, weights: Float64Array): Float64Array {
  const factor = total / sum(weights);
  return weights.map((weight) => factor * weight);
}

/**
 * Each type is shifted on its own, and one pass counts the unmoved points about it. In a box distances wrap around, as
 * the shifts do. Elsewhere a ring counts for more by the share of its middle circle that lies outside.
 */
export function shiftCounter({ window, members, pairs, r }: ShiftPlan): TypeCounter {
  const region = createWindow(window),
    { dimension } = region,
    bins = new DistanceBins(r),
    wraps = window.kind === "box";
  const centres = [...new Set(pairs.map(({ from }) => from))],
    byCentre = Map.groupBy(pairs.keys(), (i) => pairs[i].from);
  const weightsOf = ({ coordinates, weights }: Population) =>
    weights ?? new Float64Array(coordinates.length / dimension).fill(1);
  const sizes = members.map(({ coordinates }) => coordinates.length / dimension), width = r.length + 1;
  const rows = Int32Array.from(sizes.flatMap((size, type) => new Array<number>(size).fill(type * width)));
  const weights = concatenate(members.map(weightsOf).map((own) => scaledTo(own.length, own)));
  const search = new NeighbourSearch({ dimension, reach: bins.reach, torus: wraps ? region : undefined });
  const probe = search.probe(concatenate(members.map(({ coordinates }) => coordinates)), region);
  const tally = new Float64Array(members.length * width), ringWeights = new Float64Array(width);

  function countAbout(coordinates: Float64Array, point: number, weight: number): void {
    const found = probe(coordinates, point), { neighbours, squaredDistances } = search;
    ringWeights.fill(weight);
    const margin = wraps ? Infinity : region.boundaryDistance(coordinates, point);
    if (margin < bins.reach) {
      const shareInside = region.circleShare(coordinates[2 * point], coordinates[2 * point + 1], bins.reach);
      for (let ring = 0; ring < r.length; ring++) {
        const middle = (r[ring] + (r[ring - 1] ?? r[0] / 3)) / 2;
        if (middle > margin) ringWeights[ring] /= Math.max(LEAST_SHARE, shareInside(middle));
      }
    }
    for (let i = 0; i < found; i++) {
      const ring = bins.firstHolding(Math.sqrt(squaredDistances[i]));
      tally[rows[neighbours[i]] + ring] += ringWeights[ring] * weights[neighbours[i]];
    }
  }

  return (random) => {
    const roots = new Float32Array(pairs.length * r.length), shares = sizes.map(() => 1);
    for (const from of centres) {
      checkpoint();
      const moved = random ? shiftPopulation(members[from], region, random) : { ...members[from], share: 1 };
      shares[from] = moved.share;
      tally.fill(0);
      scaledTo(sizes[from], weightsOf(moved)).forEach((weight, point) => countAbout(moved.coordinates, point, weight));
      for (const i of byCentre.get(from)!) {
        for (let ring = 0, count = 0; ring < r.length; ring++) {
          roots[i * r.length + ring] = rootCount(count += tally[pairs[i].to * width + ring]);
        }
      }
    }
    return { roots, shares };
  };
}

export const labellingTask = defineTask<LabellingPlan, TypeCounts>("shuffle-all-types", labellingCounter);
export const shiftTask = defineTask<ShiftPlan, TypeCounts>("shift-all-types", shiftCounter);
