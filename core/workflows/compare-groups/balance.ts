import type { Pattern } from "../../data/types.ts";
import { createWindow } from "../../geometry/window.ts";
import { mean } from "../../numeric/summaries.ts";
import type { Random } from "../../numeric/random.ts";
import { type Experiment, FEWEST_POINTS } from "./replicates.ts";

// Relabelling presumes that replicates are equally noisy, and the curves of few points are the noisier.

/** Conditions whose mean intensities or numbers of points differ by less than this factor count as alike. */
export const ALIKE = 1.25;

export function patternIntensity({ count, window }: Pattern): number {
  return count / createWindow(window).volume;
}

export function countOf({ count }: Pattern): number {
  return count;
}

export function conditionMeans(
  { conditions, replicates }: Experiment,
  measure: (pattern: Pattern) => number,
): number[] {
  return conditions.map((name) =>
    mean(replicates.filter(({ condition }) => condition === name).map(({ pattern }) => measure(pattern)))
  );
}

/** The greatest of the conditions' means over the least. */
export function disparity(design: Experiment, measure: (pattern: Pattern) => number): number {
  const means = conditionMeans(design, measure);
  return Math.max(...means) / Math.min(...means);
}

/** The design with the numbers of points that give every condition the sparsest one's intensity. See `drawPoints`. */
export function thinnedExperiment(design: Experiment): Experiment {
  const intensities = conditionMeans(design, patternIntensity), least = Math.min(...intensities);
  const replicates = design.replicates.map((replicate) => {
    const { pattern, condition } = replicate, share = least / intensities[design.conditions.indexOf(condition)];
    return { ...replicate, pattern: { ...pattern, count: Math.max(FEWEST_POINTS, Math.round(share * pattern.count)) } };
  });
  return { ...design, replicates };
}

/** `count` of the points, chosen at random and kept in order. */
export function drawPoints({ coordinates, dimension }: Pattern, count: number, random: Random): Float64Array {
  const total = coordinates.length / dimension, kept = new Float64Array(count * dimension);
  for (let point = 0, taken = 0; taken < count; point++) {
    if (random.below(total - point) >= count - taken) continue;
    kept.set(coordinates.subarray(point * dimension, (point + 1) * dimension), dimension * taken++);
  }
  return kept;
}
