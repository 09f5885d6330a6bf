import { describeCurve } from "../../../curves/curve-display.ts";
import type { Departure } from "../../../curves/departures.ts";
import { type EnvelopeOptions, type EnvelopeTest, verdictOf } from "../../../curves/envelope-test.ts";
import { roundingWarnings } from "../../../curves/rounding.ts";
import { type Direction, summaryFunction } from "../../../curves/summary-function.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import { REFERENCES } from "../../../results/references.ts";
import { type NextStep, tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords } from "../../../text/format.ts";
import { patternValues } from "./pattern-values.ts";

const THESIS_BAND_WARNING =
  "The least-to-greatest band is not a test: random patterns leave it a fifth to two fifths " +
  "of the time. The verdict comes from the global band.";

const NEXT_STEPS: Record<string, NextStep[]> = {
  clustered: [{ title: "How big are the clusters?", analysis: "fit-cluster" }],
  regular: [{ title: "Do points repel?", analysis: "fit-potential" }],
};

/** The span of distances over which curves depart in one direction; "" where only the AG-curve does. */
function distancesOf(departures: Departure[], direction: Direction, unit?: string): string {
  const matching = departures.filter((departure) =>
    departure.direction === direction && summaryFunction(departure.statistic).argument === "r"
  );
  if (matching.length === 0) return "";
  const from = Math.min(...matching.map(({ from }) => from)), to = Math.max(...matching.map(({ to }) => to));
  if (formatNumber(from) === formatNumber(to)) return ` at the distance ${formatQuantity(to, unit)}`;
  return ` at distances from ${formatNumber(from)} to ${formatQuantity(to, unit)}`;
}

function verdictHeadline(test: EnvelopeTest, unit?: string): string {
  const verdict = verdictOf(test), p = formatPValue(test.pValue);
  if (verdict === "random") {
    const names = listWords(test.curves.map(({ plan }) => summaryFunction(plan.statistic).phrase), "or");
    return `Random, as far as the test can tell (${p}): there is no significant departure in ${names}.`;
  }
  const [title, wording, opposite] = verdict === "clustered"
    ? ["Clustered", "closer together", "regular"] as const
    : ["Regular", "more evenly spaced", "clustered"] as const;
  // Only the pairs tell of a second scale: G's far end, for one, also sinks for the loners of a clustered pattern.
  const elsewhere = distancesOf(
    test.departures.filter(({ statistic }) => summaryFunction(statistic).family.name === "pairs"),
    opposite,
    unit,
  );
  return `${title} (${p}): the points are ${wording} than in a random pattern` +
    `${distancesOf(test.departures, verdict, unit)}${elsewhere && `, but ${opposite}${elsewhere}`}.`;
}

export function classifyReport(pattern: Pattern, test: EnvelopeTest, options: EnvelopeOptions): Report {
  const { count, unit } = pattern, window = createWindow(pattern.window), verdict = verdictOf(test);
  const tests = test.curves.map(({ plan: { statistic, correction }, pValue }) => ({ statistic, correction, pValue }));
  const columns = ["statistic", "from", "to", "side", "direction", "strength"] as const;
  return {
    headline: verdictHeadline(test, unit),
    ...joinSections(test.section, {
      values: {
        verdict: { title: "Verdict", value: verdict },
        pValue: { title: "p-value", note: "Of all the statistics together.", value: test.pValue },
        ...patternValues(pattern),
      },
      tables: {
        tests: { title: "Each statistic tested alone", columns: tableOfRows(tests) },
        departures: {
          title: "Where the curves leave their bands",
          note: "From and to are distances, or numbers of clusters for the AG-curve. Strength is in band widths.",
          columns: Object.fromEntries(columns.map((name) => [name, test.departures.map((row) => row[name])])),
        },
      },
      warnings: [
        ...test.curves.flatMap(({ plan, observed }) =>
          summaryFunction(plan.statistic).warnings(plan, observed, window, unit)
        ),
        ...roundingWarnings(pattern),
        ...options.leastToGreatest ? [THESIS_BAND_WARNING] : [],
      ],
      nextSteps: NEXT_STEPS[verdict],
      methods: [
        `The pattern of ${formatNumber(count)} points was tested against complete spatial randomness by a global ` +
        `extreme-rank-length envelope test (Myllymäki et al. 2017) on ${
          listWords(options.set.curves.map(describeCurve))
        }, ` +
        `as defined in Takai (2017), with ${
          formatNumber(options.simulations)
        } simulations of as many uniform points in ` +
        `the same window, at the level ${options.alpha}.`,
      ],
      references: [REFERENCES.myllymaki, REFERENCES.takai],
    }),
  };
}
