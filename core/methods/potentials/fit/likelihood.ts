import { collapses } from "../model/collapse.ts";
import { families } from "../model/families.ts";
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

/** The full log-likelihood, up to a constant, wherever the pool can tell it. */
export function reweightedLikelihood(table: PairTable, pool: SamplePool, setting: FitSetting): PotentialLikelihood {
  return (potential) => {
    if (!spans(pool, potential, setting) || collapses(potential, setting)) return -Infinity;
    const { logPartition, effectiveSize } = reweight(pool, potential);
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
  const widths = [...space.hasFreeShape ? [0.5] : [], 2.5 * families[anchor.family].resolution];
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

export function likelihoodOf({ table, pool }: LikelihoodSource, setting: FitSetting): PotentialLikelihood {
  return pool ? reweightedLikelihood(table, pool, setting) : virialLikelihood(table, fineGrid(setting), setting);
}
