import { mean, sum } from "../../../numeric/summaries.ts";
import type { Context } from "../../../tasks/context.ts";
import { settlingSweeps } from "../model/equilibrium.ts";
import { cutoffOf, type Potential } from "../model/potential.ts";
import { effectiveSize, logSumExp, scaleReduction } from "./chain-statistics.ts";
import { affordable, type EnergyTrace, leanness, runChains, warmPlan } from "./chains.ts";
import { totalEnergy } from "./pair-table.ts";
import type { PotentialProblem } from "./problem.ts";
import { fineGrid } from "./virial.ts";

export interface Diagnostics extends EnergyTrace {
  acceptance: number;
  effectiveSize: number;
  scaleReduction: number;
  /** The paper's (8), a harmonic mean of infinite variance. */
  harmonicLogLikelihood: number;
}

/** Runs chains at the estimate from unlike starts, to see whether they agree. */
export async function diagnoseChains(
  potential: Potential,
  { setting, coordinates, pairs, effort, show }: PotentialProblem,
  context: Context,
): Promise<Diagnostics> {
  const warm = warmPlan(
      potential,
      setting,
      coordinates,
      affordable(1e6 * Math.min(1, effort), potential, setting, 60 * leanness(effort), 400),
    ),
    { thinning } = warm;
  const burnIn = settlingSweeps(potential, setting);
  const plans = [coordinates, coordinates, undefined, undefined].map((start) => ({ ...warm, start, burnIn }));
  const grid = {
    ...fineGrid(setting),
    range: Math.min(setting.diameter, Math.max(cutoffOf(potential), potential.length)),
  };
  const observedEnergy = totalEnergy(pairs.fine, potential, fineGrid(setting));
  const traceOf = (runs: { energies: Float64Array }[]) => ({
    energies: runs.map((run) => run.energies),
    thinning,
    observedEnergy,
  });
  const runs = await context.map(runChains, { setting, grid, plans }, plans.length, {
    stage: "Checking the chains",
    preview: (finished) => show.energies(traceOf(finished)),
  });
  const trace = traceOf(runs), all = Float64Array.from(trace.energies.flatMap((chain) => [...chain]));
  return {
    ...trace,
    acceptance: mean(runs.map((run) => run.acceptance)),
    effectiveSize: sum(trace.energies.map(effectiveSize)),
    scaleReduction: scaleReduction(trace.energies),
    harmonicLogLikelihood: logSumExp(all) - Math.log(all.length) - observedEnergy,
  };
}
