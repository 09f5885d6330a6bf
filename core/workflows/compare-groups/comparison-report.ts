import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../text/format.ts";
import { createWindow } from "../../geometry/window.ts";
import { rejectable } from "../../inference/global-envelope.ts";
import { sum } from "../../numeric/summaries.ts";
import { describeCurve } from "../../curves/curve-display.ts";
import { type CurvePlan, summaryFunction } from "../../curves/summary-function.ts";
import { REFERENCES } from "../../results/references.ts";
import { tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection } from "../../results/section.ts";
import {
  contrastSection,
  type Difference,
  differencesOf,
  meansSection,
  replicatesSection,
  spansOf,
} from "./comparison-figures.ts";
import { ALIKE, countOf, disparity, patternIntensity } from "./balance.ts";
import { gatherWarnings, listNames, warningsTable } from "../groups.ts";
import type { PermutationTest } from "./permutation-test.ts";
import { leastPValue } from "./relabelling.ts";
import { type Experiment, FEWEST_POINTS, fullName } from "./replicates.ts";

export interface Comparison {
  /** What was measured, and the same before any thinning. */
  design: Experiment;
  whole: Experiment;
  plans: CurvePlan[];
  /** For each replicate, its curves end to end. */
  curves: Float64Array[];
  test: PermutationTest;
  alpha: number;
}

/** Why no data at all could have given a significant result, if that is so. */
function powerlessness({ design: { sizes }, test, alpha }: Comparison): string | undefined {
  if (leastPValue(sizes) > alpha) {
    let enough = 2;
    while (leastPValue(sizes.map(() => enough)) > alpha) enough++;
    return `Too few replicates to tell: with ${listWords(sizes.map(String))}, the p-value cannot fall below ` +
      `${formatNumber(leastPValue(sizes), 2)}. Reaching the level ${alpha} takes ${enough} in each condition.`;
  }
  if (rejectable(alpha, test.permutations + 1) > 0) return undefined;
  return `Too few permutations to tell: reaching the level ${alpha} takes ${
    formatNumber(Math.ceil(1 / alpha - 1e-9) - 1)
  }.`;
}

function headlineOf({ design, plans, test: { pValue }, alpha }: Comparison, differences: Difference[]): string {
  const p = formatPValue(pValue), { conditions, replicates } = design;
  if (pValue > alpha) {
    const names = listWords(plans.map(({ statistic }) => summaryFunction(statistic).phrase), "or");
    return `No difference was found between ${listNames(conditions)} (${p}) in ${names}, over ${
      plural(replicates.length, "replicate")
    }.`;
  }
  if (differences.length === 0) return `The conditions differ (${p}), though at no distance in particular.`;
  const { statistic, higher, lower, from, to } = differences.reduce((a, b) => b.to - b.from > a.to - a.from ? b : a);
  const end = formatQuantity(to, replicates[0].pattern.unit);
  const where = from === to ? `the distance ${end}` : `distances from ${formatNumber(from)} to ${end}`;
  const reading = summaryFunction(statistic).family.name === "pairs" ? " (more clustered, or less regular)" : "";
  return `The conditions differ (${p}): ${
    summaryFunction(statistic).phrase
  } is higher${reading} in ${higher} than in ${lower} at ${where}.`;
}

function designWarnings({ design, whole, plans }: Comparison): string[] {
  const sensitive = plans.filter(({ statistic }) => summaryFunction(statistic).family.name !== "pairs").map((
    { statistic },
  ) => summaryFunction(statistic).phrase);
  const denser = `One condition is ${formatNumber(disparity(whole, patternIntensity), 2)} times as dense as another`;
  const lost = sum(whole.replicates.map(({ pattern }, i) => pattern.count - design.replicates[i].pattern.count));
  const warnings: string[] = [];
  if (design.leftOut.length > 0) {
    warnings.push(`Left out for having fewer than ${FEWEST_POINTS} points: ${listWords(design.leftOut)}.`);
  }
  if (lost > 0) {
    warnings.push(
      `${denser}, so ${
        plural(lost, "point")
      }, chosen at random, were left out to make them equally dense. The test is of arrangement, not of density.`,
    );
  }
  if (sensitive.length > 0 && disparity(design, patternIntensity) > ALIKE) {
    warnings.push(
      `${denser}, which alone can change ${
        listWords(sensitive)
      }. To compare arrangement apart from density, use L or pcf.`,
    );
  }
  if (disparity(design, countOf) > ALIKE) {
    warnings.push(
      `One condition's replicates have ${formatNumber(disparity(design, countOf), 2)} times the points of another's, ` +
        "so their curves are not equally noisy, and the p-value may be too small.",
    );
  }
  return warnings;
}

