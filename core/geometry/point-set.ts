/** What a curve measures: the data, or one simulation. Plain data, with one entry for each point in every array. */
export interface PointSet {
  /** x, y, x, y, …: as many numbers for each point as its window has dimensions. */
  coordinates: Float64Array;
  /** Each point's type, counted from 0. */
  types?: Uint16Array;
  marks?: Float64Array;
  /** What each point counts for in sums over pairs, such as the reciprocal of a trend. */
  weights?: Float64Array;
}

/** The coordinates of the points for which `keep` holds, in order. */
export function coordinatesWhere(
  coordinates: Float64Array,
  dimension: number,
  keep: (point: number) => boolean,
): Float64Array {
  const kept = new Float64Array(coordinates.length);
  let end = 0;
  for (let point = 0; point * dimension < coordinates.length; point++) {
    if (!keep(point)) continue;
    for (let axis = 0; axis < dimension; axis++) kept[end++] = coordinates[point * dimension + axis];
  }
  return kept.subarray(0, end);
}

/** The same for one type. Every simulation of types needs it, so it is spared the calls. */
export function coordinatesOfType(
  coordinates: Float64Array,
  dimension: number,
  types: Uint16Array,
  type: number,
): Float64Array {
  let count = 0;
  for (let point = 0; point < types.length; point++) count += Number(types[point] === type);
  const kept = new Float64Array(count * dimension);
  for (let point = 0, end = 0; end < kept.length; point++) {
    for (let axis = 0; axis < dimension; axis++) kept[end + axis] = coordinates[point * dimension + axis];
    end += dimension * Number(types[point] === type);
  }
  return kept;
}
