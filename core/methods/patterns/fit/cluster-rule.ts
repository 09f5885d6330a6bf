import { checkpoint } from "../../../checkpoint.ts";
import type { Pattern } from "../../../data/types.ts";
import type { ClusterRule } from "../../../geometry/dbscan.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import { createWindow } from "../../../geometry/window.ts";
import { findRoot } from "../../../numeric/optimise.ts";
import { gammaCdf, unitBallVolume } from "../../../numeric/special.ts";
import { sortedQuantile } from "../../../numeric/summaries.ts";

const MIN_POINTS_TRIED = [4, 6, 10, 16, 25, 40];
/** The share of a random pattern's points that a chosen rule makes cores. */
const CHANCE_CORES = 0.01;
/** More points are asked for only while that finds clearly more cores, as it also blurs neighbouring clusters. */
const NEARLY_AS_MANY = 0.85;
/** Only cores well beyond chance count, or a random pattern would get whichever rule flatters it. */
const SURPLUS = 3;

function chooseDistance({ coordinates, dimension, count, window }: Pattern, minPoints: number) {
  checkpoint();
  const k = Math.min(minPoints, count) - 1, perBall = count / createWindow(window).volume * unitBallVolume(dimension);
  const byChance = (findRoot((mean) => gammaCdf(k, mean) - CHANCE_CORES, 0, k) / perBall) ** (1 / dimension);
  const ofCores = nearestNeighbours(coordinates, dimension, { k }).distances.filter((d) => d <= byChance).sort();
  // Clusters that are far tighter than chance need less, and then take in less of the scatter around them.
  const distance = Math.min(byChance, 2.5 * sortedQuantile(ofCores, 0.75) || Infinity);
  return {
    minPoints,
    distance: Number(distance.toPrecision(3)),
    cores: Math.max(0, ofCores.length - SURPLUS * CHANCE_CORES * count - minPoints),
  };
}

/** The fewest points that a random pattern seldom has within this distance. */
function chooseMinPoints({ dimension, count, window }: Pattern, distance: number): number {
  const mean = count / createWindow(window).volume * unitBallVolume(dimension) * distance ** dimension;
  // More than there are points would be a search without end, for a distance that makes one cluster of them all.
  if (mean >= count) return MIN_POINTS_TRIED[0];
  let neighbours = Math.max(MIN_POINTS_TRIED[0] - 1, Math.floor(mean));
  while (gammaCdf(neighbours, mean) > CHANCE_CORES) neighbours++;
  return neighbours + 1;
}

/** Fills in what was not given, so that a core is a place more crowded than chance would make it. */
export function chooseClusterRule(pattern: Pattern, { distance, minPoints }: Partial<ClusterRule>): ClusterRule {
  if (distance !== undefined) return { distance, minPoints: minPoints ?? chooseMinPoints(pattern, distance) };
  const tried = minPoints ? [minPoints] : MIN_POINTS_TRIED.filter((size, i) => i === 0 || size <= pattern.count / 8);
  const rules = tried.map((size) => chooseDistance(pattern, size)), most = Math.max(...rules.map(({ cores }) => cores));
  const { cores: _, ...rule } = rules.find(({ cores }) => cores >= NEARLY_AS_MANY * most)!;
  return rule;
}
