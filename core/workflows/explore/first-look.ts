import type { Data, Pattern } from "../../data/types.ts";
import { createWindow, shortSide } from "../../geometry/window.ts";
import { fitCluster } from "../../methods/clusters/analyses/fit-cluster.ts";
import { fitPotential } from "../../methods/potentials/analyses/fit-potential.ts";
import type { Context } from "../../tasks/context.ts";
import { prepareStep, type Step, type StepReport, withWarning } from "../steps.ts";

// A first look should come quickly, so its fits have lighter settings than each analysis has alone.

const FEWEST_SIMULATIONS = 39;

/** As many neighbours as the test's own curves reach. */
const MAX_NEIGHBOURS = 1000;

/** A number of simulations that the user set stands. The first look's own goes on while a test is borderline. */
function simulationsOf(bootstrap: number | undefined, count: number): Record<string, number> {
  return bootstrap === undefined
    ? { bootstrap: FEWEST_SIMULATIONS, maxSimulations: count <= 2000 ? 639 : 159 }
    : { bootstrap };
}

/** A large pattern that departs from chance does so by a wide margin. Undefined leaves the test its own default. */
export function affordableSimulations(count: number, alpha: number): number | undefined {
  const needed = Math.ceil(2 / alpha - 1e-9) - 1;
  return count <= 5000 && needed <= 999 ? undefined : Math.max(needed, count <= 50_000 ? 199 : 99);
}

/** Left to itself the fit skips its check along with its refits, where those would take too long. Explore keeps it. */
export function planClusterFit(data: Data, { window, count }: Pattern, bootstrap?: number): Step {
  const region = createWindow(window), near = Math.sqrt(MAX_NEIGHBOURS * region.volume / (Math.PI * count));
  const common = { range: near < shortSide(region) / 4 ? Number(near.toPrecision(2)) : undefined, leaveOutBlank: true };
  if (bootstrap !== undefined) return prepareStep(fitCluster, data, { ...common, bootstrap });
  if (prepareStep(fitCluster, data, { ...common }).cost.simulations > 0) {
    return prepareStep(fitCluster, data, {
      ...common,
      ...simulationsOf(bootstrap, count),
      simulations: count <= 2000 ? 159 : FEWEST_SIMULATIONS,
    });
  }
  return withWarning(
    prepareStep(fitCluster, data, { ...common, bootstrap: 0, simulations: FEWEST_SIMULATIONS }),
    "There are so many pairs that no intervals were sought. To have them, ask for bootstrap refits, or fit a cluster " +
      "model with a shorter range.",
  );
}

/** The pattern is known to be regular, so the potentials that only repel are the ones to try. */
export function planPotentialFit(data: Data, { count }: Pattern, bootstrap?: number): Step {
  const settings = { ...simulationsOf(bootstrap, count), fixed: { alpha: 0 }, posteriorDraws: 0, effort: 0.1 };
  const step = prepareStep(fitPotential, data, settings);
  async function run(context: Context): Promise<StepReport> {
    const report = await step.run(context), fuller = { title: "Compare every potential", analysis: "fit-potential" };
    const note = "For a quick first look, only the purely repulsive potentials were compared.";
    return { ...report, notes: [...report.notes, note], nextSteps: [fuller, ...report.nextSteps] };
  }
  return { ...step, run };
}
