import type { Random } from "../numeric/random.ts";
import { checkpoint } from "../checkpoint.ts";
import type { Records } from "./reading.ts";

export function risesStrictly(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!(values[i] > values[i - 1])) return false;
  return true;
}

/** A hash of the bits of each record's numbers. */
function hashRecords({ values, rows }: Records): Int32Array {
  const hashes = new Int32Array(rows.length);
  for (const column of values) {
    const words = new Int32Array(column.buffer, column.byteOffset, 2 * column.length);
    for (let i = 0; i < hashes.length; i++) {
      // −0 and 0 differ in a bit.
      let hash = column[i] === 0 ? hashes[i] : hashes[i] ^ words[2 * i] ^ Math.imul(words[2 * i + 1], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
      hashes[i] = hash ^ (hash >>> 16);
    }
  }
  return hashes;
}

/** Marks each record that repeats an earlier one. */
export function findRepeats(records: Records): { isRepeat: Uint8Array; count: number } {
  const { values, rows: { length } } = records, isRepeat = new Uint8Array(length);
  if (risesStrictly(values[0])) return { isRepeat, count: 0 };
  // A slot holds a record's number, from 1, under the rest of its hash, which spares most looks at other records.
  const hashes = hashRecords(records),
    mask = 2 ** Math.ceil(Math.log2(1.5 * length + 2)) - 1,
    slots = new Int32Array(mask + 1);
  const areEqual = (i: number, j: number): boolean => values.every((column) => column[i] === column[j]);
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (i % 65_536 === 0) checkpoint();
    const rest = hashes[i] & ~mask;
    let slot = hashes[i] & mask;
    while (slots[slot] !== 0 && ((slots[slot] & ~mask) !== rest || !areEqual(i, (slots[slot] & mask) - 1))) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] === 0) slots[slot] = rest | (i + 1);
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
