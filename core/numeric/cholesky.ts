/**
 * Overwrites the lower triangle of a symmetric matrix, stored by rows, with L such that L Lᵀ is the matrix. A pivot
 * lost to rounding is raised, so that the factor is always usable; the answer is false if that happened.
 */
export function factorise(matrix: Float64Array, size: number): boolean {
  let isDefinite = true;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = matrix[row * size + column];
      let rest = entry;
      for (let k = 0; k < column; k++) rest -= matrix[row * size + k] * matrix[column * size + k];
      if (column < row) {
        matrix[row * size + column] = rest / matrix[column * size + column];
        continue;
      }
      const least = 1e-14 * Math.abs(entry) + 1e-300;
      if (!(rest > least)) isDefinite = false;
      matrix[row * size + row] = Math.sqrt(Math.max(Math.abs(rest), least));
    }
  }
  return isDefinite;
}

/** Overwrites `vector` with the x that solves Lᵀ x = vector. */
export function solveUpper(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) vector[row] -= factor[k * size + row] * vector[k];
    vector[row] /= factor[row * size + row];
  }
  return vector;
}

/** Overwrites `vector` with the x that solves L Lᵀ x = vector. */
export function solveFactorised(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < row; k++) vector[row] -= factor[row * size + k] * vector[k];
    vector[row] /= factor[row * size + row];
  }
  return solveUpper(factor, vector);
}
