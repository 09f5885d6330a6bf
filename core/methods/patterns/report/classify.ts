import { describeCurve } from "../../../curves/curve-display.ts";
import { strongestDeparture } from "../../../curves/departures.ts";
import { type EnvelopeTest, verdictOf } from "../../../curves/envelope-test.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { type Direction, summaryFunction } from "../../../curves/summary-function.ts";
import { isInformative } from "../../../curves/undecided.ts";
import { patternMap } from "../../../data/pattern-map.ts";
import { createWindow } from "../../../geometry/window.ts";
import { explanationSection } from "../../../inference/explanations.ts";
import { trendFigure } from "../../../intensity/intensity-map.ts";
import { trendSettings } from "../../../intensity/trend-params.ts";
import { describeTrend, trendClause } from "../../../intensity/trend-wording.ts";
import { REFERENCES } from "../../../results/references.ts";
import { type NextStep, tableOfRows } from "../../../results/result.ts";
import { joinSections, prefixFigures, type Report, type Section, withLead } from "../../../results/section.ts";
import { formatNumber, formatPValue, listWords, plural } from "../../../text/format.ts";
import type { Classification, ClassifyPlan } from "../fit/classification.ts";
import { classifyHeadline, DIRECTION_WORDS, verdictSentence } from "./classify-wording.ts";
import { patternValues } from "./pattern-values.ts";
import { pointsFigure } from "../../../intensity/intensity-map.ts";

const THESIS_BAND_WARNING =
  "The least-to-greatest band is not a test: random patterns leave it a fifth to two fifths " +
  "of the time. The verdict comes from the global band.";

const AFTER_EXPLANATION: Record<string, NextStep[]> = {
  blinking: [{ title: "Merge the sightings", analysis: "classify", params: { merge: "auto" } }],
  duplicates: [{ title: "Drop the repeats", analysis: "classify", params: { duplicates: "drop" } }],
  window: [
    { title: "Give the real window", analysis: "classify", ask: "window" },
    { title: "Use the points' outline", analysis: "classify", params: { window: "outline" } },
  ],
  trend: [{ title: "Describe the trend", analysis: "fit-trend" }, { title: "Map the density", analysis: "density" }],
};

const BETWEEN_TYPES: NextStep = { title: "Do the types keep together or apart?", analysis: "compare-types" };

function nextSteps({ trendPlan }: ClassifyPlan, { test, undecided, explainedBy }: Classification): NextStep[] {
  if (undecided) {
    return [{
      title: `Choose other ${undecided.field === "r" ? "distances" : "simulations"}`,
      analysis: "classify",
      ask: undecided.field,
    }];
  }
  if (explainedBy) return AFTER_EXPLANATION[explainedBy.name] ?? [];
  return {
    clustered: [{
      title: "How big are the clusters?",
      analysis: "fit-cluster",
      params: trendPlan && trendSettings(trendPlan),
    }, { title: "Which points form which cluster?", analysis: "find-clusters" }],
    regular: trendPlan ? [] : [{ title: "Do points repel?", analysis: "fit-potential" }],
    random: [],
  }[verdictOf(test)];
}

/** The curve that shows the verdict. Counts of pairs are the easiest to read, so they lead where they can. */
function leadingCurve(test: EnvelopeTest): string {
  const strongest = strongestDeparture(test.curves), verdict = verdictOf(test);
  const telling = test.isRejected
    ? test.departures.filter(({ direction }) => direction === verdict)
    : test.curves.map(({ plan }) => plan);
  const [lead = strongest ?? test.curves[0].plan] = telling.filter(({ statistic }) =>
    summaryFunction(statistic).family.name === "pairs"
  );
  return lead.statistic.toLowerCase();
}

function testSection(
  { pattern, set, alpha }: ClassifyPlan,
  { test, trend, undecided, explainedBy }: Classification,
): Section {
  const verdict = verdictOf(test), { points, intensity } = patternValues(pattern);
  const tests = test.curves.map(({ plan: { statistic, correction }, pValue }) => ({ statistic, correction, pValue }));
  const columns = ["statistic", "from", "to", "side", "direction", "strength"] as const;
  const source = trend ? "independent points from the fitted trend" : "uniform points in the same window";
  return {
    values: {
      verdict: {
        title: "Verdict",
        value: verdict,
        words: undecided ? "undecided" : test.isBorderline ? "borderline" : undefined,
        key: !explainedBy,
        note: `Against ${source}. Random means that no departure was significant.`,
      },
      pValue: {
        title: "p-value",
        value: test.pValue,
        key: !explainedBy && !undecided,
        note: "How often the simulated patterns depart as far, in all the statistics together.",
      },
      points,
      intensity,
      simulations: {
        title: "Simulations",
        value: test.simulations,
        note: "Unless their number is set, more are made where the p-value is near the level.",
      },
      trend: {
        title: "Degree of the trend",
        value: trend?.degree,
        note: "Of its polynomial in x and y: 0 is none, and 1 a steady slope.",
      },
    },
    tables: {
      tests: { title: "Each statistic tested alone", columns: tableOfRows(tests) },
      departures: {
        title: "Where the curves leave their bands",
        note: "From and to are distances, or numbers of clusters for the AG-curve. Strength is in band widths.",
        columns: Object.fromEntries(columns.map((name) => [name, test.departures.map((row) => row[name])])),
      },
    },
    methods: [
      `The pattern of ${formatNumber(pattern.count)} points was tested against ` +
      `${trend ? "independence given a trend" : "complete spatial randomness"} by a global extreme-rank-length ` +
      `envelope test (Myllymäki et al. 2017) on ${listWords(set.curves.map(describeCurve))}, as defined in Takai ` +
      `(2017), with ${formatNumber(test.simulations)} simulations of as many ${source}, at the level ${alpha}.`,
    ],
    references: [REFERENCES.myllymaki, REFERENCES.takai],
  };
}

