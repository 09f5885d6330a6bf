/** Stirling's series for log Γ(x) less its leading terms; exact to rounding from x = 15. */
function stirlingTail(x: number): number {
  const s = 1 / (x * x);
  return (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s * (1 / 1188 - s * 691 / 360360))))) / x;
}

/** log Γ(x), for x > 0. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + stirlingTail(x) - Math.log(product);
}

/** log(Γ(x + step) / Γ(x)). Subtracting two log-gammas loses digits when x is large. */
export function logGammaRatio(x: number, step: number): number {
  if (Math.min(x, x + step) < 15) return logGamma(x + step) - logGamma(x);
  return (x - 0.5) * Math.log1p(step / x) + step * (Math.log(x + step) - 1) + stirlingTail(x + step) - stirlingTail(x);
}

export function logBeta(a: number, b: number): number {
  return logGamma(Math.min(a, b)) - logGammaRatio(Math.max(a, b), Math.min(a, b));
}

/** a(1) / (b(1) + a(2) / (b(2) + …)), by Lentz's method. */
function continuedFraction(a: (i: number) => number, b: (i: number) => number): number {
  const awayFromZero = (value: number) => Math.abs(value) < 1e-300 ? 1e-300 : value;
  let d = 1 / awayFromZero(b(1)), c = Infinity, value = a(1) * d;
  for (let i = 2; i < 1e6; i++) {
    d = 1 / awayFromZero(b(i) + a(i) * d);
    c = awayFromZero(b(i) + a(i) / c);
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 1e-15)) break;
  }
  return value;
}

function gammaTails(shape: number, x: number): [number, number] {
  if (x <= 0) return [0, 1];
  if (x === Infinity) return [1, 0];
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x >= shape + 1) {
    const upper = front *
      continuedFraction((i) => i === 1 ? 1 : (1 - i) * (i - 1 - shape), (i) => x + 2 * i - 1 - shape);
    return [1 - upper, upper];
  }
  let sum = 0;
  for (let i = 1, term = 1 / shape; term > sum * 1e-17; term *= x / (shape + i++)) sum += term;
  return [front * sum, 1 - front * sum];
}

/** P(X ≤ x) for a gamma variable of unit scale: the regularised lower incomplete gamma function. */
export function gammaCdf(shape: number, x: number): number {
  return gammaTails(shape, x)[0];
}

/** P(X > x), accurate far into the tail. */
export function gammaSurvival(shape: number, x: number): number {
  return gammaTails(shape, x)[1];
}

/** P(X ≤ x) for a Beta(a, b) variable: the regularised incomplete beta function. */
export function betaCdf(a: number, b: number, x: number): number {
  if (x <= 0) return 0;
  if (x >= 1) return 1;
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta(a, b));
  const tail = (p: number, q: number, z: number) =>
    front / p * continuedFraction((i) => {
      if (i === 1) return 1;
      const m = (i - 1) >> 1;
      return (i % 2 === 0 ? -(p + m) * (p + q + m) : m * (q - m)) * z / ((p + i - 2) * (p + i - 1));
    }, () => 1);
  return x < (a + 1) / (a + b + 2) ? tail(a, b, x) : 1 - tail(b, a, 1 - x);
}

export function normalCdf(z: number): number {
  const tail = gammaSurvival(0.5, z * z / 2) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** The volume of the ball of radius 1. */
export function unitBallVolume(dimension: number): number {
  return dimension < 2 ? dimension + 1 : unitBallVolume(dimension - 2) * 2 * Math.PI / dimension;
}
