import { globalEnvelope } from "../../inference/global-envelope.ts";
import { meanCurve } from "../../numeric/summaries.ts";
import type { Context } from "../../tasks/context.ts";
import {
  countRelabellings,
  type Labels,
  otherRelabellings,
  randomRelabellings,
  type Strata,
  stratumSizes,
} from "./relabelling.ts";

/** The difference between two conditions' mean curves, and the band in which relabelling keeps it. */
export interface Contrast {
  pair: [first: number, second: number];
  difference: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export interface PermutationTest {
  pValue: number;
  /** How many relabellings the observed one was compared with. */
  permutations: number;
  /** Whether those were all that there are. */
  isExact: boolean;
  contrasts: Contrast[];
}

interface Moments {
  mean: Float64Array;
  /** The variance of the mean. */
  variance: Float64Array;
}

interface Scores {
  scores: Float64Array;
  /** The standard errors of the differences. */
  errors: Float64Array;
}

/**
 * This share of the variance of the mean of all replicates is added to every squared standard error. Curves are
 * counts at heart, so a few replicates can agree exactly by chance, and would otherwise divide by zero.
 */
const VARIANCE_FLOOR = 0.01;

/**
 * Scores are rounded to this step, so that those which are equal in exact arithmetic tie. Rounding errors depend on
 * the order of the replicates, in which the observed labelling is special: left to break ties, they raise false alarms.
 */
const SCORE_STEP = 2 ** -26;

export function conditionPairs(conditions: number): Contrast["pair"][] {
  return Array.from(
    { length: conditions },
    (_, first) =>
      Array.from({ length: conditions - first - 1 }, (_, step): Contrast["pair"] => [first, first + step + 1]),
  ).flat();
}

function momentsOf(curves: Float64Array[]): Moments {
  const [origin] = curves, count = curves.length;
  const mean = new Float64Array(origin.length), variance = new Float64Array(origin.length);
  for (const curve of curves) {
    // Measured from one of the curves, equal values cancel exactly.
    for (let i = 0; i < curve.length; i++) {
      mean[i] += curve[i] - origin[i];
      variance[i] += (curve[i] - origin[i]) ** 2;
    }
  }
  for (let i = 0; i < origin.length; i++) {
    variance[i] = Math.max(0, variance[i] - mean[i] ** 2 / count) / (count - 1) / count;
    mean[i] = origin[i] + mean[i] / count;
  }
  return { mean, variance };
}

/** For any labelling: Welch's statistic for each pair of conditions at each distance, pair after pair. */
function welchScorer(curves: Float64Array[], conditions: number): (labels: Labels) => Scores {
  const pairs = conditionPairs(conditions), length = curves[0].length, overall = momentsOf(curves).variance;
  return (labels) => {
    const moments = Array.from(
      { length: conditions },
      (_, own) => momentsOf(curves.filter((_, i) => labels[i] === own)),
    );
    const scores = new Float64Array(pairs.length * length), errors = new Float64Array(scores.length);
    pairs.forEach(([first, second], pair) => {
      const a = moments[first], b = moments[second];
      for (let i = 0, at = pair * length; i < length; i++, at++) {
        errors[at] = Math.sqrt(a.variance[i] + b.variance[i] + VARIANCE_FLOOR * overall[i]);
        const score = errors[at] === 0 ? 0 : (a.mean[i] - b.mean[i]) / errors[at];
        scores[at] = Math.round(score / SCORE_STEP) * SCORE_STEP + 0;
      }
    });
    return { scores, errors };
  };
}

/** Each curve less the mean of its stratum, so that what sets one subject apart from another does not count as noise. */
function centred(curves: Float64Array[], strata: Strata): Float64Array[] {
  let end = 0;
  return strata.flatMap((length) => {
    const own = curves.slice(end, end += length), centre = meanCurve(own);
    return own.map((curve) => curve.map((value, i) => value - centre[i]));
  });
}

/**
 * Tests whether replicates' curves differ between conditions, each of which has at least two. Dividing by the standard
 * error lessens the harm when one condition's curves are noisier than another's.
 */
export function permutationTest(
  curves: Float64Array[],
  { labels, strata }: { labels: Labels; strata: Strata },
  { permutations: wanted, alpha }: { permutations: number; alpha: number },
  context: Context,
): PermutationTest {
  const sizes = stratumSizes(labels, strata), conditions = sizes[0].length;
  const others = countRelabellings(...sizes) - 1, isExact = others <= wanted, permutations = Math.min(others, wanted);
  const score = welchScorer(strata.length > 1 ? centred(curves, strata) : curves, conditions),
    { scores, errors } = score(labels);
  const relabellings = isExact
    ? otherRelabellings(labels, strata)
    : randomRelabellings(labels, strata, wanted, context.random("relabel"));
  const relabelled = Array.from(relabellings, (shuffled, done) => {
    context.progress({ stage: "Relabelling the replicates", done, total: permutations });
    return score(shuffled).scores;
  });
  const { pValue, ...band } = globalEnvelope(scores, relabelled, alpha), length = curves[0].length;
  // Times the observed standard error, the band is in the curve's unit and is left at the same distances.
  const inUnits = [scores, band.lower, band.upper].map((values) => values.map((score, i) => score * errors[i]));
  const contrasts = conditionPairs(conditions).map((pair, index) => {
    const [difference, lower, upper] = inUnits.map((values) => values.subarray(index * length, (index + 1) * length));
    return { pair, difference, lower, upper };
  });
  return { pValue, permutations, isExact, contrasts };
}
