import { agglomerate, checkLinkageSize, inversionWarnings } from "../../geometry/linkage.ts";
import { SpanningTrees } from "../../geometry/spanning-tree.ts";
import { countTo, logSteps } from "../../numeric/summaries.ts";
import { AgLaw } from "../ag-law.ts";
import { defineSummaryFunction } from "../summary-function.ts";
import { byBothLaws, treeFamily } from "../tree-family.ts";

/** Every rank of a short AG-curve. Of a long one, every rank near both ends and ever fewer towards the middle. */
export function spreadRanks(merges: number, most = 256): Float64Array {
  if (merges <= most) return Float64Array.from(countTo(merges));
  const fromEnd: number[] = [];
  for (const target of logSteps(1, Math.floor(merges / 2), most / 2)) {
    fromEnd.push(Math.max((fromEnd.at(-1) ?? 0) + 1, Math.round(target)));
  }
  return Float64Array.from(new Set([...fromEnd, ...fromEnd.map((rank) => merges + 1 - rank)])).sort();
}

export const agCurve = defineSummaryFunction({
  name: "ag",
  title: "AG-curve",
  phrase: "the AG-curve",
  symbol: "AG",
  axis: "Merge height h(k)",
  lengthPower: () => 1,
  reading:
    "The distance at which the points merge into k clusters: flat for regular patterns, L-shaped for clustered ones.",
  family: treeFamily,
  argument: "k",
  plan(_, count, { linkage = "single", ranks = spreadRanks(count - 1) }) {
    checkLinkageSize(linkage, count);
    return { at: ranks, linkage };
  },
  estimator({ at, linkage = "single" }, { dimension }) {
    const trees = new SpanningTrees(dimension);
    return ({ coordinates }) => {
      const { squaredLengths, count } = linkage === "single"
        ? trees.edges(coordinates)
        : agglomerate(coordinates, dimension, linkage);
      return at.map((clusters) => clusters <= count ? Math.sqrt(squaredLengths[count - clusters]) : NaN);
    };
  },
  approximations(plan, count) {
    if (plan.linkage !== "single") return {};
    const { means } = new AgLaw(count, plan.dimension).moments();
    return byBothLaws(plan, ({ scale }, k) => scale * means[k - 1]);
  },
  above: "regular",
  shareShorter: ({ plan: { at } }, index) => 1 - at[index] / at.at(-1)!,
  warnings: ({ linkage = "single" }, observed) => inversionWarnings(linkage, observed.toReversed()),
});
