import { fitStanding } from "../../../curves/fit-standing.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { highest } from "../../../numeric/summaries.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { MIN_SOUND_REFITS } from "../fit/bootstrap.ts";
import { CLEAR_EVIDENCE } from "../fit/clustering-evidence.ts";
import { palmParameterCount } from "../fit/fit-models.ts";
import { type ClusterEstimate, specOf } from "../fit/fit-pattern.ts";
import { choiceSimulations, type ClusterStudy, type FittedClusters } from "../fit/study.ts";
import { componentsOf } from "../model/processes.ts";
import { AIC_IS_A_GUIDE } from "./labels.ts";
import { describeLimit } from "./wording.ts";

type Warning = string | false | undefined;

const FEW_CLUSTERS = 10, COUNT_MISMATCH = 1.33;

function searchWarnings({ fit, flaw }: FittedClusters): Warning[] {
  const agreeing = fit.starts.filter(({ agrees }) => agrees).length;
  return [
    fit.limit && `The fit ran to a limit: ${describeLimit(fit.limit)}. Its parameters are not estimates, and have no ` +
      "intervals or goodness of fit. Try another model or another range, and look for a trend in the intensity.",
    flaw && `The parameters do not describe clusters that could be pointed to: ${describeLimit(flaw)}.`,
    !fit.converged && "The fit did not converge, so its parameters may not be the best.",
    !fit.limit && agreeing === 1 && fit.starts.length > 1 &&
    `The starts disagreed: only 1 of ${fit.starts.length} reached this fit, so there are other local optima. ` +
      "The table of starts lists them.",
  ];
}

function adequacyWarnings(
  { plan, pattern, observation, evidence }: ClusterStudy,
  { fit, flaw, check }: FittedClusters,
): Warning[] {
  if (fit.limit || flaw) return [];
  const components = componentsOf(specOf(fit));
  const area = observation.setting.window.volume, expected = fit.lambda * area;
  const fewest = Math.min(...components.map(({ mu }) => mu * area));
  return [
    evidence < CLEAR_EVIDENCE &&
    "The evidence is weak: a pattern with no clustering gives as much up to 1 time in 100. Test whether the pattern is random.",
    fitStanding(check) === "borderline" &&
    "The goodness of fit is too close to 0.05 to call: the model may be only a rough description.",
    fitStanding(check) === "rejected" &&
    `${check!.verdict}: its parameters describe the pattern only roughly, and its intervals may mislead.`,
    components.some(({ kernel }) => kernel.quantile(0.9) > plan.range) &&
    "Over a tenth of a cluster lies further from its centre than the range, " +
      `${formatQuantity(plan.range, pattern.unit)}. The number and size of clusters then rest on a tail that was not ` +
      "seen; a trend in the intensity looks the same.",
    fewest < FEW_CLUSTERS &&
    "The window holds only about " +
      `${plural(Number(fewest.toPrecision(2)), "cluster")}${components.length > 1 ? " of one kind" : ""}, so the ` +
      "estimates are rough and intervals may be too narrow.",
    Math.abs(Math.log(expected / pattern.count)) > Math.log(COUNT_MISMATCH) &&
    `The fitted clusters add up to about ${plural(Math.round(expected), "point")}, but the window holds ` +
      `${formatNumber(pattern.count)}: the pairs alone tell the intensity poorly here. Fix the intensity to make ` +
      "them agree.",
  ];
}

function simulationWarnings({ bootstrap }: ClusterStudy, { refits, choice, check }: FittedClusters): Warning[] {
  const unsound = refits.filter((refit) => refit === null).length, sound = refits.length - unsound;
  return [
    choice && choiceSimulations(bootstrap) === 0 &&
    "With fewer than 19 bootstrap refits, the model was chosen by a rule of thumb and not by a test.",
    refits.length > 0 && sound < MIN_SOUND_REFITS &&
    `No intervals are given: a 95% interval needs at least ${MIN_SOUND_REFITS} sound refits, and there ` +
      `${sound === 1 ? "was" : "were"} ${sound}. Ask for more bootstrap refits.`,
    sound >= MIN_SOUND_REFITS && unsound > 0.1 * refits.length &&
    `${formatNumber(unsound)} of ${plural(refits.length, "refit")} ran to a limit or failed, and are left out of the ` +
      "intervals. The data fix this model poorly.",
    ...check?.section.warnings ?? [],
  ];
}

export function clusterNotes({ plan, fitted }: ClusterStudy): string[] {
  if (!fitted || plan.contrast || fitted.fit.limit) return [];
  const merit = ({ improvement, model }: ClusterEstimate) => improvement - palmParameterCount(model);
  const { model } = highest(fitted.fits, merit);
  return model === fitted.fit.model
    ? []
    : [`The ${model.title} model has the least AIC, but was not chosen. ${AIC_IS_A_GUIDE}`];
}

export function clusterWarnings(study: ClusterStudy): string[] {
  const { fitted, observation: { pairs: { coincident } } } = study;
  const warnings: Warning[] = fitted
    ? [...searchWarnings(fitted), ...adequacyWarnings(study, fitted), ...simulationWarnings(study, fitted)]
    : ["No clustering was found, so no cluster model was fitted. The pattern may be random or regular."];
  warnings.push(
    coincident > 0 && `The Palm likelihood leaves out ${plural(coincident, "pair")} of points in the same place. If ` +
        "rounding put them there, the tightest clustering is understated.",
    ...roundingWarnings(study.pattern),
  );
  return warnings.filter((warning) => typeof warning === "string");
}
