const STEPS = 32, REACH = 40;
const TABLE = Float64Array.from({ length: STEPS * REACH + 1 }, (_, step) => Math.exp(-step / STEPS));

/** e^(−u), to rounding. A fit spends most of its time here, and a table with a short series beats `Math.exp`. */
export function fade(u: number): number {
  if (!(u >= 0 && u < REACH)) return Math.exp(-u);
  const step = u * STEPS + 0.5 | 0, x = step / STEPS - u, square = x * x;
  const rest = x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120) + square * (1 / 720)));
  return TABLE[step] + TABLE[step] * rest;
}
