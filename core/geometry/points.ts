export function squaredDistance(coordinates: Float64Array, dimension: number, i: number, j: number): number {
  let squared = 0;
  for (let axis = 0; axis < dimension; axis++) {
    squared += (coordinates[i * dimension + axis] - coordinates[j * dimension + axis]) ** 2;
  }
  return squared;
}

/** The points' indices by x, then y, and so on: ties are then broken alike whatever the order of the rows. */
export function canonicalOrder(coordinates: Float64Array, dimension: number): number[] {
  return Array.from({ length: coordinates.length / dimension }, (_, i) => i).sort((i, j) => {
    let axis = 0;
    while (axis < dimension - 1 && coordinates[i * dimension + axis] === coordinates[j * dimension + axis]) axis++;
    return coordinates[i * dimension + axis] - coordinates[j * dimension + axis];
  });
}

/** The places in that order. Shuffling sorted labels over them gives the same draws whatever the order of the rows. */
export function canonicalPlaces(
  coordinates: Float64Array,
  dimension: number,
  order = canonicalOrder(coordinates, dimension),
): Float64Array {
  return coordinates.map((_, i) => coordinates[order[Math.floor(i / dimension)] * dimension + i % dimension]);
}
