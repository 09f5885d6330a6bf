import { type Cell, tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, type Value } from "../../../results/section.ts";
import { palmParameterCount } from "../fit/fit-models.ts";
import type { ClusterEstimate, ClusterFit } from "../fit/fit-pattern.ts";
import type { ClusterStudy, FittedClusters } from "../fit/study.ts";
import { bootstrapFigure, candidatesFigure, palmFigure, searchFigure } from "./figures.ts";
import { AIC_IS_A_GUIDE, quantityLabel } from "./labels.ts";
import { contrastFigure, shareFigure } from "./method-figures.ts";
import { clusterWarnings } from "./warnings.ts";
import { clusterHeadline, clusterMethods, describeLimit, noClusteringHeadline } from "./wording.ts";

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
    const test = choice?.tests.find((other) => other.fit.model === fit.model);
    return {
      model: fit.model.name,
      chosen: fit.model === chosen.model,
      parameters: palmParameterCount(fit.model),
      ...criterionOf(study, fit),
      ...!study.plan.contrast && { deltaAic: aicOf(fit) - least },
      leadOfLarger: test?.statistic,
      pValueOfLarger: test?.pValue,
      converged: fit.converged,
      limit: describeLimit(fit),
      ...fit.estimates,
    };
  });
  const note = "A small pValueOfLarger means that a model with more parameters beats this one by more than chance.";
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

function fittedValues(
  study: ClusterStudy,
  { fit, quantities, intervals, share, check }: FittedClusters,
): Record<string, Value> {
  const { logLikelihood, aic, contrast } = criterionOf(study, fit);
  const estimates = Object.entries(quantities).map((
    [name, value],
  ) => [name, { ...quantityLabel(fit.model.name, name, study.pattern.unit), value, interval: intervals[name] }]);
  return {
    model: { title: "Model", value: fit.model.name, words: fit.model.title },
    ...Object.fromEntries(estimates),
    aError: {
      title: "Monte Carlo error of a",
      value: share?.simulated?.error,
      note: "The standard error that comes from simulation alone.",
    },
    aByQuadrature: { title: "Tight share a, by quadrature", value: share?.simulated && share.byQuadrature },
    fitPValue: {
      title: "Goodness of fit, p",
      value: check?.pValue,
      note: "A small value means that the model does not fit.",
    },
    logLikelihood: { title: "Palm log-likelihood", value: logLikelihood },
    aic: { title: "Palm AIC", value: aic, note: AIC_IS_A_GUIDE },
    contrast: {
      title: "Contrast",
      value: contrast,
      note: "The mean squared difference between the observed and the fitted curve.",
    },
    converged: { title: "Converged", value: fit.converged },
    atLimit: { title: "Ran to a limit", value: fit.limit !== undefined },
    starts: { title: "Starts tried", value: fit.starts.length },
    startsAgreeing: { title: "Starts that reached this fit", value: fit.starts.filter(({ agrees }) => agrees).length },
  };
}

export function clusterReport(study: ClusterStudy): Report {
  const { fitted, observation, evidence, pattern: { unit, count } } = study;
  const values: Record<string, Value> = {
    ...fitted && fittedValues(study, fitted),
    clustered: { title: "Clustering found", value: fitted !== undefined },
    ...!fitted &&
      { lambda: { ...quantityLabel("thomas", "lambda", unit), value: count / observation.setting.window.volume } },
    evidence: { title: "Evidence of clustering", value: evidence, note: "About 1 random pattern in 100 passes 10." },
    points: { title: "Points", value: count },
    pairs: { title: "Ordered pairs within the range", value: observation.pairs.count },
  };
  const figures = fitted ? figuresOf(study, fitted) : palmFigure(observation, undefined, unit);
  return {
    headline: fitted ? clusterHeadline(study, fitted) : noClusteringHeadline(study),
    ...joinSections({ values, warnings: clusterWarnings(study) }, figures, clusterMethods(study)),
  };
}
