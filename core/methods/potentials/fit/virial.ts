import { clusterIntegral } from "../model/cluster-integral.ts";
import type { Potential } from "../model/potential.ts";
import { pairCount } from "../model/setting.ts";
import { type FitSetting, pairShare } from "./fit-setting.ts";
import { type DistanceGrid, type PairTable, pairTabulator, totalEnergy } from "./pair-table.ts";
import type { PotentialLikelihood } from "./parameter-space.ts";

/** For data: sums are good to about five parts in a million for Lennard-Jones, and far better for the others. */
export function fineGrid({ pairRange, coarseStep }: FitSetting): DistanceGrid {
  return { range: pairRange, step: coarseStep / 5 };
}

/** For surveys and for simulated patterns. */
export function coarseGrid({ pairRange, coarseStep }: FitSetting): DistanceGrid {
  return { range: pairRange, step: coarseStep };
}

/** A pattern's pairs on both grids. */
export interface PairTables {
  coarse: PairTable;
  fine: PairTable;
}

export function tabulatePairs(setting: FitSetting, coordinates: Float64Array): PairTables {
  return {
    coarse: pairTabulator(setting, coarseGrid(setting))(coordinates),
    fine: pairTabulator(setting, fineGrid(setting))(coordinates),
  };
}

/** log(Z / |V|^N) by the paper's (9). With free edges it serves only to start a full fit and to rank patterns. */
export function virialLogPartition(potential: Potential, setting: FitSetting): number {
  const excluded = clusterIntegral(potential, setting.dimension, pairShare(setting)) / setting.volume;
  return excluded < 1 ? pairCount(setting) * Math.log1p(-excluded) : Infinity;
}

/** The paper's (11). */
export function virialLikelihood(table: PairTable, grid: DistanceGrid, setting: FitSetting): PotentialLikelihood {
  return (potential) => -totalEnergy(table, potential, grid) - virialLogPartition(potential, setting);
}
