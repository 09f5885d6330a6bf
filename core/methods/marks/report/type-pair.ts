import { describeCurve } from "../../../curves/curve-display.ts";
import { strongestDeparture } from "../../../curves/departures.ts";
import type { TypePair } from "../../../curves/summary-function.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { explanationSection } from "../../../inference/explanations.ts";
import type { Plot } from "../../../results/plot.ts";
import { joinSections, type Report, type Section } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../../text/format.ts";
import { quoteName } from "../../../text/quote.ts";
import { typeCounts } from "../fit/populations.ts";
import type { TypePairTest, TypeTestSettings } from "../fit/type-pair.ts";
import { testHeadline, testValues } from "./certainty.ts";
import { explainedWords, NULL_WORDS, nullSection, otherNullStep, typeMapSections } from "./type-words.ts";

/** How many times as many pairs as by chance, at the distance where L is furthest from its mean, in band widths. */
function clearestRatio({ curves: [{ plan, observed, mean, lower, upper }], verdict }: TypePairTest) {
  const sign = verdict === "apart" ? -1 : 1;
  const scores = observed.map((value, i) =>
    upper[i] > lower[i] ? sign * (value - mean[i]) / (upper[i] - lower[i]) : -Infinity
  );
  const at = scores.indexOf(Math.max(...scores));
  return scores[at] > 0 ? { r: plan.at[at], ratio: (observed[at] / mean[at]) ** plan.dimension } : undefined;
}

export function typePairReport(
  pattern: TypedPattern,
  pair: TypePair,
  test: TypePairTest,
  { null: asked, alpha }: TypeTestSettings,
  shareMap?: Section,
): Report {
  const { typeNames, unit } = pattern,
    { verdict, isRejected, curves, explained, section } = test,
    counts = typeCounts(pattern);
  const from = quoteName(typeNames[pair.from]), to = quoteName(typeNames[pair.to]), words = NULL_WORDS[asked];
  const both = pair.from === pair.to ? `the points of ${from}` : `${from} and ${to}`, outcome = { ...test, alpha };
  const strongest = strongestDeparture(curves), clearest = isRejected ? clearestRatio(test) : undefined;
  const last = curves[0].plan.at.at(-1)!,
    reach = Math.max(...test.departures.filter(({ side }) => side === strongest.side).map(({ to }) => to));
  // A departure that ends early, as where cells cannot overlap, is a smaller claim.
  const within = reach > 0 && reach < last / 2 && !explained.explainedBy
    ? ` within ${formatQuantity(reach, unit)},`
    : "";
  const found = `${both} keep ${strongest.side === "below" ? "apart" : "together"}${within} more ${words.than}`;
  const summary: Section = {
    findings: [
      ...clearest
        ? [
          `Within ${formatQuantity(clearest.r, unit)} of each ${from} there are ${formatNumber(clearest.ratio, 2)} ` +
          `times as many ${to} as by chance.`,
        ]
        : [],
      ...explained.explainedBy
        ? [
          `After allowing for ${explained.explainedBy.phrase}, nothing suggests that they ` +
          `${verdict === "apart" ? "avoid" : "attract"} each other.`,
        ]
        : [],
      ...isRejected ? [] : [`Distances up to ${formatQuantity(curves[0].plan.at.at(-1)!, unit)} were tried.`],
    ],
    values: {
      verdict: { title: "Verdict", value: verdict, key: true, note: "Under the question that was asked." },
      ...testValues(outcome, words.source),
      ratio: {
        title: "Times as many neighbours",
        value: clearest?.ratio,
        key: true,
        note: "Where the departure is clearest.",
      },
      distance: { title: "Clearest within", value: clearest?.r, unit, note: "The ratio's distance." },
      from: { title: "From the type", value: typeNames[pair.from] },
      to: { title: "To the type", value: typeNames[pair.to] },
      fromPoints: { title: "Points of the first type", value: counts[pair.from] },
      toPoints: { title: "Points of the second type", value: counts[pair.to] },
    },
    nextSteps: [
      ...pair.from === pair.to ? [] : [otherNullStep(asked)],
      { title: "Test all the points as one pattern", analysis: "classify" },
    ],
    methods: [
      `From ${from} to ${to}, ${listWords(curves.map(({ plan }) => describeCurve(plan)))} were compared with`,
      `${plural(test.simulations, "simulation")} by one global envelope test (Myllymäki et al. 2017).`,
    ],
  };
  const isMapLeading = asked === "labelling" && typeNames.length === 2 && verdict !== "together" && !!shareMap;
  const plots = section.plots!.map((plot, i): Plot => ({
    ...plot,
    title: `${plot.title}, from ${from} to ${to}`,
    rank: !isMapLeading && curves[i].plan.statistic === strongest.statistic ? "lead" : undefined,
    caption: `How near the points of ${to} are to those of ${from}: above the band they keep together, and below it ` +
      `apart. The band comes from ${words.source}.`,
  }));
  const shares = shareMap &&
    { ...shareMap, plots: shareMap.plots!.map((plot): Plot => ({ ...plot, rank: isMapLeading ? "lead" : undefined })) };
  return {
    headline: explained.explainedBy
      ? `${found} (${formatPValue(test.pValue)}), but ${explainedWords(explained.explainedBy.name, verdict)}.`
      : testHeadline(outcome, { found, absent: `no sign that ${both} keep together or apart: they lie ${words.like}` }),
    ...joinSections(
      summary,
      nullSection(pattern, asked),
      explanationSection(explained, `Their keeping ${verdict}`),
      { ...section, plots },
      shares,
      ...typeMapSections(pattern),
    ),
  };
}
