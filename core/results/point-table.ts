/** x, y and z; or x1, x2, … in more dimensions. */
export function axisNames(dimension: number): string[] {
  return dimension <= 3
    ? ["x", "y", "z"].slice(0, dimension)
    : Array.from({ length: dimension }, (_, i) => `x${i + 1}`);
}

/** One column for each axis. */
export function pointTable(coordinates: Float64Array, dimension: number): Record<string, Float64Array> {
  const column = (axis: number) =>
    new Float64Array(coordinates.length / dimension).map((_, i) => coordinates[i * dimension + axis]);
  return Object.fromEntries(axisNames(dimension).map((name, axis) => [name, column(axis)]));
}
