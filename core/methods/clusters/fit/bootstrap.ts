import { quantile } from "../../../numeric/summaries.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import { defineTask } from "../../../tasks/task.ts";
import { type Estimates, findFitModel } from "./fit-models.ts";
import { fitPattern, replicator, withShare } from "./fit-pattern.ts";
import type { FitPlan } from "./fit-plan.ts";
import { logOdds, shareOfOdds } from "./neighbour-likelihood.ts";
import { quantitiesOf } from "./quantities.ts";

/** What the refit of one simulated pattern found, if it was sound: if it converged, and ran to no limit. */
export type Refit = Estimates | null;

/** Simulates the fitted model, and fits it again from scratch as the data were fitted. */
export const refitTask = defineTask("cluster-refit", ({ plan, spec }: { plan: FitPlan; spec: ModelSpec }) => {
  const replicate = replicator(plan, spec), model = findFitModel(spec.name);
  return (random): Refit => {
    const observation = replicate(random), partial = observation && fitPattern(model, observation);
    if (!observation || !partial?.converged || partial.limit) return null;
    const fit = withShare(partial, observation);
    return fit.limit ? null : quantitiesOf(fit, observation.setting.window.volume);
  };
});

const LEVEL = 0.95;

/** The scale on which a quantity is unbounded, and the way back. */
function freeScale(name: string): [(value: number) => number, (free: number) => number] {
  if (name === "a") return [logOdds, shareOfOdds];
  return name === "p" ? [(p) => Math.log(p - 1), (free) => 1 + Math.exp(free)] : [Math.log, Math.exp];
}

/**
 * Symmetric bootstrap intervals: each estimate, give or take the error that 95% of the refits stay within, on a log or
 * log-odds scale. Only a sound fit is given intervals, so only the sound refits show how far such a fit errs.
 */
export function intervalsOf(quantities: Estimates, refits: Refit[]): Record<string, [number, number]> {
  const sound = refits.filter((refit) => refit !== null);
  if (sound.length < 2) return {};
  // Of B errors, the one ranked 0.95 (B + 1) has 95% of their law below it.
  const share = Math.min(1, (LEVEL * (sound.length + 1) - 1) / (sound.length - 1));
  return Object.fromEntries(
    Object.entries(quantities).map(([name, estimate]) => {
      const [free, back] = freeScale(name), centre = free(estimate);
      const error = quantile(sound.map((refit) => Math.abs(free(refit[name]) - centre)), share);
      return [name, [back(centre - error), back(centre + error)]];
    }),
  );
}
