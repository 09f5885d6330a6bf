import { z } from "zod";
import { defineAnalysis } from "../../../analysis/analysis.ts";
import { alpha, MAX_SIMULATIONS } from "../../../analysis/shared-params.ts";
import { InputError } from "../../../errors.ts";
import { estimatePairs } from "../../../geometry/close-pairs.ts";
import { createWindow, sides } from "../../../geometry/window.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { chooseClusterRule } from "../fit/cluster-rule.ts";
import { chanceClustersTask, clusterPoints } from "../fit/found-clusters.ts";
import { clusterListReport } from "../report/cluster-list.ts";

/** About a minute's work for one pattern. */
const MAX_PAIRS = 5e9;

function usualSimulations(count: number): number {
  return count <= 20_000 ? 199 : 39;
}

export const findClusters = defineAnalysis({
  name: "find-clusters",
  title: "Find the clusters",
  description:
    "Says which points form which cluster, where each is and how large, and which are larger than chance makes.",
  needs: { data: "pattern" },
  params: z.strictObject({
    distance: z.number().positive().optional().meta({
      title: "Distance",
      description: "Points this close are neighbours. When left out, one at which random points are seldom crowded.",
      basic: true,
    }),
    minPoints: z.int().min(2).max(100_000).optional().meta({
      title: "Fewest points",
      description: "A cluster grows from points with this many within the distance, themselves included. " +
        "When left out, it is chosen from the data.",
      basic: true,
    }),
    simulations: z.int().min(0).max(MAX_SIMULATIONS).optional().meta({
      title: "Random patterns",
      description:
        "How many show what chance gives; 0 for the clusters alone. When left out: 199, or 39 past 20,000 points.",
    }),
    alpha: alpha.meta({
      title: "Significance level",
      description: "How often a random pattern may have a cluster that is marked as beyond chance.",
    }),
  }),
  example: { dataset: "thomas", params: { simulations: 19 } },

  prepare(data, { distance, minPoints = 2, simulations }) {
    const pattern = data.pattern({ needsArea: simulations !== 0, minimum: Math.max(4, minPoints) });
    const { coordinates, dimension, count, unit } = pattern;
    if (dimension !== 2 && dimension !== 3) {
      throw new InputError(
        `Clusters are found in two or three dimensions, and these points have ${dimension}.`,
        "columns",
      );
    }
    if (distance && distance > Math.hypot(...sides(createWindow(pattern.window)))) {
      throw new InputError(
        `Every point is within ${formatQuantity(distance, unit)} of all the others. Give a shorter distance.`,
        "distance",
      );
    }
    const pairs = distance && count ** 2 > MAX_PAIRS ? estimatePairs(coordinates, dimension, distance) : 0;
    if (pairs <= MAX_PAIRS) return pattern;
    throw new InputError(
      `About ${plural(Number(pairs.toPrecision(2)), "pair")} of points lie within ` +
        `${formatQuantity(distance!, unit)}, and the limit is ${formatNumber(MAX_PAIRS)}. Give a shorter distance.`,
      "distance",
    );
  },

  cost: ({ count, dimension }, { simulations = usualSimulations(count) }) => ({
    bytes: count * (450 + 60 * dimension),
    resultBytes: 10_000 + count * (30 + 12 * dimension),
    bytesPerWorker: simulations > 0 ? count * (80 + 16 * dimension) : 0,
    simulations,
    reduce: "fewer points",
  }),

  async run(pattern, { simulations = usualSimulations(pattern.count), alpha, ...given }, context) {
    context.progress({ stage: "Finding the clusters" });
    const rule = chooseClusterRule(pattern, given), found = clusterPoints(pattern, rule), { window, count } = pattern;
    const stage = "Finding clusters in random patterns";
    const chance = await context.map(chanceClustersTask, { window, count, rule }, simulations, { stage });
    return { ...clusterListReport({ ...found, pattern, rule, chance, alpha }), resolved: { ...rule, simulations } };
  },
});
