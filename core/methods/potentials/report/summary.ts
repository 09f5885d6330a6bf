import { fitPValue } from "../../../curves/fit-standing.ts";
import type { Value } from "../../../results/section.ts";
import type { PotentialFit } from "../fit/fit-candidate.ts";
import { freeCount } from "../fit/parameter-space.ts";
import type { ParameterName } from "../fit/profile.ts";
import { familyOf } from "../model/families.ts";
import {
  describePotential,
  interactionOf,
  parametersOf,
  type PotentialParameters,
  reachOf,
  repulsionRadius,
  wellOf,
} from "../model/potential.ts";
import { parameterUnit, SYMBOLS } from "./figures.ts";
import { departureRanges, isInteractionFound, isUsablePotential, type PotentialOutcome } from "./outcome.ts";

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
function estimates(outcome: PotentialOutcome): { reach: Value; parameters: Values; ends: Values } {
  const { best, intervals, simulations, pattern: { unit } } = outcome,
    { potential } = best,
    { formula, shapeName, scaleName } = familyOf(potential);
  const parameters: Values = Object.fromEntries([shapeName, scaleName].map((name) => [name, {
    title: name === "exponent" ? "Exponent n" : SYMBOLS[name],
    value: fittedParameters(best)[name],
    interval: intervals?.[name],
    unit: parameterUnit(name, potential.family, unit),
    note: formula,
  }]));
  const note = "Beyond it, the interaction changes the chance of a pair by under 1%.";
  const reach = { title: "Reach", value: reachOf(potential), interval: intervals?.reach, unit, note };
  const isWithheld = (name: string) =>
    simulations > 0 && !best.collapses && freeCount(best.candidate) > 0 &&
    best.candidate.fixed[name as ParameterName] === undefined;
  const ends = Object.entries({ ...parameters, reach }).flatMap(([name, { title, unit, interval }]) =>
    ["Lower", "Upper"].map((
      end,
      i,
    ) => [name + end, {
      title: `${title}, ${end.toLowerCase()} 95% limit`,
      value: interval?.[i] ?? (isWithheld(name) ? null : undefined),
      unit,
      note: "Empty where the data set no limit, or a warning says why none is given.",
    }])
  );
  return { reach, parameters, ends: Object.fromEntries(ends) };
}

function departureValues(outcome: PotentialOutcome): Values {
  const [range] = departureRanges(outcome),
    { unit } = outcome.pattern,
    title = range?.direction === "clustered" ? "Clustered" : "Regular";
  const note = "Where the curves L and G lie outside the band of random patterns. It rests on no potential.";
  return {
    departureFrom: { title: `${title} from`, value: range?.from, unit, note },
    departureTo: { title: `${title} up to`, value: range?.to, unit, note },
  };
}

function keyNames(outcome: PotentialOutcome): string[] {
  if (isUsablePotential(outcome)) {
    return ["reach", wellOf(outcome.best.potential) ? "wellDistance" : "halfDistance", "pValue", "fitPValue"];
  }
  return isInteractionFound(outcome) && outcome.againstChance
    ? ["departureFrom", "departureTo", "pValue", "fitPValue"]
    : ["interaction", "pValue", "points"];
}

function samplingValues({ diagnostics, posterior }: PotentialOutcome): Values {
  return {
    acceptance: {
      title: "Share of moves accepted",
      value: diagnostics?.acceptance,
      note: "By the simulations behind the full likelihood. About a third is usual.",
    },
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
      note: "How many independent draws the band about the potential is worth.",
    },
  };
}

export function potentialValues(outcome: PotentialOutcome): Values {
  const { best, isPoisson, tests, check, setting, pattern: { unit } } = outcome;
  const { potential, monteCarlo } = best, well = wellOf(potential), { reach, parameters, ends } = estimates(outcome);
  const interaction = isPoisson ? "none" : isInteractionFound(outcome) ? interactionOf(potential) : "unclear";
  const words = isPoisson ? "Poisson" : describePotential(best.candidate);
  const values: Values = {
    potential: {
      title: "Potential",
      value: isPoisson ? "poisson" : potential.family,
      words,
      note: "The family of curves that says how likely a pair is at each distance.",
    },
    interaction: {
      title: "Interaction",
      value: interaction,
      words: interaction.replaceAll("-", " "),
      note: "Unclear where chance could explain the fit.",
    },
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
    wellDistance: {
      title: "Distance of strongest attraction",
      value: well?.distance,
      unit,
      note: "Where the potential is lowest.",
    },
    wellDepth: {
      title: "Depth of the well",
      value: well?.depth,
      note: "A pair there is exp(depth) times as likely as by chance.",
    },
    ...ends,
    fitPValue: fitPValue(check),
    usable: {
      title: "Estimates usable",
      value: isUsablePotential(outcome),
      note:
        "Not if no interaction was found, or the potential collapses, ran to the longest reach or failed its check.",
    },
    ...departureValues(outcome),
    likelihood: {
      title: "Likelihood",
      value: likelihoodName(best),
      words: monteCarlo ? "Full, by Monte Carlo" : "Virial",
      note: "The virial likelihood is an approximation for sparse patterns.",
    },
    logLikelihood: { title: "Log-likelihood", value: isPoisson ? 0 : best.logLikelihood, note: "Relative to Poisson." },
    logLikelihoodError: {
      title: "Its Monte Carlo standard error",
      value: monteCarlo?.error,
      note: "The part of its error that more effort would reduce.",
    },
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
    converged: {
      title: "Converged",
      value: (best.limit ?? "hard-core") === "hard-core" && (monteCarlo?.isConverged ?? true),
      note: "Whether the search settled, short of its limits.",
    },
    ...samplingValues(outcome),
    points: { title: "Points", value: setting.count, note: "Those that were analysed." },
  };
  for (const name of keyNames(outcome)) values[name].key = true;
  const ofPoisson = ["potential", "interaction", "pValue", "usable", "logLikelihood", "aic", "points"];
  return isPoisson ? Object.fromEntries(ofPoisson.map((name) => [name, values[name]])) : values;
}
