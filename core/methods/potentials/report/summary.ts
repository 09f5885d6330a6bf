import { intervalOf, type Quantity } from "../fit/intervals.ts";
import { families } from "../model/families.ts";
import { parameterUnit, SYMBOLS } from "./figures.ts";
import type { Fit } from "../fit/fit-candidate.ts";
import {
  parametersOf,
  type Potential,
  type PotentialParameters,
  reachOf,
  repulsionRadius,
  wellOf,
} from "../model/potential.ts";
import type { Findings, Label } from "../../../results/result.ts";
import { beatsPoisson, type Outcome } from "./outcome.ts";

export function interactionOf(potential: Potential): "none" | "repulsion" | "attraction" | "repulsion-then-attraction" {
  const repels = repulsionRadius(potential, 0.99) > 0;
  if (wellOf(potential)) return repels ? "repulsion-then-attraction" : "attraction";
  return repels ? "repulsion" : "none";
}

/** Fixed values are given back as they came, untouched by rounding. */
export function fittedParameters({ potential, candidate }: Fit): PotentialParameters {
  const fixed = Object.entries(candidate.fixed).filter(([, value]) => value !== undefined);
  return { ...parametersOf(potential), ...Object.fromEntries(fixed) };
}

export function likelihoodName({ monteCarlo }: Fit): string {
  return monteCarlo ? "monte-carlo" : "virial";
}

function intervals({ best, replicates }: Outcome): Findings["summary"] {
  if (!replicates) return {};
  const { potential, candidate } = best, refits = replicates.map((replicate) => replicate.potential);
  const free = (["alpha", families[potential.family].scaleName] as const).filter((name) =>
    candidate.fixed[name] === undefined
  );
  return Object.fromEntries([...free, "reach" as const].flatMap((quantity) => {
    const [lower, upper] = intervalOf(best, refits, quantity);
    return [[`${quantity}Lower`, lower], [`${quantity}Upper`, upper]];
  }));
}

export function summaryOf(outcome: Outcome): Findings["summary"] {
  const { best, isPoisson, tests: { pValue }, diagnostics, posterior, check, study } = outcome;
  if (isPoisson) {
    return { potential: "poisson", interaction: "none", pValue, logLikelihood: 0, aic: 0, points: study.count };
  }
  const { potential, monteCarlo } = best, well = wellOf(potential);
  return {
    potential: potential.family,
    interaction: beatsPoisson(outcome) ? interactionOf(potential) : "unclear",
    reach: reachOf(potential),
    pValue,
    ...fittedParameters(best),
    halfDistance: repulsionRadius(potential, 0.5) || undefined,
    wellDistance: well?.distance,
    wellDepth: well?.depth,
    ...intervals(outcome),
    fitPValue: check?.pValue,
    likelihood: likelihoodName(best),
    logLikelihood: best.logLikelihood,
    logLikelihoodError: monteCarlo?.error,
    aic: best.aic,
    crowding: best.crowding,
    collapses: best.collapses,
    converged: !best.limit && (monteCarlo?.isConverged ?? true),
    acceptance: diagnostics?.acceptance,
    effectiveSampleSize: diagnostics && Math.round(diagnostics.effectiveSize),
    rHat: diagnostics?.scaleReduction,
    harmonicLogLikelihood: diagnostics?.harmonicLogLikelihood,
    posteriorEffectiveSampleSize: posterior && Math.round(posterior.effectiveSize),
    points: study.count,
  };
}

const PLAIN_LABELS: Record<string, Label> = {
  potential: { title: "Potential" },
  interaction: { title: "Interaction" },
  pValue: { title: "p-value against Poisson", note: "By simulation, allowing for any choice among potentials." },
  wellDepth: { title: "Depth of the well", note: "A pair there is exp(depth) times as likely as by chance." },
  fitPValue: { title: "p-value of the fit", note: "A small value means that the model does not describe the pattern." },
  likelihood: { title: "Likelihood" },
  logLikelihood: { title: "Log-likelihood", note: "Relative to Poisson." },
  logLikelihoodError: { title: "Its Monte Carlo standard error" },
  aic: { title: "AIC", note: "Poisson's is 0, and lower is better." },
  crowding: { title: "Crowding", note: "About how many others each point feels. The virial form holds up to 0.5." },
  collapses: { title: "Collapses", note: "Whether the potential would gather the points into one clump." },
  converged: { title: "Converged" },
  acceptance: { title: "Share of moves accepted" },
  effectiveSampleSize: { title: "Effective sample size", note: "Of the energy, in the four chains of the trace." },
  rHat: { title: "R̂ of the energy", note: "Near 1 when chains from unlike starts agree." },
  harmonicLogLikelihood: {
    title: "Harmonic-mean log-likelihood",
    note:
      "Ogata and Tanemura's estimate (8), for comparison only: for a potential that repels, its variance is infinite.",
  },
  posteriorEffectiveSampleSize: { title: "Effective posterior draws" },
  points: { title: "Points" },
};

export function summaryLabels({ best, pattern: { unit } }: Outcome): Record<string, Label> {
  const { family } = best.potential, { formula } = families[family];
  const parameter = (name: keyof typeof SYMBOLS) => ({
    title: SYMBOLS[name],
    unit: parameterUnit(name, family, unit),
    note: formula,
  });
  const quantities: Record<Quantity, Label> = {
    alpha: parameter("alpha"),
    beta: parameter("beta"),
    sigma: parameter("sigma"),
    reach: { title: "Reach", unit, note: "Beyond it, the interaction changes the chance of a pair by under 1%." },
  };
  const ends = Object.entries(quantities).flatMap(([name, { title, unit }]) =>
    ["Lower", "Upper"].map((end) => [name + end, { title: `${title}, ${end.toLowerCase()} 95% limit`, unit }])
  );
  return {
    ...PLAIN_LABELS,
    ...quantities,
    ...Object.fromEntries(ends),
    halfDistance: { title: "Half-chance distance", unit, note: "Closer pairs are under half as likely as by chance." },
    wellDistance: { title: "Distance of strongest attraction", unit },
  };
}
