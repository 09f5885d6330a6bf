import { cubicWeights } from "../../../numeric/cubic-weights.ts";
import { collapses } from "../model/collapse.ts";
import { resolutionOf } from "../model/families.ts";
import type { Potential } from "../model/potential.ts";
import type { FitSetting } from "./fit-setting.ts";
import { type PairTable, totalEnergy } from "./pair-table.ts";
import type { ClimbOptions, ParameterSpace, PotentialLikelihood } from "./parameter-space.ts";
import { extrapolator, reweight, type SamplePool, spans } from "./sample-pool.ts";
import { fineGrid, virialLikelihood } from "./virial.ts";

/** Where reweighting leaves fewer effective samples than this, the likelihood counts as unknown. */
const MIN_EFFECTIVE_SIZE = 25;

/** A simplex about as wide as the likelihood's peak, which narrows as the square root of the number of points. */
export function climbOptions({ count }: FitSetting, precision: number): ClimbOptions {
  const step = Math.min(0.03, 0.3 / Math.sqrt(count));
  return { step, tolerance: step * precision };
}

type Reweighting = ReturnType<typeof reweight>;

/** log Z and its effective sample size, for any potential. */
export type PartitionFunction = (potential: Potential) => Reweighting;

/**
 * Reweights at the nodes of a lattice, as each is first needed, and interpolates by cubics. A posterior or a bootstrap
 * asks about thousands of potentials among a few hundred nodes.
 */
export function tabulatedPartition(pool: SamplePool, space: ParameterSpace): PartitionFunction {
  const { step } = climbOptions(space.setting, 1), known = new Map<number, Reweighting>();
  const steps = [
    ...space.hasFreeShape ? [4 * step] : [],
    ...space.hasFreeSize ? [Math.min(step, pool.grid.step)] : [],
  ];
  const atNode = (first: number, second: number): Reweighting => {
    const key = first * 1e6 + second;
    if (!known.has(key)) {
      known.set(
        key,
        reweight(pool, space.potentialAt(steps.map((size, axis) => size * (axis ? second : first)))),
      );
    }
    return known.get(key)!;
  };
  return (potential) => {
    const [x, y] = space.positionOf(potential).map((at, axis) => at / steps[axis]),
      left = Math.floor(x),
      low = Math.floor(y ?? 0);
    const across = cubicWeights(x - left), up = y === undefined ? [1] : cubicWeights(y - low);
    let logPartition = 0, logSize = 0;
    across.forEach((weight, i) =>
      up.forEach((share, j) => {
        const node = atNode(left + i - 1, low + j - 1);
        logPartition += weight * share * node.logPartition;
        logSize += weight * share * Math.log(node.effectiveSize);
      })
    );
    return { logPartition, effectiveSize: Math.exp(logSize) };
  };
}

/** The full log-likelihood, up to a constant, wherever the pool can tell it. */
export function reweightedLikelihood(
  table: PairTable,
  pool: SamplePool,
  setting: FitSetting,
  partition: PartitionFunction = (potential) => reweight(pool, potential),
): PotentialLikelihood {
  return (potential) => {
    if (!spans(pool, potential, setting) || collapses(potential, setting)) return -Infinity;
    const { logPartition, effectiveSize } = partition(potential);
    return effectiveSize >= MIN_EFFECTIVE_SIZE ? -totalEnergy(table, potential, pool.grid) - logPartition : -Infinity;
  };
}

/** The same, roughly, in a box about a pool's one anchor. `trust` scales the box. */
export function extrapolatedLikelihood(
  table: PairTable,
  pool: SamplePool,
  space: ParameterSpace,
  trust: number,
): PotentialLikelihood {
  const logPartition = extrapolator(pool), anchor = pool.anchors[0].potential, centre = space.positionOf(anchor);
  const widths = [...space.hasFreeShape ? [0.5] : [], 2.5 * resolutionOf(space.family, anchor.shape)];
  return (potential) => {
    const isNear = space.positionOf(potential).every((value, axis) =>
      Math.abs(value - centre[axis]) <= trust * widths[axis]
    );
    if (!isNear || collapses(potential, space.setting)) return -Infinity;
    return -totalEnergy(table, potential, pool.grid) - logPartition(potential);
  };
}

/** What a fit's likelihood is made from, as plain data: the observed pairs, and for the full likelihood a pool. */
export interface LikelihoodSource {
  table: PairTable;
  pool?: SamplePool;
}

export function likelihoodOf({ table, pool }: LikelihoodSource, space: ParameterSpace): PotentialLikelihood {
  const { setting } = space;
  return pool
    ? reweightedLikelihood(table, pool, setting, tabulatedPartition(pool, space))
    : virialLikelihood(table, fineGrid(setting), setting);
}
