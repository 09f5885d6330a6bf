import type { Pattern } from "./types.ts";

const PER_POINT = ["types", "marks", "weights", "frames", "times", "lines", "ids"] as const;

type Items = Float64Array | Uint32Array | Uint16Array | string[];

/** The items at these indices, in an array of the same kind. */
export function pickItems<List extends Items>(items: List, indices: ArrayLike<number>): List {
  const picked = new (items.constructor as new (length: number) => List)(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = items[indices[i]];
  return picked;
}

/** The points at these indices, each with all that is known of it, in the same window. */
export function pickPoints<Points extends Pattern>(pattern: Points, indices: ArrayLike<number>): Points {
  const { dimension } = pattern, count = indices.length, coordinates = new Float64Array(count * dimension);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[i * dimension + axis] = pattern.coordinates[indices[i] * dimension + axis];
    }
  }
  const known = PER_POINT.flatMap((key) => pattern[key] ? [[key, pickItems(pattern[key], indices)]] : []);
  return { ...pattern, ...Object.fromEntries(known), coordinates, count };
}

/** The points at whose index the test holds. Returns the pattern itself where all do. */
export function keepPoints<Points extends Pattern>(pattern: Points, test: (index: number) => boolean): Points {
  const kept = new Uint32Array(pattern.count).map((_, i) => i).filter((i) => test(i));
  return kept.length === pattern.count ? pattern : pickPoints(pattern, kept);
}
