import { describeCurve } from "../../../curves/curve-display.ts";
import { type Departure, strongestDeparture } from "../../../curves/departures.ts";
import type { EnvelopeTest } from "../../../curves/envelope-test.ts";
import { summaryFunction } from "../../../curves/summary-function.ts";
import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import type { MarkedPattern } from "../../../data/types.ts";
import { towards } from "../../../intensity/trend-wording.ts";
import { mean, standardDeviation } from "../../../numeric/summaries.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatQuantity, listWords, plural } from "../../../text/format.ts";
import { quoteName } from "../../../text/quote.ts";
import { markSlope } from "../fit/mark-slope.ts";
import { markCorrelation, markVariogram } from "../model/mark-curves.ts";
import { testHeadline, type TestOutcome, testValues } from "./certainty.ts";

const MEANINGS = {
  [markCorrelation.name]: { above: "are larger", below: "are smaller" },
  [markVariogram.name]: { above: "differ more", below: "are more alike" },
};

/** A slope across the window that holds this share of the marks' variance is the plainer way to put a dependence. */
const STEEP = 0.3;

export function markReport(
  pattern: MarkedPattern,
  test: EnvelopeTest,
  { alpha, warnings, futility }: Pick<TestOutcome, "alpha" | "futility"> & { warnings: string[] },
): Report {
  const { marks, markUnit, unit } = pattern,
    { curves, isRejected, section } = test,
    column = quoteName(pattern.markColumn);
  const strongest = strongestDeparture(curves), [{ plan }] = curves, outcome = { ...test, alpha, futility };
  // Each curve's strongest departure, the strongest of all first.
  const leading = [
    ...Map.groupBy([
      strongest,
      ...test.departures.toSorted((a, b) => b.strength - a.strength),
    ], ({ statistic }) => statistic),
  ]
    .map(([, [departure]]) => departure);
  const meaning = ({ statistic, side }: Departure) => MEANINGS[statistic][side];
  const who = ({ from, to }: Departure) =>
    from <= plan.at[2] + plan.bandwidth!
      ? `neighbours within ${formatQuantity(to, unit)}`
      : `points ${from === to ? "about" : `${formatNumber(from)} to`} ${formatQuantity(to, unit)} apart`;
  const sentence = (departure: Departure) =>
    `${who(departure)} ${meaning(departure)} in ${column} than chance would make them`;
  const curvePValues = curves.map(({ plan: { statistic }, pValue }) => [
    `${statistic}PValue`,
    { title: `p-value of ${summaryFunction(statistic).phrase}`, value: pValue, note: "When it is tested alone." },
  ]);
  const slope = isRejected && pattern.dimension === 2 ? markSlope(pattern) : undefined,
    isSteep = !!slope && slope.share > STEEP;
  const summary: Section = {
    findings: isRejected
      ? [
        ...leading.slice(isSteep ? 0 : 1).map((departure) => `Also, ${sentence(departure)}.`),
        "Neighbours may act on each other, or share their ground or their age: one map cannot tell which.",
      ]
      : [`Distances up to ${formatQuantity(plan.at.at(-1)!, unit)} were tried.`],
    values: {
      verdict: {
        title: "Verdict",
        value: isRejected ? "dependent" : "independent",
        key: true,
        note: "Dependent means that the marks of neighbours are not as chance would deal them.",
      },
      ...testValues(outcome, "shuffled marks"),
      reach: {
        title: "How far",
        value: isRejected ? strongest.to : undefined,
        unit,
        key: true,
        note: "Where the strongest departure ends.",
      },
      ...curves.length > 1 && Object.fromEntries(curvePValues),
      meanMark: { title: "Mean mark", value: mean(marks), unit: markUnit, note: "Over all the points." },
      markSpread: {
        title: "Standard deviation of the marks",
        value: standardDeviation(marks),
        unit: markUnit,
        note: "How much they vary from point to point.",
      },
      points: { title: "Points", value: pattern.count, note: "How many were analysed." },
    },
    tables: { curve: { ...section.tables![`curve-${plan.statistic}`], title: summaryFunction(plan.statistic).title } },
    warnings,
    nextSteps: [{ title: "Test the places alone", analysis: "classify" }],
    methods: [
      `The marks (${pattern.markColumn}) were summarised by ` +
      `${listWords(curves.map(({ plan }) => describeCurve(plan)))}, with a`,
      `bandwidth of ${formatQuantity(plan.bandwidth!, unit)}, and compared with ` +
      `${plural(test.simulations, "permutation")} of`,
      "the marks by a global envelope test (Myllymäki et al. 2017).",
    ],
    references: [REFERENCES.myllymaki],
  };
  const plots = section.plots!.map((plot, i) =>
    curves[i].plan.statistic === strongest.statistic ? { ...plot, rank: "lead" as const } : plot
  );
  const map = { ...patternMap(pattern, "The marks"), caption: `A larger dot has a larger ${column}.` };
  return {
    headline: testHeadline(outcome, {
      found: isSteep
        ? `${column} grows ${towards(slope.dx, slope.dy)}, which makes ${formatNumber(100 * slope.share, 2)}% of its ` +
          "variance, so it depends on place"
        : sentence(strongest),
      absent: `no sign that ${column} depends on a point's neighbours`,
    }),
    ...joinSections(
      summary,
      { ...section, plots },
      tableSection("points", { title: "The points", unit }, pointsTable(pattern), map),
    ),
  };
}
