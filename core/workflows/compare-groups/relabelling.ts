import type { Random } from "../../numeric/random.ts";

/** The number of each replicate's condition. */
export type Labels = Int32Array;

/** How many different ways there are to deal replicates to conditions of these sizes. */
export function countRelabellings(sizes: readonly number[]): number {
  let ways = 1, dealt = 0;
  for (const size of sizes) {
    for (let i = 1; i <= size; i++) ways = ways * ++dealt / i;
  }
  return ways;
}

/** Conditions of one size can swap all their replicates and be just as extreme, so such relabellings always tie. */
export function leastPValue(sizes: readonly number[]): number {
  const ties = sizes.reduce(
    (product, size, i) => product * sizes.slice(0, i + 1).filter((other) => other === size).length,
    1,
  );
  return ties / countRelabellings(sizes);
}

/** Steps to the next arrangement in dictionary order, and says whether there was one. */
function advance(labels: Labels): boolean {
  const pivot = labels.findLastIndex((label, i) => label < labels[i + 1]);
  if (pivot < 0) return false;
  const next = labels.findLastIndex((label) => label > labels[pivot]);
  [labels[pivot], labels[next]] = [labels[next], labels[pivot]];
  labels.subarray(pivot + 1).reverse();
  return true;
}

/** Every arrangement of the labels but the observed one. The array that is yielded is reused. */
export function* otherRelabellings(observed: Labels): Generator<Labels> {
  const labels = observed.toSorted();
  do {
    if (labels.some((label, i) => label !== observed[i])) yield labels;
  } while (advance(labels));
}

/** Independent shuffles of the labels. The array that is yielded is reused. */
export function* randomRelabellings(observed: Labels, count: number, random: Random): Generator<Labels> {
  const labels = observed.slice();
  for (let drawn = 0; drawn < count; drawn++) {
    for (let i = labels.length - 1; i > 0; i--) {
      const j = random.below(i + 1);
      [labels[i], labels[j]] = [labels[j], labels[i]];
    }
    yield labels;
  }
}
