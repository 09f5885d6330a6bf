import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import { degreeColumns, outlineTable } from "../../../data/outline-table.ts";
import type { Pattern } from "../../../data/types.ts";
import type { ClusterRule } from "../../../geometry/dbscan.ts";
import { canReject, monteCarloPValue } from "../../../inference/monte-carlo-test.ts";
import { countTo, mean, quantile, sum } from "../../../numeric/summaries.ts";
import { axisNames } from "../../../results/point-table.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { unitPower } from "../../../text/units.ts";
import type { ChanceClusters, Clustering, FoundCluster } from "../fit/found-clusters.ts";

export interface ClusterSearch extends Clustering {
  pattern: Pattern;
  rule: ClusterRule;
  chance: ChanceClusters[];
  alpha: number;
}

function mapSection({ pattern, clusters, membership }: ClusterSearch): Section {
  const { unit } = pattern, corners = outlineTable(pattern, clusters.map(({ outline }) => outline), "cluster");
  const outlines = { mark: "paths", table: "outlines", x: "x", y: "y", path: "cluster", closed: true } as const;
  return joinSections(
    tableSection(
      "points",
      { title: "Each point's cluster", unit, note: "In the order of the file. A point in no cluster has a blank." },
      { ...pointsTable(pattern), cluster: Array.from(membership, (rank) => rank || null) },
      {
        ...patternMap(pattern, "The clusters"),
        rank: "lead",
        caption: "Each colour is one cluster, numbered from the largest. Grey points are in none.",
        colourBy: "cluster",
        layers: pattern.dimension === 2 ? [{ ...outlines, label: "Outlines", colourBy: "cluster" }] : [],
      },
    ),
    {
      tables: {
        outlines: {
          title: "The clusters' outlines",
          note: "The corners of each one's convex hull in x and y.",
          ...corners,
        },
      },
    },
  );
}

function listSection({ pattern, clusters, alpha }: ClusterSearch, pValues?: number[]): Section {
  const centres = axisNames(pattern.dimension).map((name, axis) => [name, clusters.map(({ centre }) => centre[axis])]);
  const columns = Object.fromEntries(centres) as Record<string, number[]>;
  const note = "Largest first, with the mean place of its points. The radius is their root-mean-square distance from " +
    `there, and the area is that of the outline${pattern.dimension > 2 ? " in x and y" : ""}.`;
  return tableSection("clusters", { title: "The clusters", unit: pattern.unit, note }, {
    cluster: countTo(clusters.length),
    points: clusters.map(({ points }) => points),
    ...columns,
    ...degreeColumns(pattern, columns.x, columns.y),
    area: clusters.map(({ area }) => area),
    radius: clusters.map(({ radius }) => radius),
    ...pValues && { pValue: pValues, beyondChance: pValues.map((pValue) => pValue <= alpha) },
  });
}

/** How many clusters have at least each size, here and in the mean random pattern. */
function sizesSection(clusters: FoundCluster[], chance: ChanceClusters[], limit?: number): Section {
  const found = clusters.map(({ points }): ChanceClusters[number] => [points, 1]), drawn = chance.flat();
  const points = [...new Set([...found, ...drawn].map(([size]) => size))].sort((a, b) => a - b);
  const atLeast = (tally: ChanceClusters) => {
    const bySize = Map.groupBy(tally, ([size]) => size);
    let total = 0;
    return points.toReversed().map((size) => total += sum((bySize.get(size) ?? []).map(([, count]) => count)))
      .reverse();
  };
  const table = {
    points,
    observed: atLeast(found),
    ...chance.length > 0 && { byChance: atLeast(drawn).map((count) => count / chance.length) },
  };
  const line = { mark: "line", table: "sizes", x: "points" } as const;
  return tableSection("sizes", { title: "Clusters of at least each size" }, table, {
    kind: "chart",
    name: "sizes",
    title: "The clusters' sizes, beside those that chance gives",
    caption: "Random points form small groups too. Clusters to the right of the upright line are beyond chance.",
    x: { label: "Points in a cluster", log: true },
    y: { label: "Clusters of at least this size", min: 0 },
    layers: [
      ...chance.length > 0 ? [{ ...line, y: "byChance", label: "Random patterns", role: "simulated" } as const] : [],
      ...limit ? [{ mark: "rule", x: limit, label: "The limit of chance", role: "theory" } as const] : [],
      { ...line, mark: "points", y: "observed", label: "Observed", role: "observed" },
    ],
  });
}

