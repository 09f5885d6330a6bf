/** Overwrites a complex sequence, whose length is a power of two, with Σ x[j] exp(−2πi jk / length) at each k. */
export function fourierTransform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length, cosines = new Float64Array(size / 2), sines = new Float64Array(size / 2);
  for (let k = 0; k < size / 2; k++) {
    cosines[k] = Math.cos(2 * Math.PI * k / size);
    sines[k] = -Math.sin(2 * Math.PI * k / size);
  }
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    const x = real[i], y = imaginary[i];
    real[i] = real[j];
    imaginary[i] = imaginary[j];
    real[j] = x;
    imaginary[j] = y;
  }
  for (let half = 1, stride = size / 2; half < size; half *= 2, stride /= 2) {
    for (let first = 0; first < size; first += 2 * half) {
      for (let a = first, b = first + half, k = 0; a < first + half; a++, b++, k += stride) {
        const x = real[b] * cosines[k] - imaginary[b] * sines[k], y = real[b] * sines[k] + imaginary[b] * cosines[k];
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}
