import type { Departure } from "../../../curves/departures.ts";
import { type EnvelopeTest, verdictOf } from "../../../curves/envelope-test.ts";
import { type Direction, summaryFunction } from "../../../curves/summary-function.ts";
import type { TriedExplanation } from "../../../inference/explanations.ts";
import { trendClause } from "../../../intensity/trend-wording.ts";
import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../../text/format.ts";
import type { Classification } from "../fit/classification.ts";
import { type Allowances, type PatternRetest, showsDirection } from "../fit/second-tests.ts";

export const DIRECTION_WORDS = {
  clustered: { title: "Clustered", noun: "clustering", spacing: "closer together", opposite: "regular" },
  regular: { title: "Regular", noun: "regularity", spacing: "more evenly spaced", opposite: "clustered" },
} as const;

/** What is said of the data where each explanation is enough. */
const CAUSES: Record<string, (allowed: Allowances) => string> = {
  blinking: () => "Molecules blink, and are seen several times",
  duplicates: ({ repeats = 0 }) => `${plural(repeats, "point repeats another", "points repeat others")} exactly`,
  rounding: ({ rounding, pattern }) =>
    `The coordinates are rounded to steps of ${formatQuantity(rounding!.lattice[0].step, pattern.unit)}`,
  window: () => "The points fill an outline other than the estimated window",
  trend: ({ trend }) => trendClause(trend!),
};

/** The span of distances over which curves depart in one direction; "" where only the AG-curve does. */
function distancesOf(departures: Departure[], wanted: Direction, unit?: string): string {
  const matching = departures.filter(({ direction, statistic }) =>
    direction === wanted && summaryFunction(statistic).argument === "r"
  );
  if (matching.length === 0) return "";
  const from = Math.min(...matching.map(({ from }) => from)), to = Math.max(...matching.map(({ to }) => to));
  if (formatNumber(from) === formatNumber(to)) return ` at the distance ${formatQuantity(to, unit)}`;
  return ` at distances from ${formatNumber(from)} to ${formatQuantity(to, unit)}`;
}

/** "Clustered (p = 0.001): the points are closer together…", whatever may explain it. */
export function verdictSentence(test: EnvelopeTest, hasTrend: boolean, unit?: string): string {
  const verdict = verdictOf(test),
    p = formatPValue(test.pValue),
    chance = hasTrend ? "the trend alone makes them" : "in a random pattern";
  if (verdict === "random") {
    const names = test.curves.map(({ plan }) => summaryFunction(plan.statistic).phrase);
    return `Random${hasTrend ? " beyond the trend" : ""}, as far as the test can tell (${p}): there is no ` +
      `significant departure in ${names.length > 3 ? `any of ${names.length} curves` : listWords(names, "or")}.`;
  }
  const { title, spacing, opposite } = DIRECTION_WORDS[verdict], where = distancesOf(test.departures, verdict, unit);
  // Only the pairs tell of a second scale: G's far end, for one, also sinks for the loners of a clustered pattern.
  const elsewhere = distancesOf(
    test.departures.filter(({ statistic }) => summaryFunction(statistic).family.name === "pairs"),
    opposite,
    unit,
  );
  if (elsewhere) return `${title}${hasTrend ? " beyond the trend" : ""} (${p})${where}, but ${opposite}${elsewhere}.`;
  return `${title} (${p}): the points are ${spacing} than ${chance}${where}.`;
}

function borderlineSentence(test: EnvelopeTest, leaning: Direction, hasTrend: boolean): string {
  return `Borderline (${formatPValue(test.pValue)} after ${plural(test.simulations, "simulation")}): the points may ` +
    `be ${leaning}${hasTrend ? " beyond the trend" : ""}, but the evidence is at the edge of significance.`;
}

function explainedSentence({ name, allowed, test }: TriedExplanation<PatternRetest>, verdict: Direction): string {
  const cause = CAUSES[name](allowed), { noun, opposite } = DIRECTION_WORDS[verdict];
  if (!test) return `${cause}; too few are left to test for ${noun}.`;
  const p = formatPValue(test.pValue);
  if (test.isBorderline) return `${cause}; the evidence of anything beyond that is borderline (${p}).`;
  return test.isRejected
    ? `${cause}; beyond that the points are ${opposite}, not ${verdict} (${p}).`
    : `${cause}; nothing suggests ${noun} beyond that (${p}).`;
}

/** `leaning` is the direction in which the curves come nearest to leaving their band. */
export function classifyHeadline(
  { test, trend, undecided, explainedBy, tried }: Classification,
  leaning: Direction,
  unit?: string,
): string {
  if (undecided) return `Undecided: ${undecided.message}, so the test could not have found anything.`;
  if (explainedBy) return explainedSentence(explainedBy, leaning);
  if (test.isBorderline) return borderlineSentence(test, leaning, !!trend);
  const last = tried.findLast(({ test }) => test), second = last?.test, { title, opposite } = DIRECTION_WORDS[leaning];
  if (!second || !showsDirection(test, opposite)) return verdictSentence(test, !!trend, unit);
  // The second scale may be an imitation. A coarse grid, for one, departs both ways from unrounded patterns at every step.
  const departures = (last.allowed.rounding ? second : test).departures
    .filter(({ direction }) => direction === leaning || showsDirection(second, opposite));
  if (last.name === "trend" && leaning === "regular" && !showsDirection(second, opposite)) {
    const sentence = `${title} (${formatPValue(test.pValue)})${distancesOf(departures, leaning, unit)}.`;
    return `${sentence} ${CAUSES.trend(last.allowed)}, and not clustered beyond that.`;
  }
  return verdictSentence({ ...test, departures }, !!trend, unit);
}
