import { type Cell, type Findings, tableOfRows } from "../../../results/result.ts";
import { parameterCount } from "../fit/fit-models.ts";
import type { ClusterFit, Trial } from "../fit/fit-pattern.ts";
import type { Fitted, Study } from "../fit/study.ts";
import { bootstrapFigure, candidatesFigure, type Figures, joinFigures, palmFigure, traceFigure } from "./figures.ts";
import { AIC_IS_A_GUIDE, quantityLabel, summaryLabels } from "./labels.ts";
import { contrastFigure, shareFigure } from "./method-figures.ts";
import { warningsOf } from "./warnings.ts";
import { headlineOf, methodsOf, noClusteringHeadline } from "./wording.ts";

type Row = Record<string, Cell | undefined>;

function criterionOf({ observation: { contrast, poissonLogLikelihood } }: Study, { gain, model }: Trial): Row {
  if (contrast) return { contrast: contrast.contrastAt(gain) };
  const logLikelihood = poissonLogLikelihood + gain;
  return { logLikelihood, aic: 2 * parameterCount(model) - 2 * logLikelihood };
}

function tableAlone(name: string, title: string, note: string, rows: Row[]): Figures {
  return { tables: { [name]: tableOfRows(rows) }, labels: { [name]: { title, note } }, plots: [] };
}

function modelsTable(study: Study, { fit: chosen, fits, choice }: Fitted): Figures {
  const aicOf = (fit: ClusterFit) => criterionOf(study, fit).aic as number, least = Math.min(...fits.map(aicOf));
  const rows = fits.map((fit): Row => {
    const challenge = choice?.challenges.find((other) => other.fit.model === fit.model);
    return {
      model: fit.model.name,
      chosen: fit.model === chosen.model,
      parameters: parameterCount(fit.model),
      ...criterionOf(study, fit),
      ...!study.plan.contrast && { deltaAic: aicOf(fit) - least },
      leadOfLarger: challenge?.lead,
      pValueOfLarger: challenge?.pValue,
      converged: fit.converged,
      limit: fit.limit,
      ...fit.estimates,
    };
  });
  const note = "A small pValueOfLarger means that a model with more parameters beats this one by more than chance.";
  return tableAlone("models", "The models compared", study.plan.contrast ? note : `${AIC_IS_A_GUIDE} ${note}`, rows);
}

function figuresOf(study: Study, fitted: Fitted): Figures {
  const { observation, plan: { contrast }, pattern: { unit } } = study;
  const { fit, quantities, intervals, choice, share, refits, check } = fitted;
  const parameters = Object.entries(quantities).map(([parameter, estimate]): Row => {
    const label = quantityLabel(fit.model.name, parameter, unit), [lower, upper] = intervals[parameter] ?? [];
    return { parameter, meaning: label.title, estimate, lower, upper, unit: label.unit };
  });
  const starts = fit.starts.map(({ agrees, converged, ...start }, i): Row => (
    { start: i + 1, agrees, converged, ...criterionOf(study, start), ...start.estimates }
  ));
  return joinFigures([
    tableAlone("parameters", "Estimates", "With the ends of their 95% bootstrap intervals.", parameters),
    ...choice ? [modelsTable(study, fitted)] : [],
    palmFigure(observation, fit, unit),
    ...contrast ? [contrastFigure(contrast.set.curves[0], observation.contrast!.observed, fit, unit)] : [],
    ...share ? [shareFigure(share, quantities.a)] : [],
    ...check ? [check] : [],
    ...choice ? [candidatesFigure(observation, fitted.fits, unit)] : [],
    ...refits.length > 0 ? [bootstrapFigure(quantities, refits)] : [],
    traceFigure(observation, fitted.trace),
    tableAlone("starts", "Where each start ended", "By the quicker, slightly rounded sum of the search.", starts),
  ]);
}

function summaryOf(study: Study, { fit, quantities, share, check }: Fitted): Row {
  return {
    model: fit.model.name,
    ...quantities,
    aError: share?.simulated?.error,
    aByQuadrature: share?.simulated && share.byQuadrature,
    fitPValue: check?.pValue,
    ...criterionOf(study, fit),
    converged: fit.converged,
    atLimit: fit.limit !== undefined,
    starts: fit.starts.length,
    startsAgreeing: fit.starts.filter(({ agrees }) => agrees).length,
    clustered: true,
  };
}

export function clusterFindings(study: Study): Findings {
  const { fitted, observation, evidence, pattern: { unit, count } } = study;
  const { tables, plots, labels } = fitted ? figuresOf(study, fitted) : palmFigure(observation, undefined, unit);
  const summary = {
    ...fitted ? summaryOf(study, fitted) : { clustered: false, lambda: count / observation.setting.window.volume },
    evidence,
    points: count,
    pairs: observation.pairs.count,
  };
  const known = summaryLabels(unit);
  const summaryLabel = (name: string) => [name, known[name] ?? quantityLabel(fitted!.fit.model.name, name, unit)];
  return {
    headline: fitted ? headlineOf(study, fitted) : noClusteringHeadline(study),
    summary,
    tables,
    plots,
    warnings: warningsOf(study),
    labels: { summary: Object.fromEntries(Object.keys(summary).map(summaryLabel)), tables: labels },
    methods: methodsOf(study),
  };
}
