import { quantile } from "../../../numeric/summaries.ts";
import type { ModelSpec } from "../../../simulation/model.ts";
import { defineTask } from "../../../tasks/task.ts";
import { componentsOf } from "../model/processes.ts";
import { type ClusterQuantities, findFitModel } from "./fit-models.ts";
import { type ClusterEstimate, type ClusterPlan, fitPattern, replicator, specOf, withShare } from "./fit-pattern.ts";
import { logOdds, shareOfOdds } from "./neighbour-likelihood.ts";

/** What the refit of one simulated pattern found, if it was sound: if it converged, and ran to no limit. */
export type ClusterRefit = ClusterQuantities | null;

/** Simulates the fitted model, and fits it again from scratch as the data were fitted. */
export const refitTask = defineTask("cluster-refit", ({ plan, spec }: { plan: ClusterPlan; spec: ModelSpec }) => {
  const replicate = replicator(plan, spec), model = findFitModel(spec.name);
  return (random): ClusterRefit => {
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

/** Fewer cannot mark off 95%. */
export const MIN_SOUND_REFITS = 19;

/**
 * Symmetric bootstrap intervals: each estimate, give or take the error that 95% of the refits stay within, on a log or
 * log-odds scale. Only a sound fit is given intervals, so only the sound refits show how far such a fit errs.
 */
export function bootstrapIntervals(
  quantities: ClusterQuantities,
  refits: ClusterRefit[],
): Record<string, [number, number]> {
  const sound = refits.filter((refit) => refit !== null);
  if (sound.length < MIN_SOUND_REFITS) return {};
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

/**
 * A complete fit's estimates with what follows from them, most telling first: how many clusters, of how many points,
 * how wide. Those of two-thomas end in 1 for the tight clusters and 2 for the wide.
 */
export function quantitiesOf(fit: ClusterEstimate, area: number): ClusterQuantities {
  const components = componentsOf(specOf(fit));
  const forEach = (describe: (component: typeof components[number]) => ClusterQuantities): ClusterQuantities =>
    Object.fromEntries(
      components.flatMap((component, i) =>
        Object.entries(describe(component)).map((
          [name, value],
        ) => [components.length > 1 ? name + (i + 1) : name, value])
      ),
    );
  return {
    ...forEach(({ mu, nu, kernel }) => ({ clusters: mu * area, nu, medianRadius: kernel.quantile(0.5) })),
    ...forEach(({ mu }) => ({ mu })),
    ...fit.estimates,
    ...forEach(({ kernel }) => ({ outerRadius: kernel.quantile(0.95) })),
    lambda: fit.lambda,
  };
}