function methodsOf({ design, whole, plans, test, alpha }: Comparison): Section {
  const { conditions, sizes } = design,
    thinning = design === whole ? "" : ", after random thinning to a common intensity";
  const groups = listWords(conditions.map((name, i) => `${name} (${plural(sizes[i], "replicate")})`));
  const relabellings = test.isExact
    ? `all ${formatNumber(test.permutations + 1)}`
    : `${formatNumber(test.permutations)} random`;
  return {
    methods: [
      `The conditions ${groups} were compared on ${
        listWords(plans.map(describeCurve))
      }, estimated for each replicate ` +
      `at common distances${thinning}. For each pair of conditions the difference between the mean curves was divided by its ` +
      "standard error, and these were tested together by a global extreme-rank-length envelope test (Myllymäki et al. " +
      `2017) over ${relabellings} assignments of the replicates to the conditions, at the level ${alpha}.`,
    ],
    references: [REFERENCES.myllymaki],
  };
}

function listings(
  { replicates }: Experiment,
  differences: Difference[],
  noticed: Parameters<typeof warningsTable>[0],
): Section[] {
  const columns = ["statistic", "higher", "lower", "from", "to"] as const;
  const rows = replicates.map((one) => ({
    replicate: one.name,
    condition: one.condition,
    points: one.pattern.count,
    intensity: patternIntensity(one.pattern),
  }));
  return [
    tableSection(
      "differences",
      { title: "Where the conditions differ", note: "From and to are distances." },
      Object.fromEntries(columns.map((column) => [column, differences.map((row) => row[column])])),
    ),
    tableSection("replicates", { title: "The replicates" }, tableOfRows(rows)),
    tableSection("warnings", { title: "Every replicate's warnings" }, warningsTable(noticed)),
  ];
}

export function comparisonReport(comparison: Comparison): Report {
  const { design, plans, curves, test, alpha } = comparison,
    parts = spansOf(plans),
    powerless = powerlessness(comparison);
  const differences = parts.flatMap((part) =>
    test.contrasts.flatMap((contrast) => differencesOf(part, contrast, design.conditions))
  );
  const noticed = design.replicates.map(({ pattern: { window, unit }, ...replicate }, i) => {
    const own = parts.flatMap(({ plan, cut }) =>
      summaryFunction(plan.statistic).warnings(plan, cut(curves[i]), createWindow(window), unit)
    );
    return { name: fullName(replicate), warnings: [...replicate.warnings, ...own] };
  });
  const verdict = powerless ? "undecided" : test.pValue <= alpha ? "different" : "indistinguishable";
  const outcome: Section = {
    values: {
      verdict: { title: "Verdict", value: verdict },
      pValue: { title: "p-value", note: "Of all the statistics and pairs of conditions together.", value: test.pValue },
      conditions: { title: "Conditions", value: design.conditions.length },
      replicates: { title: "Replicates", value: design.replicates.length },
      permutations: {
        title: "Permutations",
        note: test.isExact ? "All that there are, besides the observed one." : undefined,
        value: test.permutations,
      },
    },
    warnings: [...powerless ? [powerless] : [], ...designWarnings(comparison), ...gatherWarnings(noticed)],
  };
  const figures = parts.flatMap((part) => [
    meansSection(part, design, curves, test),
    ...test.contrasts.map((contrast) => contrastSection(part, design, contrast, alpha)),
    replicatesSection(part, design, curves),
  ]);
  return {
    headline: powerless ?? headlineOf(comparison, differences),
    ...joinSections(outcome, ...listings(comparison.whole, differences, noticed), ...figures, methodsOf(comparison)),
  };
}
