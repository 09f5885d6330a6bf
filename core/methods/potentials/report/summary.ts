import type { Value } from "../../../results/section.ts";
import { intervalOf, type Quantity } from "../fit/bootstrap.ts";
import type { PotentialFit } from "../fit/fit-candidate.ts";
import { families } from "../model/families.ts";
import {
  describePotential,
  parametersOf,
  type Potential,
  type PotentialParameters,
  reachOf,
  repulsionRadius,
  wellOf,
} from "../model/potential.ts";
import { parameterUnit, SYMBOLS } from "./figures.ts";
import { isInteractionFound, type PotentialOutcome } from "./outcome.ts";

export function interactionOf(potential: Potential): "none" | "repulsion" | "attraction" | "repulsion-then-attraction" {
  const repels = repulsionRadius(potential, 0.99) > 0;
  if (wellOf(potential)) return repels ? "repulsion-then-attraction" : "attraction";
  return repels ? "repulsion" : "none";
}

/** Fixed values are given back as they came, untouched by rounding. */
export function fittedParameters({ potential, candidate }: PotentialFit): PotentialParameters {
  const fixed = Object.entries(candidate.fixed).filter(([, value]) => value !== undefined);
  return { ...parametersOf(potential), ...Object.fromEntries(fixed) };
}

export function likelihoodName({ monteCarlo }: PotentialFit): string {
  return monteCarlo ? "monte-carlo" : "virial";
}

type Values = Record<string, Value>;

/** The parameters and the reach, and then the ends of their intervals as values of their own. */
function estimates(
  { best, refits, pattern: { unit } }: PotentialOutcome,
): { reach: Value; parameters: Values; ends: Values } {
  const { potential, candidate } = best, { family } = potential, { formula, scaleName } = families[family];
  const interval = (quantity: Quantity) => refits && intervalOf(best, refits.map((refit) => refit.potential), quantity);
  const parameters: Values = Object.fromEntries((["alpha", scaleName] as const).map((name) => [name, {
    title: SYMBOLS[name],
    value: fittedParameters(best)[name],
    interval: candidate.fixed[name] === undefined ? interval(name) : undefined,
    unit: parameterUnit(name, family, unit),
    note: formula,
  }]));
  const note = "Beyond it, the interaction changes the chance of a pair by under 1%.";
  const reach = { title: "Reach", value: reachOf(potential), interval: interval("reach"), unit, note };
  const ends = Object.entries({ ...parameters, reach }).flatMap(([name, { title, unit, interval }]) =>
    ["Lower", "Upper"].map((
      end,
      i,
    ) => [name + end, { title: `${title}, ${end.toLowerCase()} 95% limit`, value: interval?.[i], unit }])
  );
  return { reach, parameters, ends: Object.fromEntries(ends) };
}

function samplingValues({ diagnostics, posterior }: PotentialOutcome): Values {
  return {
    acceptance: { title: "Share of moves accepted", value: diagnostics?.acceptance },
    effectiveSampleSize: {
      title: "Effective sample size",
      value: diagnostics && Math.round(diagnostics.effectiveSize),
      note: "Of the energy, in the four chains of the trace.",
    },
    rHat: {
      title: "R̂ of the energy",
      value: diagnostics?.scaleReduction,
      note: "Near 1 when chains from unlike starts agree.",
    },
    harmonicLogLikelihood: {
      title: "Harmonic-mean log-likelihood",
      value: diagnostics?.harmonicLogLikelihood,
      note:
        "Ogata and Tanemura's estimate (8), for comparison only: for a potential that repels, its variance is infinite.",
    },
    posteriorEffectiveSampleSize: {
      title: "Effective posterior draws",
      value: posterior && Math.round(posterior.effectiveSize),
    },
  };
}

export function potentialValues(outcome: PotentialOutcome): Values {
  const { best, isPoisson, tests, check, setting, pattern: { unit } } = outcome;
  const { potential, monteCarlo } = best, well = wellOf(potential), { reach, parameters, ends } = estimates(outcome);
  const interaction = isPoisson ? "none" : isInteractionFound(outcome) ? interactionOf(potential) : "unclear";
  const words = isPoisson ? "Poisson" : describePotential(best.candidate);
  const values: Values = {
    potential: { title: "Potential", value: isPoisson ? "poisson" : potential.family, words },
    interaction: { title: "Interaction", value: interaction, words: interaction.replaceAll("-", " ") },
    reach,
    pValue: {
      title: "p-value against Poisson",
      value: tests.pValue,
      note: "By simulation, allowing for any choice among potentials.",
    },
    ...parameters,
    halfDistance: {
      title: "Half-chance distance",
      value: repulsionRadius(potential, 0.5) || undefined,
      unit,
      note: "Closer pairs are under half as likely as by chance.",
    },
    wellDistance: { title: "Distance of strongest attraction", value: well?.distance, unit },
    wellDepth: {
      title: "Depth of the well",
      value: well?.depth,
      note: "A pair there is exp(depth) times as likely as by chance.",
    },
    ...ends,
    fitPValue: {
      title: "p-value of the fit",
      value: check?.pValue,
      note: "A small value means that the model does not describe the pattern.",
    },
    likelihood: {
      title: "Likelihood",
      value: likelihoodName(best),
      words: monteCarlo ? "Full, by Monte Carlo" : "Virial",
    },
    logLikelihood: { title: "Log-likelihood", value: isPoisson ? 0 : best.logLikelihood, note: "Relative to Poisson." },
    logLikelihoodError: { title: "Its Monte Carlo standard error", value: monteCarlo?.error },
    aic: { title: "AIC", value: isPoisson ? 0 : best.aic, note: "Poisson's is 0, and lower is better." },
    crowding: {
      title: "Crowding",
      value: best.crowding,
      note: "About how many others each point feels. The virial form holds up to 0.5.",
    },
    collapses: {
      title: "Collapses",
      value: best.collapses,
      note: "Whether the potential would gather the points into one clump.",
    },
    converged: { title: "Converged", value: !best.limit && (monteCarlo?.isConverged ?? true) },
    ...samplingValues(outcome),
    points: { title: "Points", value: setting.count },
  };
  const ofPoisson = ["potential", "interaction", "pValue", "logLikelihood", "aic", "points"];
  return isPoisson ? Object.fromEntries(ofPoisson.map((name) => [name, values[name]])) : values;
}
