import { describeStanding, fitStanding } from "../../../curves/fit-standing.ts";
import type { NextStep } from "../../../results/result.ts";
import type { Report } from "../../../results/section.ts";
import { capitalise, formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../../text/format.ts";
import { CLEAR_EVIDENCE, FAINT_EVIDENCE } from "../fit/clustering-evidence.ts";
import type { ClusterStudy, FittedClusters } from "../fit/study.ts";
import { describeLimit } from "./wording.ts";

/** An interval whose ends differ by a larger factor would only be noise in a sentence, and makes no key number. */
const WIDEST_TOLD = 100;

const TELLING = ["clusters", "nu", "medianRadius", "clusters1", "medianRadius1", "clusters2", "medianRadius2"];

/** Those of the quantities that people ask for which the data fix at all. */
export function knownQuantities({ quantities, intervals }: FittedClusters): string[] {
  return TELLING.filter((name) => name in quantities && !(intervals[name]?.[1] >= WIDEST_TOLD * intervals[name]?.[0]));
}

/** Whether the parameters can stand as the answer. */
export function isUsableFit(fitted: FittedClusters): boolean {
  const { fit, flaw, check } = fitted;
  return !fit.limit && fit.converged && !flaw && fitStanding(check) !== "rejected" &&
    knownQuantities(fitted).length > 0;
}

function noClusteringHeadline({ plan, pattern, evidence, observation: { pairs } }: ClusterStudy): string {
  const within = `${plan.trend ? "beyond the trend " : ""}within ${formatQuantity(plan.range, pattern.unit)}`;
  if (pairs.coincident > 0) {
    return `No clustering ${within}, apart from ${plural(pairs.coincident, "pair")} of points in the same place.`;
  }
  return evidence < FAINT_EVIDENCE
    ? `No clustering ${within}: points have no more close neighbours than chance would give them.`
    : `No clustering that can be measured ${within}: the slight excess of close neighbours may be chance.`;
}

function twoDigits(value: number, unit?: string): string {
  return `${formatNumber(Number(value.toPrecision(2)), 2)}${unit ? ` ${unit}` : ""}`;
}

function counted(value: number, noun: string): string {
  return `${twoDigits(value)} ${noun}${twoDigits(value) === "1" ? "" : "s"}`;
}

/** "about 21 clusters (95% interval 9 to 48) of 2.9 points, half within 0.042 m of the centre" */
function describeClusters(fitted: FittedClusters, unit?: string, about = "about"): string {
  const { quantities, intervals } = fitted, known = knownQuantities(fitted);
  const { clusters, nu, clusters1, nu1, clusters2, nu2 } = quantities;
  const radius = (kind = "") => twoDigits(quantities[`medianRadius${kind}`], unit);
  if (clusters === undefined) {
    return known.includes("clusters1") && known.includes("clusters2")
      ? `${about} ${counted(clusters1, "tight cluster")} of ${counted(nu1, "point")} (median radius ${radius("1")}) ` +
        `and ${twoDigits(clusters2)} wide of ${twoDigits(nu2)} (${radius("2")})`
      : `clusters at two scales, of median radius ${about} ${radius("1")} and ${radius("2")}, in very uncertain ` +
        "numbers";
  }
  if (!known.includes("clusters")) return `clusters of median radius ${about} ${radius()}, in very uncertain numbers`;
  const ends = intervals.clusters ? ` (95% interval ${describeEnds(intervals.clusters)})` : "";
  return `${about} ${counted(clusters, "cluster")}${ends} of ${counted(nu, "point")}, half within ${radius()} of the ` +
    "centre";
}

function describeEnds(ends: number[]): string {
  return ends.map((end) => twoDigits(end)).join(" to ");
}

/** The headline has no room for the intervals of two scales. */
function twoScaleFindings({ intervals }: FittedClusters, unit?: string): string[] {
  if (!intervals.clusters1) return [];
  return ["tight", "wide"].map((kind, i) =>
    `The 95% intervals for the ${kind} clusters are ${describeEnds(intervals[`clusters${i + 1}`])} in number, and ` +
    `${describeEnds(intervals[`medianRadius${i + 1}`])}${unit ? ` ${unit}` : ""} in median radius.`
  );
}

function describeExcess({ excess: { distance, ratio } }: FittedClusters, { pattern, plan }: ClusterStudy): string {
  const times = ratio < 1.5 ? `${twoDigits(100 * (ratio - 1))}% more` : `${twoDigits(ratio)} times as many`;
  return `${times} neighbours within ${twoDigits(distance, pattern.unit)} ${ratio < 1.5 ? "than" : "as"} ` +
    `${plan.trend ? "the trend" : "chance"} gives`;
}

function whyUnusable({ fit, flaw, check, choice }: FittedClusters): string {
  if (fit.limit || flaw || fitStanding(check) !== "rejected") {
    return `${choice ? "cluster models give" : `the ${fit.model.title} model gives`} no usable estimate`;
  }
  return describeStanding(choice ? "the best cluster model" : `the ${fit.model.title} model`, check);
}

function choiceFinding({ fit, choice }: FittedClusters): string | undefined {
  const last = choice?.tests.at(-1);
  if (!last || last.pValue === undefined) return undefined;
  const close = choice!.tests.find(({ isBorderline }) => isBorderline);
  if (close) {
    return `The choice of model is borderline: another does better than the ${close.fit.model.title} model at ` +
      `${formatPValue(close.pValue!)}, so the simpler one is kept.`;
  }
  const beaten = choice!.tests.filter(({ isBeaten }) => isBeaten).map((test) => test.fit.model.title);
  return beaten.length === 0
    ? `No other model does clearly better than the ${fit.model.title} model. That does not rule them out.`
    : `The simpler ${listWords(beaten)} ${beaten.length > 1 ? "models do" : "model does"} clearly worse than a more ` +
      "detailed one.";
}

/** The headline, and the findings below it. */
export function clusterAnswer(study: ClusterStudy): Report {
  const { fitted, plan, pattern: { unit }, evidence } = study;
  if (!fitted) return { headline: noClusteringHeadline(study) };
  const { fit, flaw, check } = fitted, excess = describeExcess(fitted, study), isWeak = evidence < CLEAR_EVIDENCE;
  if (isUsableFit(fitted)) {
    const clusters = (plan.trend ? "beyond the trend, " : "") +
      describeClusters(fitted, unit, isWeak ? "perhaps" : "about");
    return {
      headline: `${capitalise(clusters)}; ${describeStanding(`the ${fit.model.title} model`, check)}.`,
      findings: [`Points have ${excess}.`, ...twoScaleFindings(fitted, unit), choiceFinding(fitted) ?? []].flat(),
    };
  }
  const isVague = knownQuantities(fitted).length === 0;
  const cause = describeLimit(fit.limit ?? flaw) ?? (isVague && `every interval spans a factor of over ${WIDEST_TOLD}`);
  return {
    headline: `${isWeak ? "Perhaps clustered" : "Clustered"}: points have ${excess}, but ${whyUnusable(fitted)}.`,
    findings: [
      cause
        ? `The ${fit.model.title} model cannot count or measure the clusters: ${cause}.`
        : `As a rough description only, the ${fit.model.title} model finds ` +
          `${describeClusters({ ...fitted, intervals: {} }, unit)}.`,
      ...plan.trend ? [] : ["An uneven density, or clusters at several scales, can look like this."],
    ],
  };
}

export function clusterNextSteps({ fitted, plan, trendPlan }: ClusterStudy): NextStep[] {
  if (!fitted) return [{ title: "Test whether it is random or regular", analysis: "classify" }];
  const steps: (NextStep | false)[] = [
    !trendPlan && !plan.periodic && { title: "Allow for a trend", analysis: "fit-cluster", params: { trend: "auto" } },
    !!plan.trend && { title: "Test the trend", analysis: "fit-trend" },
    { title: "Find the clusters on the map", analysis: "find-clusters" },
    !isUsableFit(fitted) && { title: "Try another range", analysis: "fit-cluster", ask: "range" },
    !fitted.choice && { title: "Compare every cluster model", analysis: "fit-cluster", ask: "model" },
    { title: "See at which distances it is clustered", analysis: "classify" },
  ];
  return steps.filter((step) => step !== false);
}
