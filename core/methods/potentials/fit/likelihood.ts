import { collapses } from "../model/collapse.ts";
import { families } from "../model/families.ts";
import { type PairTable, totalEnergy } from "./pair-table.ts";
import type { ClimbOptions, Objective, ParameterSpace } from "./parameter-space.ts";
import { extrapolator, reweight, type SamplePool, spans } from "./sample-pool.ts";
import type { Study } from "./study.ts";
import { fineLadder, virialLikelihood } from "./virial.ts";

/** Where reweighting leaves fewer effective samples than this, the likelihood counts as unknown. */
const LEAST_EFFECTIVE_SIZE = 25;

/** A simplex about as wide as the likelihood's peak, which narrows as the square root of the number of points. */
export function climbOptions({ count }: Study, precision: number): ClimbOptions {
  const step = Math.min(0.03, 0.3 / Math.sqrt(count));
  return { step, tolerance: step * precision };
}

/** The full log-likelihood, up to a constant, wherever the pool can tell it. */
export function reweightedLikelihood(table: PairTable, pool: SamplePool, study: Study): Objective {
  return (potential) => {
    if (!spans(pool, potential, study) || collapses(potential, study)) return -Infinity;
    const { logPartition, effectiveSize } = reweight(pool, potential);
    return effectiveSize >= LEAST_EFFECTIVE_SIZE
      ? -totalEnergy(table, potential, pool.ladder) - logPartition
      : -Infinity;
  };
}

/** The same, roughly, in a box about a pool's one anchor. `trust` scales the box. */
export function extrapolatedLikelihood(
  table: PairTable,
  pool: SamplePool,
  space: ParameterSpace,
  trust: number,
): Objective {
  const logPartition = extrapolator(pool), anchor = pool.anchors[0].potential, centre = space.positionOf(anchor);
  const widths = [...space.hasFreeShape ? [0.5] : [], 2.5 * families[anchor.family].resolution];
  return (potential) => {
    const isNear = space.positionOf(potential).every((value, axis) =>
      Math.abs(value - centre[axis]) <= trust * widths[axis]
    );
    if (!isNear || collapses(potential, space.study)) return -Infinity;
    return -totalEnergy(table, potential, pool.ladder) - logPartition(potential);
  };
}

/** What a fit's likelihood is made from, as plain data: the observed pairs, and for the full likelihood a pool. */
export interface Evidence {
  table: PairTable;
  pool?: SamplePool;
}

export function likelihoodOf({ table, pool }: Evidence, study: Study): Objective {
  return pool ? reweightedLikelihood(table, pool, study) : virialLikelihood(table, fineLadder(study), study);
}
