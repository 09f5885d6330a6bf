import { describeCurve } from "../../../curves/curve-display.ts";
import { REFERENCES } from "../../../results/references.ts";
import type { Section } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { CHOICE_LEVEL } from "../fit/choose-model.ts";
import { FAINT_EVIDENCE } from "../fit/clustering-evidence.ts";
import type { ClusterFit, ClusterLimit } from "../fit/fit-pattern.ts";
import { choiceSimulations, type ClusterStudy, type FittedClusters } from "../fit/study.ts";

/** An interval whose ends differ by a larger factor stays in the table: in a sentence it would only be noise. */
const WIDEST_TOLD = 1000;

const LIMITS: Record<ClusterLimit & string, string> = {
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
};

export function describeLimit({ limit }: ClusterFit): string | undefined {
  return typeof limit === "string" ? LIMITS[limit] : limit?.shape.limits[limit.end];
}

export function noClusteringHeadline({ plan, pattern, evidence, observation: { pairs } }: ClusterStudy): string {
  const within = `at distances up to ${formatQuantity(plan.range, pattern.unit)}`;
  const apart = pairs.coincident > 0
    ? `, apart from ${plural(pairs.coincident, "pair")} of points in the same place`
    : "";
  return evidence < FAINT_EVIDENCE
    ? `No clustering ${within}${apart}: points have no more close neighbours than chance would give them.`
    : `No clustering that can be measured ${within}${apart}: the slight excess of close neighbours may be chance.`;
}

export function clusterHeadline(
  { pattern: { unit } }: ClusterStudy,
  { fit, quantities, intervals, check, choice }: FittedClusters,
): string {
  const { title } = fit.model;
  if (fit.limit && choice) {
    return `The pattern is not random, but there is no usable estimate from any model: for the ${title} model, ${
      describeLimit(fit)
    }.`;
  }
  if (fit.limit) {
    return `The pattern is not random, but the ${title} model gives no usable estimate: ${describeLimit(fit)}.`;
  }
  let level = "95% interval ";
  const told = (name: string, noun = ""): string => {
    const number = formatNumber(quantities[name], 2);
    const estimate = noun ? `${number} ${number === "1" ? noun.replace(/(cluster|point)s/, "$1") : noun}` : number;
    const ends = intervals[name];
    if (!ends) return estimate;
    if (!(ends[1] < WIDEST_TOLD * ends[0])) return `${estimate} (very uncertain)`;
    const text = `${estimate} (${level}${ends.map((end) => formatNumber(end, 2)).join(" to ")})`;
    level = "";
    return text;
  };
  const kinds = "nu" in quantities ? [["", "clusters"]] : [["1", "tight clusters"], ["2", "wide clusters"]];
  const parts = kinds.map(([suffix, clusters]) =>
    `about ${told(`clusters${suffix}`, clusters)} of ${told(`nu${suffix}`, "points each")}, ` +
    `with half of a cluster's points within ${told(`medianRadius${suffix}`, unit)} of its centre`
  );
  const verdict = check ? `; ${check.verdict.replace(/^The/, check.isRejected ? "but the" : "the")}` : "";
  return `The ${title} model finds ${parts.join(", and ")}${verdict}.`;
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
  const test = bootstrap > 0
    ? `at the ${100 * CHOICE_LEVEL}% level, in a parametric bootstrap test of a distance-weighted Palm likelihood ` +
      `with up to ${choiceSimulations(bootstrap)} simulations`
    : "by a rule of thumb on a distance-weighted Palm likelihood";
  const tie = choice?.byNeighbours
    ? ", and its rival of the same size fitted the nearest-neighbour distances less well"
    : "";
  return `Of ${fits.length} models, the ${fit.model.title} model was chosen: it was the smallest that no larger one ` +
    `beat ${test}${tie}.`;
}

export function clusterMethods(study: ClusterStudy): Section {
  const { fitted, pattern, shareSimulations } = study, points = plural(pattern.count, "point");
  if (!fitted) {
    const text =
      `Cluster processes were compared with a Poisson process for ${points} by Palm likelihood (Tanaka and ` +
      `Ogata 2012) over pairs less than ${
        formatQuantity(study.plan.range, pattern.unit)
      } apart, and none was supported.`;
    return { methods: [text], references: [REFERENCES.tanakaOgata] };
  }
  const { fit, choice, share, refits, check } = fitted;
  const subject = choice ? "Neyman–Scott cluster processes were" : `The ${fit.model.title} cluster process was`;
  const sentences = [
    `${subject} fitted to ${points} by ${estimatorSentence(study)}, from several starting values.`,
    choice && choiceSentence(study, fitted),
    share && "The share of the points in tight clusters maximised the likelihood of the nearest-neighbour distances, " +
      `whose density came from ${share.simulated ? `${shareSimulations} simulations at each share` : "quadrature"}.`,
    refits.length > 0 && "The 95% intervals are symmetric bootstrap intervals on a logarithmic scale, from " +
      `${plural(refits.length, "pattern")} simulated from the fit and fitted again.`,
    check?.method,
  ];
  return {
    methods: sentences.filter((sentence) => typeof sentence === "string"),
    references: check ? [REFERENCES.tanakaOgata, REFERENCES.myllymaki] : [REFERENCES.tanakaOgata],
  };
}
