/** Slices of a figure this wide, in pixels, keep four rows each: too narrow for the loss to be seen. */
const SLICE = 0.5;

/**
 * The rows that show a curve as all of them would: in each thin slice its first, least, greatest and last. `x` and
 * `y` are in pixels, and `x` ascends. Of the rows left or right of the frame, only those next to it count.
 */
export function thinRows(x: Float64Array, y: Float64Array, rows: Run, left: number, right: number): number[] {
  const kept: number[] = [];
  const sliceOf = (row: number) => x[row] < left ? -Infinity : x[row] > right ? Infinity : Math.floor(x[row] / SLICE);
  for (let first = rows.first; first <= rows.last;) {
    const slice = sliceOf(first);
    let last = first, least = first, greatest = first;
    while (last < rows.last && sliceOf(last + 1) === slice) {
      last++;
      if (y[last] < y[least]) least = last;
      if (y[last] > y[greatest]) greatest = last;
    }
    for (const row of [first, Math.min(least, greatest), Math.max(least, greatest), last]) {
      if (row !== kept.at(-1)) kept.push(row);
    }
    first = last + 1;
  }
  return kept;
}

export interface Run {
  first: number;
  last: number;
}

/**
 * The stretches of rows in which no column is NaN. A gap too narrow to see is not a gap, which bounds their number
 * by the figure's width; `thinRows` may then return rows with NaN, which are to be skipped.
 */
export function unbrokenRuns(x: Float64Array, ...columns: Float64Array[]): Run[] {
  const runs: Run[] = [];
  for (let row = 0; row < x.length; row++) {
    let sum = x[row];
    for (let i = 0; i < columns.length; i++) sum += columns[i][row];
    if (Number.isNaN(sum)) continue;
    const open = runs[runs.length - 1];
    if (open && (open.last === row - 1 || x[row] - x[open.last] < SLICE)) open.last = row;
    else runs.push({ first: row, last: row });
  }
  return runs;
}
