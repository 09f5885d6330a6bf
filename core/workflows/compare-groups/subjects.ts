import { formatNumber, listWords } from "../../text/format.ts";
import type { Futility } from "../../analysis/analysis.ts";
import { rejectable } from "../../inference/global-envelope.ts";
import { countRelabellings, type Labels, leastPValue, type Strata, stratumSizes } from "./relabelling.ts";
import type { Experiment } from "./replicates.ts";

/** What is dealt out afresh: each replicate, or the mean of each subject's replicates in one condition. */
export interface Allocation {
  /** The replicates of each unit. */
  units: number[][];
  labels: Labels;
  strata: Strata;
  /** How many subjects there are, where they are known, and how many of them were seen in several conditions. */
  subjects?: number;
  paired: number;
}

/** A subject that was seen in several conditions is its own control. The others swap among themselves. */
export function allocateSubjects({ conditions, replicates }: Experiment): Allocation {
  const indices = replicates.map((_, i) => i), hasSubjects = replicates[0].subject !== undefined;
  const subjects = [...Map.groupBy(indices, (i) => replicates[i].subject ?? i).values()]
    .map((own) => [...Map.groupBy(own, (i) => replicates[i].condition).values()]);
  const paired = subjects.filter(({ length }) => length > 1),
    lone = subjects.filter(({ length }) => length === 1).flat();
  const strata = lone.length > 0 ? [...paired, lone] : paired, units = strata.flat();
  return {
    units,
    labels: Int32Array.from(units, ([first]) => conditions.indexOf(replicates[first].condition)),
    strata: strata.map(({ length }) => length),
    subjects: hasSubjects ? subjects.length : undefined,
    paired: paired.length,
  };
}

/** Why no data at all could give a significant result, if that is so. */
export function foreseeFutility(
  { labels, strata, subjects, paired }: Allocation,
  { permutations, alpha }: { permutations: number; alpha: number },
): Futility | undefined {
  const sizes = stratumSizes(labels, strata), least = leastPValue(...sizes), [conditions] = sizes;
  if (least > alpha) {
    const larger = (count: number) =>
      paired > 0 ? Array(count).fill(conditions.map(() => 1)) : [conditions.map(() => count)];
    let enough = 2;
    while (leastPValue(...larger(enough)) > alpha) enough++;
    const have = paired > 0 ? `${paired} that are their own controls` : listWords(conditions.map(String));
    return {
      message: `too few ${subjects ? "subjects" : "replicates"} to tell: with ${have}, the p-value cannot fall below ` +
        `${formatNumber(least, 2)}. Reaching the level ${alpha} takes ` +
        `${enough}${paired > 0 ? "" : " in each condition"}`,
      field: subjects ? "subject" : "replicate",
    };
  }
  if (rejectable(alpha, Math.min(permutations + 1, countRelabellings(...sizes))) > 0) return undefined;
  const needed = formatNumber(Math.ceil(1 / alpha - 1e-9) - 1);
  return {
    message: `too few permutations to tell: reaching the level ${alpha} takes ${needed}`,
    field: "permutations",
  };
}
