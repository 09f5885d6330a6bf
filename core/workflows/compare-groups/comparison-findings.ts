import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../text/format.ts";
import { createWindow } from "../../geometry/window.ts";
import { rejectable } from "../../inference/global-envelope.ts";
import { sum } from "../../numeric/summaries.ts";
import { describeCurve, DISPLAY } from "../../curves/curve-display.ts";
import { type CurvePlan, familyOf } from "../../curves/curve-plan.ts";
import { curveWarnings } from "../../curves/curve-warnings.ts";
import { REFERENCES } from "../../results/references.ts";
import { type Findings, tableOfRows } from "../../results/result.ts";
import {
  contrastExhibit,
  type Difference,
  differencesOf,
  type Exhibit,
  meansExhibit,
  partsOf,
  replicatesExhibit,
} from "./comparison-figures.ts";
import { ALIKE, countOf, disparity, intensityOf } from "./balance.ts";
import { gatherWarnings, listNames, warningsTable } from "../groups.ts";
import type { PermutationTest } from "./permutation-test.ts";
import { leastPValue } from "./relabelling.ts";
import { type Design, FEWEST_POINTS, fullName } from "./replicates.ts";

export interface Comparison {
  /** What was measured, and the same before any thinning. */
  design: Design;
  whole: Design;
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
    const names = listWords(plans.map(({ statistic }) => DISPLAY[statistic].name), "or");
    return `No difference was found between ${listNames(conditions)} (${p}) in ${names}, over ${
      plural(replicates.length, "replicate")
    }.`;
  }
  if (differences.length === 0) return `The conditions differ (${p}), though at no distance in particular.`;
  const { statistic, higher, lower, from, to } = differences.reduce((a, b) => b.to - b.from > a.to - a.from ? b : a);
  const end = formatQuantity(to, replicates[0].pattern.unit);
  const where = from === to ? `the distance ${end}` : `distances from ${formatNumber(from)} to ${end}`;
  const reading = familyOf(statistic) === "pairs" ? " (more clustered, or less regular)" : "";
  return `The conditions differ (${p}): ${
    DISPLAY[statistic].name
  } is higher${reading} in ${higher} than in ${lower} at ${where}.`;
}

function designWarnings({ design, whole, plans }: Comparison): string[] {
  const sensitive = plans.filter(({ statistic }) => familyOf(statistic) !== "pairs").map(({ statistic }) =>
    DISPLAY[statistic].name
  );
  const denser = `One condition is ${formatNumber(disparity(whole, intensityOf), 2)} times as dense as another`;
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
  if (sensitive.length > 0 && disparity(design, intensityOf) > ALIKE) {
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

function methodsOf({ design, whole, plans, test, alpha }: Comparison): Findings["methods"] {
  const { conditions, sizes } = design,
    thinning = design === whole ? "" : ", after random thinning to a common intensity";
  const groups = listWords(conditions.map((name, i) => `${name} (${plural(sizes[i], "replicate")})`));
  const relabellings = test.isExact
    ? `all ${formatNumber(test.permutations + 1)}`
    : `${formatNumber(test.permutations)} random`;
  return {
    text:
      `The conditions ${groups} were compared on ${
        listWords(plans.map(describeCurve))
      }, estimated for each replicate ` +
      `at common distances${thinning}. For each pair of conditions the difference between the mean curves was divided by its ` +
      "standard error, and these were tested together by a global extreme-rank-length envelope test (Myllymäki et al. " +
      `2017) over ${relabellings} assignments of the replicates to the conditions, at the level ${alpha}.`,
    references: [REFERENCES.myllymaki],
  };
}

function listings(
  { replicates }: Design,
  differences: Difference[],
  noticed: Parameters<typeof warningsTable>[0],
): Exhibit[] {
  const columns = ["statistic", "higher", "lower", "from", "to"] as const;
  const rows = replicates.map((one) => ({
    replicate: one.name,
    condition: one.condition,
    points: one.pattern.count,
    intensity: intensityOf(one.pattern),
  }));
  return [
    {
      name: "differences",
      label: { title: "Where the conditions differ", note: "From and to are distances." },
      table: Object.fromEntries(columns.map((column) => [column, differences.map((row) => row[column])])),
    },
    { name: "replicates", label: { title: "The replicates" }, table: tableOfRows(rows) },
    { name: "warnings", label: { title: "Every replicate's warnings" }, table: warningsTable(noticed) },
  ];
}

export function comparisonFindings(comparison: Comparison): Findings {
  const { design, plans, curves, test, alpha } = comparison,
    parts = partsOf(plans),
    powerless = powerlessness(comparison);
  const differences = parts.flatMap((part) =>
    test.contrasts.flatMap((contrast) => differencesOf(part, contrast, design.conditions))
  );
  const noticed = design.replicates.map(({ pattern: { window, unit }, ...replicate }, i) => {
    const own = parts.flatMap(({ plan, cut }) => curveWarnings(plan, cut(curves[i]), createWindow(window), unit));
    return { name: fullName(replicate), warnings: [...replicate.warnings, ...own] };
  });
  const exhibits = [
    ...listings(comparison.whole, differences, noticed),
    ...parts.flatMap((part) => [
      meansExhibit(part, design, curves, test),
      ...test.contrasts.map((contrast) => contrastExhibit(part, design, contrast, alpha)),
      replicatesExhibit(part, design, curves),
    ]),
  ];
  return {
    headline: powerless ?? headlineOf(comparison, differences),
    summary: {
      verdict: powerless ? "undecided" : test.pValue <= alpha ? "different" : "indistinguishable",
      pValue: test.pValue,
      conditions: design.conditions.length,
      replicates: design.replicates.length,
      permutations: test.permutations,
    },
    tables: Object.fromEntries(exhibits.map(({ name, table }) => [name, table])),
    plots: exhibits.flatMap(({ chart }) => chart ?? []),
    warnings: [...powerless ? [powerless] : [], ...designWarnings(comparison), ...gatherWarnings(noticed)],
    labels: {
      summary: {
        verdict: { title: "Verdict" },
        pValue: { title: "p-value", note: "Of all the statistics and pairs of conditions together." },
        conditions: { title: "Conditions" },
        replicates: { title: "Replicates" },
        permutations: {
          title: "Permutations",
          note: test.isExact ? "All that there are, besides the observed one." : undefined,
        },
      },
      tables: Object.fromEntries(exhibits.map(({ name, label }) => [name, label])),
    },
    methods: methodsOf(comparison),
  };
}
