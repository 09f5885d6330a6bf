import { pointsFigure, trendFigure } from "../../../intensity/intensity-map.ts";
import { trendClause } from "../../../intensity/trend-wording.ts";
import { type Cell, tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { palmParameterCount } from "../fit/fit-models.ts";
import { type ClusterEstimate, type ClusterFit, flawOf } from "../fit/fit-pattern.ts";
import type { ClusterStudy, FittedClusters } from "../fit/study.ts";
import { bootstrapFigure, candidatesFigure, palmFigure, searchFigure } from "./figures.ts";
import { clusterAnswer, clusterNextSteps } from "./headline.ts";
import { AIC_IS_A_GUIDE, quantityLabel } from "./labels.ts";
import { contrastFigure, shareFigure } from "./method-figures.ts";
import { clusterValues } from "./values.ts";
import { clusterNotes, clusterWarnings } from "./warnings.ts";
import { clusterMethods, describeLimit } from "./wording.ts";

type Row = Record<string, Cell | undefined>;

function criterionOf(
  { observation: { contrast, poissonPalmLikelihood } }: ClusterStudy,
  { improvement, model }: ClusterEstimate,
): Row {
  if (contrast) return { contrast: contrast.contrastAt(improvement) };
  const logLikelihood = poissonPalmLikelihood + improvement;
  return { logLikelihood, aic: 2 * palmParameterCount(model) - 2 * logLikelihood };
}

function modelsTable(study: ClusterStudy, { fit: chosen, fits, choice }: FittedClusters): Section {
  const aicOf = (fit: ClusterFit) => criterionOf(study, fit).aic as number, least = Math.min(...fits.map(aicOf));
  const rows = fits.map((fit): Row => {
    const [rival, larger] = ["same-size", "larger"].map((against) =>
      choice?.tests.find((test) => test.fit.model === fit.model && test.against === against)
    );
    return {
      model: fit.model.name,
      chosen: fit.model === chosen.model,
      parameters: palmParameterCount(fit.model),
      ...criterionOf(study, fit),
      ...!study.plan.contrast && { deltaAic: aicOf(fit) - least },
      leadOfLarger: larger?.statistic,
      pValueOfLarger: larger?.pValue,
      leadOfRival: rival?.statistic,
      pValueOfRival: rival?.pValue,
      converged: fit.converged,
      limit: describeLimit(fit.limit ?? flawOf(fit, study.observation)),
      ...fit.estimates,
    };
  });
  const note = "A small pValueOfLarger means that a model with more parameters beats this one by more than chance, " +
    "and a small pValueOfRival that one with as many does.";
  const label = { title: "The models compared", note: study.plan.contrast ? note : `${AIC_IS_A_GUIDE} ${note}` };
  return tableSection("models", label, tableOfRows(rows));
}

function figuresOf(study: ClusterStudy, fitted: FittedClusters): Section {
  const { observation, plan: { contrast }, pattern: { unit } } = study;
  const { fit, quantities, intervals, choice, share, refits, check } = fitted;
  const parameters = Object.entries(quantities).map(([parameter, estimate]): Row => {
    const label = quantityLabel(fit.model.name, parameter, unit), [lower, upper] = intervals[parameter] ?? [];
    return { parameter, meaning: label.title, estimate, lower, upper, unit: label.unit };
  });
  const starts = fit.starts.map(({ agrees, converged, ...start }, i): Row => (
    { start: i + 1, agrees, converged, ...criterionOf(study, start), ...start.estimates }
  ));
  const startsLabel = { title: "Where each start ended", note: "By the quicker, slightly rounded sum of the search." };
  return joinSections(
    tableSection(
      "parameters",
      { title: "Estimates", note: "With the ends of their 95% bootstrap intervals." },
      tableOfRows(parameters),
    ),
    choice && modelsTable(study, fitted),
    palmFigure(observation, fit, unit),
    contrast && contrastFigure(contrast.set.curves[0], observation.contrast!.observed, fit, unit),
    share && shareFigure(share, quantities.a),
    check && { tables: check.section.tables, plots: check.section.plots },
    choice && candidatesFigure(observation, fitted.fits, unit),
    refits.length > 0 && bootstrapFigure(quantities, refits),
    searchFigure(observation, fitted.trace),
    tableSection("starts", startsLabel, tableOfRows(starts)),
  );
}

function trendSection({ pattern, plan: { trend }, trendPlan, fitted }: ClusterStudy): Section | undefined {
  if (!trendPlan) return undefined;
  const trendDegree = {
    title: "Degree of the trend",
    value: trend?.degree ?? 0,
    note: "Of the smooth surface in x and y. 0 is none.",
  };
  const finding = trend
    ? `The fitted trend: ${trendClause(trend).replace(/^./, (letter) => letter.toLowerCase())}.${
      fitted ? " Clusters hold more points where it is high, and the size given is the mean over the window." : ""
    }`
    : `No trend was used${trendPlan.degree === "auto" ? ": none does better than an even density" : ""}.`;
  return joinSections(
    trendPlan.remarks,
    { findings: [finding], values: { trendDegree } },
    trend && trendFigure(pattern, trend),
  );
}

export function clusterReport(study: ClusterStudy): Report {
  const { fitted, observation, pattern: { unit } } = study, answer = clusterAnswer(study);
  const values = clusterValues(study, fitted ? criterionOf(study, fitted.fit) : {});
  return {
    headline: answer.headline,
    ...joinSections(
      answer,
      { values, warnings: clusterWarnings(study), notes: clusterNotes(study), nextSteps: clusterNextSteps(study) },
      fitted ? figuresOf(study, fitted) : palmFigure(observation, undefined, unit),
      pointsFigure(study.pattern),
      trendSection(study),
      clusterMethods(study),
    ),
  };
}
