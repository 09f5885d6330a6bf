import { clusterIntegral } from "../model/cluster-integral.ts";
import { type Ladder, type PairTable, pairTabulator, totalEnergy } from "./pair-table.ts";
import type { Objective } from "./parameter-space.ts";
import type { Potential } from "../model/potential.ts";
import { pairCount } from "../model/setting.ts";
import { pairShare, type Study } from "./study.ts";

/** For data: sums are good to about five parts in a million for Lennard-Jones, and far better for the others. */
export function fineLadder({ pairRange }: Study): Ladder {
  return { range: pairRange, step: 0.01 };
}

/** For surveys and for simulated patterns. */
export function coarseLadder({ pairRange }: Study): Ladder {
  return { range: pairRange, step: 0.05 };
}

/** A pattern's pairs on both ladders. */
export interface Pairs {
  coarse: PairTable;
  fine: PairTable;
}

export function tabulatePairs(study: Study, coordinates: Float64Array): Pairs {
  return {
    coarse: pairTabulator(study, coarseLadder(study))(coordinates),
    fine: pairTabulator(study, fineLadder(study))(coordinates),
  };
}

/** log(Z / |V|^N) by the paper's (9). With free edges it serves only to start a full fit and to rank patterns. */
export function virialLogPartition(potential: Potential, study: Study): number {
  const excluded = clusterIntegral(potential, study.dimension, pairShare(study)) / study.volume;
  return excluded < 1 ? pairCount(study) * Math.log1p(-excluded) : Infinity;
}

/** The paper's (11). */
export function virialLikelihood(table: PairTable, ladder: Ladder, study: Study): Objective {
  return (potential) => -totalEnergy(table, potential, ladder) - virialLogPartition(potential, study);
}
