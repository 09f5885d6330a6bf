import type { Estimates } from "./fit-models.ts";
import { specOf, type Trial } from "./fit-pattern.ts";
import { componentsOf } from "../model/processes.ts";

/**
 * A complete fit's estimates with what follows from them, most telling first: how many clusters, of how many points,
 * how wide. Those of two-thomas end in 1 for the tight clusters and 2 for the wide.
 */
export function quantitiesOf(fit: Trial, area: number): Estimates {
  const components = componentsOf(specOf(fit));
  const forEach = (describe: (component: typeof components[number]) => Estimates): Estimates =>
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
