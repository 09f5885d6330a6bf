import { SpanningTrees } from "../../geometry/spanning-tree.ts";
import { chooseDistances, DistanceBins, radiusHolding } from "../distance-bins.ts";
import { HARDLY_EVER_EMPTY, shareWithin } from "../nearest-family.ts";
import { defineSummaryFunction } from "../summary-function.ts";
import { byBothLaws, treeFamily } from "../tree-family.ts";

export const muFunction = defineSummaryFunction({
  name: "mu",
  title: "Spanning-tree edges, μ",
  phrase: "μ",
  symbol: "μ",
  axis: "μ(r)",
  reading:
    "The share of the minimum spanning tree's edges no longer than r. It rises more steeply for regular patterns.",
  family: treeFamily,
  plan: (window, count, { r }) => ({ at: chooseDistances(r, radiusHolding(2 * HARDLY_EVER_EMPTY, window, count)) }),
  estimator({ at }, { dimension }) {
    const trees = new SpanningTrees(dimension), bins = new DistanceBins(at);
    return ({ coordinates }) => shareWithin(bins, trees.edges(coordinates).lengths());
  },
  approximations: (plan) => byBothLaws(plan, (law, r) => law.cdf(r)),
  above: "clustered",
  shareShorter: ({ mean }, index) => mean[index],
});
