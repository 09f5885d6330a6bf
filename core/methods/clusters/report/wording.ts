import { describeCurve } from "../../../curves/curve-display.ts";
import { describeTrend } from "../../../intensity/trend-wording.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { Section } from "../../../results/section.ts";
import { formatQuantity, plural } from "../../../text/format.ts";
import { CHOICE_LEVEL } from "../fit/choose-model.ts";
import type { ClusterFlaw, ClusterLimit } from "../fit/fit-pattern.ts";
import { choiceSimulations, type ClusterStudy, type FittedClusters } from "../fit/study.ts";

const LIMITS: Record<ClusterLimit & string | ClusterFlaw, string> = {
  "shrunk": "a cluster size shrank below what the closest pairs can show",
  "grown": "a cluster size grew past the range",
  "merged": "the two scales have merged into one",
  "emptied": "the clusters emptied (ν → 0)",
  "unresolved":
    "a cluster size is below what the curve can show, so shorten the range on K or L, or use the Palm likelihood",
  "too-sparse": "its intensity is far below that of the points",
  "too-dense": "its intensity is far above that of the points",
  "one-cluster": "one cluster has more points than the whole window",
  "all-wide": "the share a of the tight clusters is next to 0",
  "all-tight": "the share a of the tight clusters is next to 1",
  "few-points": "its clusters hold well under one point each",
  "few-clusters": "it puts well under one cluster in the window",
  "wide": "most of a cluster lies beyond the range",
};

export function describeLimit(limit?: ClusterLimit | ClusterFlaw): string | undefined {
  return typeof limit === "string" ? LIMITS[limit] : limit?.shape.limits[limit.end];
}

function estimatorSentence({ plan: { contrast, range, periodic, fixIntensity }, pattern }: ClusterStudy): string {
  const limit = formatQuantity(range, pattern.unit),
    place = periodic
      ? "with the window taken as a torus"
      : "integrating the Palm intensity over the part of each point's disc inside the window";
  if (contrast) {
    return `minimum contrast on ${describeCurve(contrast.set.curves[0])}, raised to the power ${contrast.power}, at ` +
      `distances up to ${limit}`;
  }
  return `maximum Palm likelihood (Tanaka and Ogata 2012) over pairs less than ${limit} apart, ` +
    place + (fixIntensity ? ", and with the mean intensity held at that of the points" : "");
}

function choiceSentence({ bootstrap }: ClusterStudy, { fit, fits, choice }: FittedClusters): string {
  const most = Math.max(choiceSimulations(bootstrap), ...choice!.tests.map(({ simulations }) => simulations));
  const test = most > 0
    ? `at the ${100 * CHOICE_LEVEL}% level, in a parametric bootstrap test of a distance-weighted Palm likelihood ` +
      `with up to ${most} simulations`
    : "by a rule of thumb on a distance-weighted Palm likelihood";
  const tie = choice?.byNeighbours
    ? ", and its rival of the same size fitted the nearest-neighbour distances less well"
    : "";
  return `Of ${fits.length} models, the ${fit.model.title} model was chosen: starting from the Thomas model, a simpler ` +
    `model was kept unless another beat it ${test}${tie}.`;
}

function trendSentence({ plan: { trend }, trendPlan }: ClusterStudy): string[] {
  if (!trend) return [];
  const chosen = trendPlan!.degree === "auto"
    ? ", its degree chosen by AIC with the log-likelihood divided by 1 + ν"
    : "";
  return [
    `The process was thinned by ${describeTrend(trend)}${chosen}. The trend was fitted first, by the Poisson ` +
    "likelihood, and again to each pattern that was refitted.",
  ];
}

export function clusterMethods(study: ClusterStudy): Section {
  const { fitted, pattern, shareSimulations } = study, points = plural(pattern.count, "point");
  if (!fitted) {
    const text =
      `Cluster processes were compared with a Poisson process for ${points} by Palm likelihood (Tanaka and Ogata ` +
      `2012) over pairs less than ${formatQuantity(study.plan.range, pattern.unit)} apart, and none was supported.`;
    return { methods: [text, ...trendSentence(study)], references: [REFERENCES.tanakaOgata] };
  }
  const { fit, choice, share, refits, intervals, check } = fitted;
  const subject = choice ? "Neyman–Scott cluster processes were" : `The ${fit.model.title} cluster process was`;
  const sentences = [
    `${subject} fitted to ${points} by ${estimatorSentence(study)}, from several starting values.`,
    ...trendSentence(study),
    choice && choiceSentence(study, fitted),
    share && "The share of the points in tight clusters maximised the likelihood of the nearest-neighbour distances, " +
      `whose density came from ${share.simulated ? `${shareSimulations} simulations at each share` : "quadrature"}.`,
    intervals.lambda && "The 95% intervals are symmetric bootstrap intervals on a logarithmic scale, from " +
      `${plural(refits.length, "pattern")} simulated from the fit and fitted again.`,
    check?.method,
  ];
  return {
    methods: sentences.filter((sentence) => typeof sentence === "string"),
    references: check ? [REFERENCES.tanakaOgata, REFERENCES.myllymaki] : [REFERENCES.tanakaOgata],
  };
}
