import type { Pattern } from "../data/types.ts";
import { formatNumber, formatQuantity } from "../text/format.ts";
import { createWindow } from "../geometry/window.ts";
import { unitBallVolume } from "../numeric/special.ts";
import type { Lattice } from "../simulation/rounded-null.ts";

/** Rounding matters once a random pattern would have about this many pairs closer than one step. */
const PAIRS_THAT_MATTER = 0.5;
const FEWEST_GAPS = 8;
const MAX_SAMPLED = 20_000;

/** The step of the grid on which the points lie, whatever its unit and origin; undefined where there is none. */
function roundingStep(coordinates: Float64Array, dimension: number): number | undefined {
  const count = Math.min(coordinates.length / dimension, MAX_SAMPLED), gaps: number[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    const values = new Float64Array(count).map((_, i) => coordinates[i * dimension + axis]).sort();
    for (let i = 1; i < count; i++) if (values[i] > values[i - 1]) gaps.push(values[i] - values[i - 1]);
  }
  // Only the shorter gaps: a step that was printed with few digits drifts over long ones.
  const short = Float64Array.from(gaps).sort().subarray(0, Math.max(2 * FEWEST_GAPS, Math.ceil(0.8 * gaps.length)));
  if (short.length < FEWEST_GAPS) return undefined;
  // Not the very least gap, which one stray value could set.
  const small = short[Math.floor(0.05 * short.length)];
  const isMultiple = (ratio: number) => ratio > 0.5 && Math.abs(ratio - Math.round(ratio)) < 0.02;
  return [1, 2, 3, 4, 5, 6, 7, 8].map((parts) => small / parts).find((step) =>
    short.filter((gap) => isMultiple(gap / step)).length >= 0.9 * short.length
  );
}

/** The step of the points' grid, where it is coarse enough to matter beside their spacing. */
function coarseStep({ coordinates, dimension, count, window }: Pattern): number | undefined {
  const step = roundingStep(coordinates, dimension), { volume } = createWindow(window);
  if (step === undefined) return undefined;
  const pairs = count * (count - 1) / 2 * unitBallVolume(dimension) * step ** dimension / volume;
  return pairs < PAIRS_THAT_MATTER ? undefined : step;
}

/** The grid on which the points lie, where it is coarse enough to matter. */
export function coarseLattice(pattern: Pattern): Lattice | undefined {
  const { coordinates, dimension, count } = pattern,
    rough = coarseStep(pattern),
    { min, max } = createWindow(pattern.window);
  if (rough === undefined) return undefined;
  return min.map((low, axis) => {
    const values = new Float64Array(count).map((_, i) => coordinates[i * dimension + axis]).sort(), origin = values[0];
    // Each value further out gives the step more digits.
    const step = values.reduce((step, value) => {
      const steps = (value - origin) / step, whole = Math.round(steps);
      return whole > 0 && Math.abs(steps - whole) < 0.1 ? (value - origin) / whole : step;
    }, rough);
    // Pixels numbered from 0 lie along one side of their window and never on the other: they were rounded down.
    const [atLow, atHigh] = [origin - low, max[axis] - values[count - 1]].map((gap) => Number(gap < step / 10));
    const isEvident = count * step / (max[axis] - low) > 5;
    return { origin, step, lean: isEvident ? (atHigh - atLow) / 2 : 0 };
  });
}

export function roundingWarnings(pattern: Pattern): string[] {
  const { dimension, count, unit } = pattern, step = coarseStep(pattern), { volume } = createWindow(pattern.window);
  if (step === undefined) return [];
  const share = formatNumber(100 * step * (count / volume) ** (1 / dimension), 2);
  return [
    `The coordinates are rounded to steps of ${formatQuantity(step, unit)}, which is ${share}% of the mean spacing. ` +
    "Rounding makes any pattern look regular at the shortest distances, or clustered where it puts points together, " +
    "so discount what is found within a step or two, and narrow departures further out.",
  ];
}
