import { pointsFigure } from "../../../intensity/intensity-map.ts";
import { tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, withLead } from "../../../results/section.ts";
import type { PotentialRefit } from "../fit/bootstrap.ts";
import type { PotentialFit } from "../fit/fit-candidate.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { collapses } from "../model/collapse.ts";
import { describePotential, parametersOf, reachOf } from "../model/potential.ts";
import { energyFigure, potentialFigure, profileFigure } from "./figures.ts";
import { potentialAnswer } from "./headline.ts";
import { isInteractionFound, type PotentialOutcome } from "./outcome.ts";
import { fittedParameters, likelihoodName, potentialValues } from "./summary.ts";
import { potentialWarnings } from "./warnings.ts";
import { potentialMethods } from "./wording.ts";

const NO_PARAMETERS = { alpha: null, beta: null, sigma: null, exponent: null };

function modelOf({ candidate }: PotentialFit): Record<string, string> {
  return { model: describePotential(candidate), potential: candidate.family };
}

function comparisonTable({ fits }: PotentialOutcome): Section {
  const rows = fits.map((fit) => ({
    ...modelOf(fit),
    parameters: freeCount(fit.candidate),
    aic: fit.aic,
    logLikelihood: fit.logLikelihood,
    logLikelihoodError: fit.monteCarlo?.error,
    likelihood: likelihoodName(fit),
    ...NO_PARAMETERS,
    ...fittedParameters(fit),
    reach: reachOf(fit.potential),
    crowding: fit.crowding,
    collapses: fit.collapses,
    limit: fit.limit,
  }));
  const poisson = { model: "Poisson", potential: "poisson", parameters: 0, aic: 0, logLikelihood: 0 };
  const label = {
    title: "Comparison of potentials",
    note: "Best first. Log-likelihoods and AICs are relative to Poisson.",
  };
  return tableSection("comparison", label, tableOfRows([poisson, ...rows].sort((a, b) => a.aic - b.aic)));
}

function testsTable({ tests }: PotentialOutcome): Section {
  const rows = tests.rows.map(({ larger, smaller, pValue }) => ({
    model: describePotential(larger.candidate),
    against: smaller ? describePotential(smaller.candidate) : "Poisson",
    extraParameters: freeCount(larger.candidate) - (smaller ? freeCount(smaller.candidate) : 0),
    // A family holds its repulsive form, so it can fall short of it only by Monte Carlo error.
    likelihoodRatio: 2 * (smaller ? Math.max(0, larger.logLikelihood - smaller.logLikelihood) : larger.logLikelihood),
    pValue,
  }));
  const note = "The p-values come from simulating the simpler model, since χ² does not apply.";
  return tableSection("tests", { title: "Likelihood-ratio tests", note }, tableOfRows(rows));
}

function maximaTable({ fits, setting }: PotentialOutcome): Section {
  const rows = fits.flatMap((fit) =>
    fit.maxima.filter((maximum) => maximum.limit !== "reach" || maximum === fit.virial).map((maximum) => ({
      ...modelOf(fit),
      ...fits.length > 1 && NO_PARAMETERS,
      ...parametersOf(maximum.potential),
      logLikelihood: maximum.logLikelihood,
      crowding: maximum.crowding,
      collapses: collapses(maximum.potential, setting),
      limit: maximum.limit,
      chosen: maximum === fit.virial,
    }))
  );
  const label = {
    title: "Local maxima of the virial likelihood",
    note: "The approximation holds up to a crowding of 0.5.",
  };
  return tableSection("maxima", label, tableOfRows(rows));
}

function refitsTable(refits: PotentialRefit[]): Section {
  const rows = refits.map(({ potential }) => ({ ...parametersOf(potential), reach: reachOf(potential) }));
  return tableSection("bootstrap", { title: "Refits of simulated patterns" }, tableOfRows(rows));
}

export function potentialReport(outcome: PotentialOutcome): Report {
  const { fits, best, isPoisson, setting, pattern: { unit }, posterior, refits, profile, diagnostics, check } = outcome;
  const answer = potentialAnswer(outcome), { tables, plots } = outcome.againstChance?.section ?? {};
  const name = `${describePotential(best.candidate)} potential`;
  const title = isPoisson ? `The ${name}: the best, but no better than Poisson` : `The fitted ${name}`;
  const sections = joinSections(
    answer,
    potentialWarnings(outcome),
    { values: potentialValues(outcome) },
    fits.length > 1 && comparisonTable(outcome),
    testsTable(outcome),
    setting.periodic && maximaTable(outcome),
    potentialFigure(best.potential, { draws: posterior?.draws, refits }, unit, title),
    check && { tables: check.section.tables, plots: check.section.plots },
    { tables, plots },
    profile && profileFigure([profile], unit),
    diagnostics && energyFigure(diagnostics),
    refits && refitsTable(refits),
    pointsFigure(outcome.pattern),
    potentialMethods(outcome),
  );
  return {
    headline: answer.headline,
    ...withLead(sections, plots && isInteractionFound(outcome) ? "random-l" : "potential"),
  };
}
