import { sortedQuantile } from "../../numeric/summaries.ts";

const SAMPLE = 2000, MIN_POINTS = 20;

/** At most this share of the points are strays, each further from the bulk than this share of its width. */
const MAX_SHARE = 0.01, MIN_REMOTENESS = 0.5;

/** They matter where they make the box this many times as large. */
const MIN_STRETCH = 1.5;

/** The few points that lie far from all the rest, and how many times as large they make the bounding box. */
export function findStrays(
  coordinates: Float64Array,
  dimension: number,
): { indices: number[]; stretch: number } | undefined {
  const count = coordinates.length / dimension, size = Math.min(count, SAMPLE), most = Math.max(2, MAX_SHARE * count);
  if (count < MIN_POINTS) return undefined;
  const isStray = new Uint8Array(count), axes = Array.from({ length: dimension }, (_, axis) => axis);
  for (const axis of axes) {
    const sample = Float64Array.from(
      { length: size },
      (_, i) => coordinates[Math.floor(i * count / size) * dimension + axis],
    ).sort();
    const trimmed = most / (count - 1),
      [low, high] = [trimmed, 1 - trimmed].map((share) => sortedQuantile(sample, share));
    const reach = MIN_REMOTENESS * (high - low);
    for (let i = 0; i < count && reach > 0; i++) {
      const value = coordinates[i * dimension + axis];
      if (value < low - reach || value > high + reach) isStray[i] = 1;
    }
  }
  if (!isStray.includes(1)) return undefined;
  const indices = [...isStray.keys()].filter((i) => isStray[i]);
  const widthOf = (axis: number, without: boolean): number => {
    let low = Infinity, high = -Infinity;
    for (let i = 0; i < count; i++) {
      if (without && isStray[i]) continue;
      low = Math.min(low, coordinates[i * dimension + axis]);
      high = Math.max(high, coordinates[i * dimension + axis]);
    }
    return high - low;
  };
  const stretch = axes.reduce((product, axis) => product * (widthOf(axis, false) / widthOf(axis, true) || 1), 1);
  return indices.length <= most && stretch >= MIN_STRETCH ? { indices, stretch } : undefined;
}
