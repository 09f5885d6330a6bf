import { fitPValue } from "../../../curves/fit-standing.ts";
import type { Cell } from "../../../results/result.ts";
import type { Value } from "../../../results/section.ts";
import type { ClusterStudy, FittedClusters } from "../fit/study.ts";
import { clusterProcesses } from "../model/processes.ts";
import { isUsableFit, knownQuantities } from "./headline.ts";
import { AIC_IS_A_GUIDE, quantityLabel } from "./labels.ts";

type Values = Record<string, Value>;

/** A fit's Palm log-likelihood and AIC, or its contrast. */
type Criteria = Record<string, Cell | undefined>;

function estimates({ pattern: { unit } }: ClusterStudy, fitted: FittedClusters): Values {
  const { fit, quantities, intervals } = fitted, keys = isUsableFit(fitted) ? knownQuantities(fitted) : [];
  return Object.fromEntries(
    Object.entries(quantities).map(([name, value]) => {
      const interval = intervals[name], key = keys.includes(name);
      return [name, { ...quantityLabel(fit.model.name, name, unit), value, interval, key }];
    }),
  );
}

function searchValues({ fit, share }: FittedClusters, { logLikelihood, aic, contrast }: Criteria): Values {
  return {
    aError: {
      title: "Monte Carlo error of a",
      value: share?.simulated?.error,
      note: "The standard error that comes from simulation alone.",
    },
    aByQuadrature: {
      title: "Tight share a, by quadrature",
      value: share?.simulated && share.byQuadrature,
      note: "The same share, found without simulation.",
    },
    logLikelihood: {
      title: "Palm log-likelihood",
      value: logLikelihood,
      note: "What the fit maximised. It compares fits to the same pairs only.",
    },
    aic: { title: "Palm AIC", value: aic, note: AIC_IS_A_GUIDE },
    contrast: {
      title: "Contrast",
      value: contrast,
      note: "The mean squared difference between the observed and the fitted curve.",
    },
    converged: { title: "Converged", value: fit.converged, note: "Whether the search settled." },
    atLimit: {
      title: "Ran to a limit",
      value: fit.limit !== undefined,
      note: "If so, the parameters are not estimates.",
    },
    starts: { title: "Starts tried", value: fit.starts.length, note: "The search begins from several cluster sizes." },
    startsAgreeing: {
      title: "Starts that reached this fit",
      value: fit.starts.filter(({ agrees }) => agrees).length,
      note: "The others ended at a worse one.",
    },
  };
}

function fittedValues(study: ClusterStudy, fitted: FittedClusters, criteria: Criteria): Values {
  const { fit: { model }, check, excess } = fitted, quantities = estimates(study, fitted);
  const keys = Object.values(quantities).filter(({ key }) => key).length;
  return {
    model: {
      title: "Model",
      value: model.name,
      words: model.title,
      note: clusterProcesses.find(({ name }) => name === model.name)!.description.split(". ")[0].replace(/\.?$/, "."),
    },
    ...quantities,
    fitPValue: { ...fitPValue(check), key: keys < 4 },
    excessRatio: {
      title: "Neighbours, beside chance",
      value: excess.ratio,
      note:
        "How many times as many close neighbours a point has as chance would give it. It rests on no cluster model.",
      key: keys < 2,
    },
    excessDistance: {
      title: "Distance of clearest clustering",
      value: excess.distance,
      unit: study.pattern.unit,
      note: "Those neighbours are counted within this distance, at which their excess is plainest.",
      key: keys < 2,
    },
    ...searchValues(fitted, criteria),
  };
}

export function clusterValues(study: ClusterStudy, criteria: Criteria): Values {
  const { fitted, observation: { pairs, setting }, evidence, pattern: { unit, count } } = study;
  return {
    ...fitted && fittedValues(study, fitted, criteria),
    clustered: {
      title: "Clustering found",
      value: fitted !== undefined,
      note: "Whether there was enough to fit a model to.",
      key: !fitted,
    },
    usable: {
      title: "Estimates usable",
      value: !!fitted && isUsableFit(fitted),
      note: "Not if the fit ran to a limit, failed its check, or found clusters of well under one point.",
    },
    ...!fitted && { lambda: { ...quantityLabel("thomas", "lambda", unit), value: count / setting.window.volume } },
    evidence: {
      title: "Evidence of clustering",
      value: evidence,
      note: "About 1 random pattern in 100 passes 10.",
      key: !fitted,
    },
    points: { title: "Points", value: count, note: "Those that were analysed.", key: !fitted },
    pairs: {
      title: "Ordered pairs within the range",
      value: pairs.count,
      note: "Each pair counts from both of its ends.",
    },
  };
}
