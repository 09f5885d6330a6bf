import { fc } from "../packages/fast-check.js";
import { Random } from "../../core/numeric/random.ts";

export function distance(points, dimension, i, j, periods) {
  let squared = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const gap = Math.abs(points[i * dimension + axis] - points[j * dimension + axis]);
    squared += (periods ? Math.min(gap, periods[axis] - gap) : gap) ** 2;
  }
  return Math.sqrt(squared);
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Each gives a function that draws one point of the unit box. */
const KINDS = {
  uniform: (random, dimension) => () => range(dimension).map(() => random.uniform()),
  lattice: (random, dimension) => () => range(dimension).map(() => random.below(8) / 7),
  collinear: (random, dimension) => () => {
    const along = random.uniform();
    return range(dimension).map((axis) => 0.1 + along * 0.7 / (axis + 1));
  },
  level: (random, dimension) => () => range(dimension).map((axis) => axis === 0 ? random.uniform() : 0.5),
  cocircular: (random, dimension) => () => {
    const angle = random.below(48) * Math.PI / 24;
    return range(dimension).map((axis) => 0.5 + 0.4 * Math.cos(angle - axis * Math.PI / 2));
  },
  clumped: (random, dimension) => {
    const centres = range(3).map(KINDS.uniform(random, dimension));
    return () => centres[random.below(3)].map((x) => 0.99 * x + 0.01 * random.uniform() ** 4);
  },
  duplicated: (random, dimension) => {
    const places = range(1 + random.below(12)).map(KINDS.uniform(random, dimension));
    return () => places[random.below(places.length)];
  },
};

/** Point sets in the unit box, of the kinds that break geometric code. */
export function pointSets({ dimensions = [1, 2, 2, 2, 3, 5], kinds = Object.keys(KINDS), most = 120 } = {}) {
  return fc.record({
    kind: fc.constantFrom(...kinds),
    dimension: fc.constantFrom(...dimensions),
    count: fc.integer({ min: 2, max: most }),
    seed: fc.nat(),
  }).map((set) => {
    const draw = KINDS[set.kind](new Random(set.seed), set.dimension);
    return { ...set, points: Float64Array.from(range(set.count).flatMap(draw)) };
  });
}

/** Checks a property with a fixed seed. It must be awaited. */
export function forAll(arbitraries, check, numRuns = 200) {
  return fc.assert(fc.property(...arbitraries, (...values) => void check(...values)), { seed: 2017, numRuns });
}

export const unitBox = (dimension) => ({ kind: "box", min: range(dimension).fill(0), max: range(dimension).fill(1) });
