import type { Pattern } from "../../data/types.ts";
import type { PointSet } from "../../geometry/point-set.ts";
import type { Random } from "../../numeric/random.ts";
import { mean, sum } from "../../numeric/summaries.ts";
import type { Experiment } from "./replicates.ts";

// Relabelling presumes that replicates are equally noisy, and the curves of few points are the noisier.

/** Conditions whose mean intensities or numbers of points differ by less than this factor count as alike. */
export const ALIKE = 1.25;

export const FEWEST_POINTS = 3;

/** A replicate's points: of one kind, or of the types 0 and 1 between which distances are taken. */
export interface ReplicatePoints {
  pattern: Pick<Pattern, "coordinates" | "types" | "window" | "dimension" | "unit">;
  volume: number;
  /** How many of each kind are to be measured. */
  counts: number[];
}

export type PatternExperiment = Experiment<ReplicatePoints>;

export function conditionMeans({ conditions, replicates }: PatternExperiment, of: (points: ReplicatePoints) => number) {
  return conditions.map((name) =>
    mean(replicates.filter(({ condition }) => condition === name).map(({ content }) => of(content)))
  );
}

/** For each kind of point, the conditions' mean intensities or numbers of points. */
function meansByKind(experiment: PatternExperiment, quantity: "intensity" | "count"): number[][] {
  return experiment.replicates[0].content.counts.map((_, kind) =>
    conditionMeans(experiment, ({ counts, volume }) => counts[kind] / (quantity === "count" ? 1 : volume))
  );
}

/** The greatest of the conditions' means over the least, for the kind of point in which they differ most. */
export function disparity(experiment: PatternExperiment, quantity: "intensity" | "count"): number {
  return Math.max(...meansByKind(experiment, quantity).map((means) => Math.max(...means) / Math.min(...means)));
}

/** The experiment with the numbers of points that give every condition the sparsest one's intensity. See `drawPoints`. */
export function thinnedExperiment(experiment: PatternExperiment): PatternExperiment {
  const shares = meansByKind(experiment, "intensity").map((means) => means.map((own) => Math.min(...means) / own));
  const replicates = experiment.replicates.map((replicate) => {
    const { content, condition } = replicate, index = experiment.conditions.indexOf(condition);
    const counts = content.counts.map((count, kind) =>
      Math.max(FEWEST_POINTS, Math.round(shares[kind][index] * count))
    );
    return { ...replicate, content: { ...content, counts } };
  });
  return { ...experiment, replicates };
}

/** As many of each kind as `counts` says, chosen at random and kept in order. */
export function drawPoints(
  { pattern: { coordinates, dimension, types }, counts }: ReplicatePoints,
  random: Random,
): PointSet {
  const total = coordinates.length / dimension, count = sum(counts), wanted = [...counts];
  const left = types ? [total - sum(types), sum(types)] : [total];
  const drawn = { coordinates: new Float64Array(count * dimension), types: types && new Uint16Array(count) };
  for (let point = 0, taken = 0; taken < count; point++) {
    const kind = types?.[point] ?? 0;
    if (random.below(left[kind]--) >= wanted[kind]) continue;
    wanted[kind]--;
    drawn.coordinates.set(coordinates.subarray(point * dimension, (point + 1) * dimension), dimension * taken);
    if (drawn.types) drawn.types[taken] = kind;
    taken++;
  }
  return drawn;
}
