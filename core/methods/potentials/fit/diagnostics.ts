import { mean, sum } from "../../../numeric/summaries.ts";
import type { DraftTable, Preview } from "../../../results/result.ts";
import type { Context } from "../../../tasks/context.ts";
import { effectiveSize, logSumExp, scaleReduction } from "./chain-statistics.ts";
import { affordable, runChains, warmPlan } from "./chains.ts";
import { settlingSweeps } from "../model/equilibrium.ts";
import { totalEnergy } from "./pair-table.ts";
import { cutoffOf, type Potential } from "../model/potential.ts";
import type { Problem } from "./problem.ts";
import { fineLadder } from "./virial.ts";

/** The energies of chains at one potential. The first half of the chains start from the data, the rest from uniform points. */
export interface Trace {
  energies: Float64Array[];
  thinning: number;
  observedEnergy: number;
}

export interface Diagnostics extends Trace {
  acceptance: number;
  effectiveSize: number;
  scaleReduction: number;
  /** The paper's (8), a harmonic mean of infinite variance. */
  harmonicLogLikelihood: number;
}

/** Runs chains at the estimate from unlike starts, to see whether they agree. */
export async function diagnoseChains(
  potential: Potential,
  { study, coordinates, pairs }: Problem,
  showTrace: (trace: Trace) => Preview<DraftTable>,
  context: Context,
): Promise<Diagnostics> {
  const warm = warmPlan(potential, study, coordinates, affordable(1e6, potential, study, 60, 400)), { thinning } = warm;
  const burnIn = settlingSweeps(potential, study);
  const plans = [coordinates, coordinates, undefined, undefined].map((start) => ({ ...warm, start, burnIn }));
  const ladder = {
    ...fineLadder(study),
    range: Math.min(study.diameter, Math.max(cutoffOf(potential), potential.length)),
  };
  const observedEnergy = totalEnergy(pairs.fine, potential, fineLadder(study));
  const traceOf = (runs: { energies: Float64Array }[]) => ({
    energies: runs.map((run) => run.energies),
    thinning,
    observedEnergy,
  });
  const runs = await context.map(runChains, { setting: study, ladder, plans }, plans.length, {
    stage: "Checking the chains",
    preview: (finished) => showTrace(traceOf(finished)),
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