function cautions(plan: ClassifyPlan, { test, tried, undecided }: Classification): Section {
  const { pattern, set } = plan, window = createWindow(pattern.window), rounding = roundingWarnings(pattern);
  const isRoundingAllowedFor = tried.some(({ allowed }) => allowed.rounding);
  const idle = undecided
    ? []
    : test.curves.filter((curve) => !Number.isNaN(curve.pValue) && !isInformative(set, curve));
  const isUnchecked = plan.explain && test.isRejected && pattern.dimension !== 2;
  return {
    warnings: [
      ...test.curves.flatMap(({ plan, observed }) =>
        summaryFunction(plan.statistic).warnings(plan, observed, window, pattern.unit)
      ),
      ...idle.map(({ plan }) =>
        `${summaryFunction(plan.statistic).title} tells nothing at these distances. Are they in the points' unit?`
      ),
      ...isRoundingAllowedFor ? [] : rounding,
      ...plan.leastToGreatest ? [THESIS_BAND_WARNING] : [],
      ...isUnchecked
        ? [
          "A trend in density and the points' outline are checked in the plane only, and these points have " +
          `${plural(pattern.dimension, "dimension")}. Either can imitate clustering.`,
        ]
        : [],
      ...tried.flatMap(({ name, allowed }) => name === "blinking" && allowed.merger?.warning || []),
    ],
    notes: isRoundingAllowedFor ? rounding : [],
  };
}

/** What the second tests allowed for, and the curves of the one that explains the verdict. */
function secondTestSection({ pattern }: ClassifyPlan, outcome: Classification): Section {
  const { tried, explainedBy, test, trend: asked } = outcome,
    allowed = tried.at(-1)?.allowed,
    verdict = verdictOf(test) as Direction;
  const trend = asked ?? (explainedBy?.name === "trend" ? allowed?.trend : undefined), second = explainedBy?.test;
  const outline = explainedBy?.name === "window" && {
    ...patternMap({ ...pattern, window: explainedBy.allowed.pattern.window }, "The points' outline"),
    name: "outline",
    caption: "The second test placed its random patterns inside this outline, which was estimated from the points.",
  };
  const last = tried.findLast((retest) => retest.test)?.test;
  return joinSections(
    {
      findings: [
        ...explainedBy
          ? [
            "Before allowing for that: " +
            `${verdictSentence(test, !!asked, pattern.unit).replace(/^./, (first) => first.toLowerCase())}`,
          ]
          : [],
        ...explainedBy?.name === "trend" ? ["One pattern cannot tell a trend from a few very large clusters."] : [],
        ...explainedBy && allowed?.merger ? [allowed.merger.note] : [],
        ...asked ? [`${trendClause(asked)}, which the test allows for.`] : [],
        ...!explainedBy && last?.isBorderline
          ? [`After the checks the evidence is borderline (${formatPValue(last.pValue)}).`]
          : [],
      ],
    },
    tried.length > 0 && explanationSection(outcome, `The ${DIRECTION_WORDS[verdict].noun}`),
    second && {
      values: {
        secondPValue: {
          title: "p-value, allowing for it",
          value: second.pValue,
          key: true,
          note: `Of the same test, allowing for ${explainedBy!.phrase}.`,
        },
      },
      ...prefixFigures(second.section, "second", `Allowing for ${explainedBy!.phrase}`),
    },
    trend && trendFigure(pattern, trend),
    outline && { plots: [outline] },
    allowed?.merger?.section,
  );
}

export function classifyReport(plan: ClassifyPlan, outcome: Classification): Report {
  const { test, trend, explainedBy } = outcome, leaning = strongestDeparture(test.curves)?.direction;
  const section = joinSections(
    { nextSteps: [...nextSteps(plan, outcome), ...plan.pattern.types ? [BETWEEN_TYPES] : []] },
    test.section,
    testSection(plan, outcome),
    plan.trendPlan?.remarks,
    trend &&
      { methods: [`The intensity was fitted by maximum likelihood as ${describeTrend(trend, plan.trendPlan)}.`] },
    cautions(plan, outcome),
    secondTestSection(plan, outcome),
    pointsFigure(plan.pattern),
  );
  const map = { trend: "trend", window: "outline" }[explainedBy?.name ?? ""];
  const lead = map ??
    (explainedBy?.test ? `second-curve-${leadingCurve(explainedBy.test)}` : `curve-${leadingCurve(test)}`);
  return {
    headline: classifyHeadline(outcome, leaning, plan.pattern.unit),
    ...withLead(section, lead),
  };
}
