import { REFERENCES } from "../../results/references.ts";
import { tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, withLead } from "../../results/section.ts";
import { capitalise, formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../text/format.ts";
import { gatherRemarks, listNames, warningsTable } from "../groups.ts";
import { type Comparison, type Difference, differencesOf, measureFigures } from "./comparison-figures.ts";
import { spansOf } from "./measure.ts";
import { describeLeftOut, fullName } from "./replicates.ts";

const MAX_FINDINGS = 3;

/** Curves that agree wherever they are defined were taken where there is nothing to count. */
function sameness({ unitCurves: [first, ...others], study: { measures } }: Comparison): string | undefined {
  const differs = (values: Float64Array): boolean => values.some((value, i) => Math.abs(value - first[i]) > 0);
  if (others.some(differs)) return undefined;
  const noun = measures.find(({ argument }) => argument)?.argument?.noun;
  return noun
    ? `every replicate has the same curve at these ${noun}s, so they cannot tell the conditions apart. Choose others`
    : "every replicate has the same value, which cannot tell the conditions apart";
}

/** "points are more clustered in treated than in control at distances from 2 to 9 µm" */
function describeDifference(
  { measure: { meaning, argument, axes }, higher, lower, from, to, peak }: Difference,
): string {
  const stem = `${meaning} in ${higher} than in ${lower}`;
  if (!argument) return `${stem}, by ${formatQuantity(peak.size, axes.y.unit)}`;
  const end = formatQuantity(to!, axes.x.unit);
  return `${stem} at ` +
    `${from === to ? `the ${argument.noun} ${end}` : `${argument.noun}s from ${formatNumber(from!)} to ${end}`}`;
}

function headlineOf({ study, allocation, test: { pValue }, alpha }: Comparison, [widest]: Difference[]): string {
  const p = formatPValue(pValue), { experiment: { conditions, replicates }, measures } = study;
  if (pValue > alpha) {
    const over = allocation.subjects ? plural(allocation.subjects, "subject") : plural(replicates.length, "replicate");
    const names = measures.length > 1 ? plural(measures.length, "measure") : measures[0].phrase;
    return `No difference was found between ${listNames(conditions)} (${p}) in ${names}, over ${over}.`;
  }
  if (!widest) return `The conditions differ (${p}), though nowhere in particular.`;
  const sentence = describeDifference(widest);
  // A type's name, or a curve's, keeps its own case.
  return `${/^(?:points|events|more) /.test(sentence) ? capitalise(sentence) : sentence} (${p}).`;
}

function describeUnits({ allocation: { subjects, paired }, study: { experiment } }: Comparison): string | undefined {
  if (!subjects) return undefined;
  const averaged = `The ${plural(experiment.replicates.length, "replicate")} were averaged within ` +
    `${plural(subjects, "subject")}`;
  if (paired === 0) return `${averaged}, and whole subjects were compared.`;
  return `${averaged}, and ${paired === subjects ? "each" : `each of the ${paired} seen in several conditions`} was ` +
    "compared with itself.";
}

function findingsOf(comparison: Comparison, differences: Difference[]): string[] {
  const { study: { measures }, test, alpha } = comparison;
  const leading = [
    ...Map.groupBy(differences, ({ measure, higher, lower }) => JSON.stringify([measure.name, higher, lower])),
  ]
    .map(([, [widest]]) => widest);
  const silent = measures.filter((measure) => !differences.some((found) => found.measure === measure));
  const isSaid = test.pValue > alpha && measures.length === 1;
  return [
    ...leading.slice(1, 1 + MAX_FINDINGS).map((found) => `By ${found.measure.phrase}, ${describeDifference(found)}.`),
    ...silent.length > 0 && !isSaid
      ? [`No difference shows in ${listWords(silent.map(({ phrase }) => phrase), "or")}.`]
      : [],
    ...[describeUnits(comparison) ?? []].flat(),
  ];
}

function methodsOf(comparison: Comparison): Section {
  const { study: { experiment: { conditions, replicates }, measures, treatment }, allocation, test, alpha } =
    comparison;
  const sizeOf = (name: string): number => replicates.filter(({ condition }) => condition === name).length;
  const groups = listWords(conditions.map((name) => `${name} (${plural(sizeOf(name), "replicate")})`));
  const relabellings = test.isExact
    ? `all ${formatNumber(test.permutations + 1)}`
    : `${formatNumber(test.permutations)} random`;
  const assigned = allocation.paired > 0
    ? "the conditions within subjects"
    : `the ${allocation.subjects ? "subjects" : "replicates"} to the conditions`;
  return {
    methods: [
      `The conditions ${groups} were compared on ${listWords(measures.map(({ method }) => method))}, estimated for ` +
      `each replicate ${treatment}.`,
      ...[describeUnits(comparison) ?? []].flat(),
      "For each pair of conditions the difference between the means was divided by its standard error, and these were " +
      `tested together by a global extreme-rank-length envelope test (Myllymäki et al. 2017) over ${relabellings} ` +
      `assignments of ${assigned}, at the level ${alpha}.`,
    ],
    references: [REFERENCES.myllymaki],
  };
}

function valuesOf(
  { study: { experiment }, allocation, test, alpha }: Comparison,
  isUndecided: boolean,
  [widest]: Difference[],
): Section {
  const verdict = isUndecided ? "undecided" : test.pValue <= alpha ? "different" : "indistinguishable";
  const { argument, axes, phrase } = widest?.measure ?? {}, { subjects } = allocation;
  const where = argument ? ` at the ${argument.noun} ${formatQuantity(widest.peak.at!, axes.x.unit)}` : "";
  return {
    values: {
      verdict: {
        title: "Verdict",
        value: verdict,
        key: true,
        words: { undecided: "Undecided", different: "Different", indistinguishable: "No difference found" }[verdict],
        note: "Whether the conditions differ by more than their replicates do among themselves.",
      },
      pValue: {
        title: "p-value",
        value: test.pValue,
        key: !isUndecided,
        note:
          "How often conditions that are alike differ this much, in all the measures and pairs of conditions together.",
      },
      conditions: { title: "Conditions", value: experiment.conditions.length, note: "How many were compared." },
      replicates: {
        title: "Replicates",
        value: experiment.replicates.length,
        key: !subjects,
        note: "The images, plots or recordings that were used.",
      },
      permutations: {
        title: "Permutations",
        value: test.permutations,
        note: test.isExact
          ? "All that there are, besides the observed one."
          : "How often the conditions were dealt out afresh.",
      },
      subjects: { title: "Subjects", value: subjects, key: true, note: "The animals or sites: the units of evidence." },
      difference: {
        title: "Clearest difference",
        value: widest?.peak.size,
        interval: widest?.peak.interval,
        unit: axes?.y.unit,
        key: true,
        note: widest && `By how much ${phrase} is higher in ${widest.higher} than in ${widest.lower}${where}. Its ` +
            "interval comes from the global band, so it allows for having looked everywhere.",
      },
    },
  };
}

function listings({ study: { experiment, facts } }: Comparison, differences: Difference[]): Section {
  const rows = experiment.replicates.map(({ name, condition, subject }, i) => (
    { replicate: name, condition, ...subject !== undefined && { subject }, ...facts[i] }
  ));
  const columns = (["higher", "lower", "from", "to"] as const).map((key) => [key, differences.map((row) => row[key])]);
  return joinSections(
    tableSection("differences", {
      title: "Where the conditions differ",
      note: "From and to are distances, times or lags.",
    }, {
      statistic: differences.map(({ measure }) => measure.name),
      ...Object.fromEntries(columns),
    }),
    tableSection("replicates", { title: "The replicates" }, tableOfRows(rows)),
  );
}

/** `futility` says why no data could have given a significant result, where that was foreseen. */
export function comparisonReport(comparison: Comparison, futility: string | undefined, advice: Section): Report {
  const { study, curves, test } = comparison, { experiment, measures } = study, spans = spansOf(measures);
  const cause = futility ?? sameness(comparison), undecided = cause && `${capitalise(cause)}.`;
  const differences = spans.flatMap((span) =>
    test.contrasts.flatMap((contrast) => differencesOf(span, contrast, experiment.conditions))
  );
  const widestFirst = differences.toSorted((a, b) => b.share - a.share);
  const noticed = experiment.replicates.map((replicate, i) => {
    const own = spans.flatMap(({ cut }, measure) => study.warningsOn?.(i, measure, cut(curves[i])) ?? []);
    return { name: fullName(replicate), warnings: [...replicate.warnings, ...own], notes: replicate.notes };
  });
  const section = joinSections(
    valuesOf(comparison, undecided !== undefined, widestFirst),
    undecided ? { warnings: [undecided] } : { findings: findingsOf(comparison, widestFirst) },
    { warnings: describeLeftOut(experiment.leftOut, listWords) },
    advice,
    study.remarks,
    gatherRemarks(noticed),
    listings(comparison, differences),
    tableSection("warnings", { title: "Every replicate's warnings" }, warningsTable(noticed)),
    ...spans.map((span) => measureFigures(span, comparison)),
    methodsOf(comparison),
  );
  const lead = `means-${(widestFirst[0]?.measure ?? measures[0]).name}`.toLowerCase();
  return {
    headline: undecided ?? headlineOf(comparison, widestFirst),
    ...withLead(section, lead),
    resolved: study.resolved,
  };
}
