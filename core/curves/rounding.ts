import type { Pattern } from "../data/types.ts";
import { formatNumber, formatQuantity } from "../text/format.ts";
import { createWindow } from "../geometry/window.ts";
import { unitBallVolume } from "../numeric/special.ts";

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

export function roundingWarnings({ coordinates, dimension, count, window, unit }: Pattern): string[] {
  const step = roundingStep(coordinates, dimension);
  if (step === undefined) return [];
  const { volume } = createWindow(window);
  if (count * (count - 1) / 2 * unitBallVolume(dimension) * step ** dimension / volume < PAIRS_THAT_MATTER) return [];
  const share = formatNumber(100 * step * (count / volume) ** (1 / dimension), 2);
  return [
    `The coordinates are rounded to steps of ${formatQuantity(step, unit)}, which is ${share}% of the mean spacing. ` +
    "Rounding makes any pattern look regular at the shortest distances, or clustered where it puts points together, " +
    "so discount what is found within a step or two, and narrow departures further out.",
  ];
}
