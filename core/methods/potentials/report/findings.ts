import { collapses } from "../model/collapse.ts";
import { describeCandidate } from "../fit/compare.ts";
import { potentialFigure, profileFigure, traceFigure } from "./figures.ts";
import type { Fit } from "../fit/fit-candidate.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { parametersOf, reachOf } from "../model/potential.ts";
import { type DraftTable, type Findings, type Label, type Preview, tableOfRows } from "../../../results/result.ts";
import type { Outcome } from "./outcome.ts";
import { fittedParameters, likelihoodName, summaryLabels, summaryOf } from "./summary.ts";
import { warningsOf } from "./warnings.ts";
import { headlineOf, methodsOf } from "./wording.ts";

const NO_PARAMETERS = { alpha: null, beta: null, sigma: null };

function modelOf({ candidate }: Fit): Record<string, string> {
  return { model: describeCandidate(candidate), potential: candidate.family };
}

function comparisonTable({ fits }: Outcome): DraftTable {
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
  return tableOfRows([poisson, ...rows].sort((a, b) => a.aic - b.aic));
}

function testsTable({ tests }: Outcome): DraftTable {
  return tableOfRows(tests.rows.map(({ larger, smaller, pValue }) => ({
    model: describeCandidate(larger.candidate),
    against: smaller ? describeCandidate(smaller.candidate) : "Poisson",
    extraParameters: freeCount(larger.candidate) - (smaller ? freeCount(smaller.candidate) : 0),
    // A family holds its repulsive form, so it can fall short of it only by Monte Carlo error.
    likelihoodRatio: 2 * (smaller ? Math.max(0, larger.logLikelihood - smaller.logLikelihood) : larger.logLikelihood),
    pValue,
  })));
}

function maximaTable({ fits, study }: Outcome): DraftTable {
  return tableOfRows(
    fits.flatMap((fit) =>
      fit.maxima.filter((maximum) => maximum.limit !== "reach" || maximum === fit.virial).map((maximum) => ({
        ...modelOf(fit),
        ...fits.length > 1 && NO_PARAMETERS,
        ...parametersOf(maximum.potential),
        logLikelihood: maximum.logLikelihood,
        crowding: maximum.crowding,
        collapses: collapses(maximum.potential, study),
        limit: maximum.limit,
        chosen: maximum === fit.virial,
      }))
    ),
  );
}

const TABLE_LABELS: Record<string, Label> = {
  comparison: {
    title: "Comparison of potentials",
    note: "Best first. Log-likelihoods and AICs are relative to Poisson.",
  },
  tests: {
    title: "Likelihood-ratio tests",
    note: "The p-values come from simulating the simpler model, since χ² does not apply.",
  },
  maxima: { title: "Local maxima of the virial likelihood", note: "The approximation holds up to a crowding of 0.5." },
  potential: { title: "Potential", note: "Φ at each distance r, with a pointwise 95% band." },
  profile: { title: "Profile likelihood" },
  trace: { title: "Energy trace" },
  bootstrap: { title: "Refits of simulated patterns" },
};

function figuresOf(
  { best, isPoisson, pattern: { unit }, posterior, replicates, profile, diagnostics, check }: Outcome,
): Preview<DraftTable>[] {
  const potential = potentialFigure(best.potential, { draws: posterior?.draws, replicates }, unit);
  const name = `${describeCandidate(best.candidate)} potential`;
  potential.plots[0].title = isPoisson ? `The ${name}: the best, but no better than Poisson` : `The fitted ${name}`;
  const figures = [
    potential,
    check,
    profile && profileFigure([profile], unit),
    diagnostics && traceFigure(diagnostics),
  ];
  return figures.filter((figure) => figure !== undefined);
}

export function potentialFindings(outcome: Outcome): Findings {
  const { fits, replicates, check, study } = outcome, figures = figuresOf(outcome), summary = summaryOf(outcome);
  const tables: Findings["tables"] = Object.assign(
    fits.length > 1 ? { comparison: comparisonTable(outcome) } : {},
    { tests: testsTable(outcome) },
    study.periodic && { maxima: maximaTable(outcome) },
    ...figures.map((figure) => figure.tables),
    replicates &&
      {
        bootstrap: tableOfRows(
          replicates.map(({ potential }) => ({ ...parametersOf(potential), reach: reachOf(potential) })),
        ),
      },
  );
  const labelsFor = (labels: Record<string, Label>, labelled: Record<string, unknown>) =>
    Object.fromEntries(Object.entries(labels).filter(([key]) => labelled[key] !== undefined));
  return {
    headline: headlineOf(outcome),
    summary,
    tables,
    plots: figures.flatMap((figure) => figure.plots),
    warnings: warningsOf(outcome),
    labels: {
      summary: labelsFor(summaryLabels(outcome), summary),
      tables: labelsFor({ ...TABLE_LABELS, ...check?.labels }, tables),
    },
    methods: methodsOf(outcome),
  };
}
