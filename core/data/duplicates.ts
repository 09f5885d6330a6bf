import type { Random } from "../numeric/random.ts";
import { checkpoint } from "../checkpoint.ts";
import type { Records } from "./reading.ts";

export function risesStrictly(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!(values[i] > values[i - 1])) return false;
  return true;
}

/** Marks each record that repeats an earlier one, by hashing the bits of its numbers. */
export function findRepeats({ values, rows }: Records): { isRepeat: Uint8Array; count: number } {
  if (risesStrictly(values[0])) return { isRepeat: new Uint8Array(rows.length), count: 0 };
  const size = 2 ** Math.ceil(Math.log2(2 * rows.length + 1)), slots = new Int32Array(size).fill(-1);
  const number = new Float64Array(1), words = new Int32Array(number.buffer), isRepeat = new Uint8Array(rows.length);
  const areEqual = (i: number, j: number): boolean => values.every((column) => column[i] === column[j]);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (i % 65_536 === 0) checkpoint();
    let hash = 0;
    for (let word = 0; word < 2 * values.length; word++) {
      // Adding zero turns −0 into 0.
      number[0] = values[word >> 1][i] + 0;
      hash = Math.imul(hash ^ words[word & 1], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    let slot = hash & (size - 1);
    while (slots[slot] >= 0 && !areEqual(i, slots[slot])) slot = (slot + 1) & (size - 1);
    if (slots[slot] < 0) slots[slot] = i;
    else count += isRepeat[i] = 1;
  }
  return { isRepeat, count };
}

/** The step to which values seem rounded: their smallest gap, kept between a millionth and a tenth of their range. */
function roundingStep(values: Float64Array): number {
  const sorted = values.toSorted(), span = sorted[sorted.length - 1] - sorted[0];
  let gap = Infinity;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] > sorted[i - 1]) gap = Math.min(gap, sorted[i] - sorted[i - 1]);
  return Math.max(Math.min(gap, span / 10), Math.min(span / 1e6, 1000 * gap), 1e-13 * Math.abs(sorted[0]));
}

/** Moves each repeat, in place, by up to half a rounding step on each axis, to where `isInside` holds. Returns those halves. */
export function jitterRepeats(
  { values }: Records,
  isRepeat: Uint8Array,
  random: Random,
  isInside: (point: number[]) => boolean,
): number[] {
  const steps = values.map(roundingStep), widest = Math.max(...steps) || 1e-6;
  const reaches = steps.map((step) => (step || widest) / 2);
  isRepeat.forEach((repeats, i) => {
    if (i % 16_384 === 0) checkpoint();
    for (let attempt = 0; repeats && attempt < 1000; attempt++) {
      const point = reaches.map((reach, axis) => values[axis][i] + reach * (2 * random.uniform() - 1));
      if (isInside(point)) return point.forEach((value, axis) => values[axis][i] = value);
    }
  });
  return reaches;
}
