import type { Random } from "../../numeric/random.ts";

/** The number of each unit's condition. */
export type Labels = Int32Array;

/** The units that may swap conditions stand together. These are the lengths of their runs, in order. */
export type Strata = readonly number[];

/** Views of the labels, so that a change to one changes them. */
function viewsOf(labels: Labels, strata: Strata): Labels[] {
  let end = 0;
  return strata.map((length) => labels.subarray(end, end += length));
}

/** For each stratum, how many of its units each condition has. */
export function stratumSizes(labels: Labels, strata: Strata): number[][] {
  const conditions = Array.from({ length: new Set(labels).size }, (_, condition) => condition);
  return viewsOf(labels, strata).map((own) =>
    conditions.map((condition) => own.filter((label) => label === condition).length)
  );
}

/** How many different ways there are to deal each stratum's units to conditions of these sizes. */
export function countRelabellings(...strata: (readonly number[])[]): number {
  let ways = 1;
  for (const sizes of strata) {
    let dealt = 0;
    for (const size of sizes) for (let i = 1; i <= size; i++) ways = ways * ++dealt / i;
  }
  return ways;
}

/** Conditions of one size can swap all their units and be just as extreme, so such relabellings always tie. */
export function leastPValue(...strata: (readonly number[])[]): number {
  const sizes = strata[0].map((_, condition) => String(strata.map((own) => own[condition])));
  const ties = sizes.reduce(
    (product, size, i) => product * sizes.slice(0, i + 1).filter((other) => other === size).length,
    1,
  );
  return ties / countRelabellings(...strata);
}

/** Steps to the next arrangement in dictionary order, and says whether there was one. After the last comes the first. */
function advance(labels: Labels): boolean {
  const pivot = labels.findLastIndex((label, i) => label < labels[i + 1]);
  if (pivot >= 0) {
    const next = labels.findLastIndex((label) => label > labels[pivot]);
    [labels[pivot], labels[next]] = [labels[next], labels[pivot]];
  }
  labels.subarray(pivot + 1).reverse();
  return pivot >= 0;
}

/** Every arrangement of the labels but the observed one. The array that is yielded is reused. */
export function* otherRelabellings(observed: Labels, strata: Strata = [observed.length]): Generator<Labels> {
  const labels = observed.slice(), views = viewsOf(labels, strata).map((view) => view.sort());
  do {
    if (labels.some((label, i) => label !== observed[i])) yield labels;
  } while (views.some(advance));
}

/** Independent shuffles of the labels. The array that is yielded is reused. */
export function* randomRelabellings(
  observed: Labels,
  strata: Strata,
  count: number,
  random: Random,
): Generator<Labels> {
  const labels = observed.slice(), views = viewsOf(labels, strata);
  for (let drawn = 0; drawn < count; drawn++) {
    for (const view of views) {
      for (let i = view.length - 1; i > 0; i--) {
        const j = random.below(i + 1);
        [view[i], view[j]] = [view[j], view[i]];
      }
    }
    yield labels;
  }
}