function clusterHeadline({ pattern, clusters, rule }: ClusterSearch, clustered: number, beyond?: number): string {
  if (clusters.length === 0) {
    return `No clusters: nowhere are ${plural(rule.minPoints, "point")} within ` +
      `${formatQuantity(rule.distance, pattern.unit)} of one of them.`;
  }
  const found = `${plural(clusters.length, "cluster")} ${clusters.length === 1 ? "holds" : "hold"} ` +
    `${formatNumber(clustered)} of the ${plural(pattern.count, "point")}`;
  if (beyond === undefined) return `${found}; the largest has ${formatNumber(clusters[0].points)}.`;
  const share = beyond === 0 ? "none" : beyond < clusters.length ? formatNumber(beyond) : beyond === 1 ? "it" : "each";
  return `${found}; ${share} ${beyond > 1 && beyond < clusters.length ? "are" : "is"} larger than random points ` +
    "would form.";
}

export function clusterListReport(search: ClusterSearch): Report {
  const { pattern, clusters, rule, chance, alpha } = search,
    { unit } = pattern,
    isTested = canReject(chance.length, alpha);
  const largest = chance.map((sizes) => Math.max(0, ...sizes.map(([size]) => size))).sort((a, b) => b - a);
  const limit = isTested ? largest[Math.floor(alpha * (chance.length + 1) + 1e-9) - 1] : undefined;
  const pValues = isTested ? clusters.map(({ points }) => monteCarloPValue(points, largest)) : undefined;
  const beyond = pValues?.filter((pValue) => pValue <= alpha).length,
    clustered = sum(clusters.map(({ points }) => points));
  const byChance = chance.length > 0 ? mean(chance.map((sizes) => sum(sizes.map(([, count]) => count)))) : undefined;
  const typical = (key: "points" | "radius" | "area") =>
    clusters.length > 0
      ? quantile(clusters.slice(0, beyond || undefined).map((cluster) => cluster[key]), 0.5)
      : undefined;
  const ofThose = `The median, over ${beyond ? "the clusters beyond chance" : "all the clusters"}.`;
  const ruleText = `${plural(rule.minPoints, "point")} within ${formatQuantity(rule.distance, unit)}`;
  const summary: Section = {
    findings: [
      `A cluster grows from places with at least ${ruleText}.`,
      ...limit === undefined ? [] : [
        `Points scattered evenly at random form ${formatNumber(byChance!, 2)} such groups on average, ` +
        `and seldom ${limit > 0 ? `one of more than ${plural(limit, "point")}` : "any"}.`,
      ],
      ...beyond
        ? ["A patch that is simply denser counts as a cluster too: this does not show that points attract."]
        : [],
    ],
    values: {
      clusters: { title: "Clusters", value: clusters.length, key: true, note: "All that the rule finds." },
      beyondChance: {
        title: "Beyond chance",
        value: beyond,
        key: true,
        note: `Larger than the largest cluster in ${formatNumber(100 * (1 - alpha))}% of random patterns.`,
      },
      medianPoints: { title: "Points in a cluster", value: typical("points"), key: true, note: ofThose },
      medianRadius: { title: "Radius of a cluster", value: typical("radius"), unit, key: true, note: ofThose },
      medianArea: { title: "Area of a cluster", value: typical("area"), unit: unitPower(unit, 2), note: ofThose },
      unclustered: { title: "Points in no cluster", value: pattern.count - clustered, note: "Too far from any core." },
      clustersByChance: { title: "Clusters by chance", value: byChance, note: "The mean number in a random pattern." },
      largestByChance: {
        title: "Largest by chance",
        value: limit,
        note: "A cluster with more points is beyond chance.",
      },
      distance: { title: "Distance", value: rule.distance, unit, note: "Points this close are neighbours." },
      minPoints: { title: "Fewest points", value: rule.minPoints, note: "A core has this many within the distance." },
      points: { title: "Points", value: pattern.count, note: "How many were analysed." },
    },
    warnings: chance.length > 0 && !isTested
      ? [`${plural(chance.length, "random pattern")} cannot show that a cluster is beyond chance. Simulate more.`]
      : [],
    nextSteps: [{ title: "Test the whole pattern, allowing for an uneven density", analysis: "classify" }],
    methods: [
      `Clusters were found by DBSCAN (Ester et al. 1996), with cores of at least ${ruleText}; other points that close`,
      "to a core joined the nearest.",
      ...isTested
        ? [`Each cluster's size was compared with the largest in each of ${plural(chance.length, "uniform pattern")}.`]
        : [],
    ],
    references: [REFERENCES.ester],
  };
  return {
    headline: clusterHeadline(search, clustered, beyond),
    ...joinSections(summary, listSection(search, pValues), mapSection(search), sizesSection(clusters, chance, limit)),
  };
}
