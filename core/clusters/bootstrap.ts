import { quantile } from "../numeric/summaries.ts";
import type { ModelSpec } from "../simulation/model.ts";
import { defineTask } from "../tasks/task.ts";
import { type Estimates, findFitModel } from "./fit-models.ts";
import { fitPattern, replicator, withShare } from "./fit-pattern.ts";
import type { FitPlan } from "./fit-plan.ts";
import { logOdds, shareOfOdds } from "./neighbour-likelihood.ts";
import { quantitiesOf } from "./quantities.ts";

/** The refit of one simulated pattern. It has no quantities where the pattern showed no clustering at all. */
export interface Refit {
  quantities?: Estimates;
  sound: boolean;
}

/** Simulates the fitted model, and fits it again from scratch as the data were fitted. */
export const refitTask = defineTask("cluster-refit", ({ plan, spec }: { plan: FitPlan; spec: ModelSpec }) => {
  const replicate = replicator(plan, spec), model = findFitModel(spec.name);
  return (random): Refit => {
    const observation = replicate(random), partial = observation && fitPattern(model, observation);
    if (!observation || !partial || !(partial.gain > 0)) return { sound: false };
    const fit = withShare(partial, observation);
    return { quantities: quantitiesOf(fit, observation.setting.window.volume), sound: fit.converged && !fit.limit };
  };
});

export const INTERVAL_LEVEL = 0.95;

/** The scale on which a quantity is unbounded, and the way back. */
function freeScale(name: string): [(value: number) => number, (free: number) => number] {
  if (name === "a") return [logOdds, shareOfOdds];
  return name === "p" ? [(p) => Math.log(p - 1), (free) => 1 + Math.exp(free)] : [Math.log, Math.exp];
}

/** Basic bootstrap intervals: the refits' errors, on a log or log-odds scale, reflected about each estimate. */
export function intervalsOf(quantities: Estimates, refits: Refit[]): Record<string, [number, number]> {
  const found = refits.map((refit) => refit.quantities).filter((refit) => refit !== undefined), count = found.length;
  if (count < 2) return {};
  // Of B refits, those ranked α(B + 1) from each end leave α of the law outside.
  const tail = Math.max(0, ((1 - INTERVAL_LEVEL) / 2 * (count + 1) - 1) / (count - 1));
  return Object.fromEntries(
    Object.entries(quantities).map(([name, estimate]) => {
      const [free, back] = freeScale(name), values = found.map((refit) => free(refit[name]));
      const reflect = (share: number) => back(2 * free(estimate) - quantile(values, share));
      return [name, [reflect(1 - tail), reflect(tail)]];
    }),
  );
}
