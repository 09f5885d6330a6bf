import { checkpoint } from "../checkpoint.ts";

export interface Box {
  min: number[];
  max: number[];
}

export interface Optimum {
  x: number[];
  value: number;
  converged: boolean;
}

interface BoxSearch {
  tolerance?: number;
  onStep?(x: number[], value: number): void;
  /** The slope and minus the Hessian, where they can be had more cheaply than by differences. */
  derivatives?(x: number[]): [number[], number[][]];
}

const DIFFERENCE = 1e-3, LONGEST_STEP = 1.5, MAX_STEPS = 100;

function differences(f: (x: number[]) => number, x: number[], value: number): [number[], number[][]] {
  const moved = (by: number, ...axes: number[]) => f(x.map((at, axis) => axes.includes(axis) ? at + by : at));
  const up = x.map((_, i) => moved(DIFFERENCE, i)), down = x.map((_, i) => moved(-DIFFERENCE, i));
  const bend = x.map((_, i) => 2 * value - up[i] - down[i]), curvature = x.map(() => x.map(() => 0));
  for (let i = 0; i < x.length; i++) {
    curvature[i][i] = bend[i] / DIFFERENCE ** 2;
    for (let j = 0; j < i; j++) {
      const both = 2 * value - moved(DIFFERENCE, i, j) - moved(-DIFFERENCE, i, j);
      curvature[i][j] = curvature[j][i] = (both - bend[i] - bend[j]) / (2 * DIFFERENCE ** 2);
    }
  }
  return [x.map((_, i) => (up[i] - down[i]) / (2 * DIFFERENCE)), curvature];
}

/** Solves (curvature + damping × I) step = slope along the free axes, unless that matrix is not positive definite. */
function dampedStep(slope: number[], curvature: number[][], free: number[], damping: number): number[] | undefined {
  const rows = free.map((i) => [...free.map((j) => curvature[i][j] + (i === j ? damping : 0)), slope[i]]);
  for (const [pivot, pivotRow] of rows.entries()) {
    if (!(pivotRow[pivot] > 0)) return undefined;
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[pivot] / pivotRow[pivot];
      for (let column = 0; column < row.length; column++) row[column] -= factor * pivotRow[column];
    }
  }
  const step = slope.map(() => 0);
  free.forEach((axis, i) => step[axis] = rows[i][free.length] / rows[i][i]);
  return step;
}

/**
 * A local maximum of a smooth function of a few coordinates that vary on a scale of about 1, by damped Newton steps on
 * finite differences. It stops once a step gains less than `tolerance` of the value, and looks just outside the box.
 */
export function maximiseInBox(
  f: (x: number[]) => number,
  start: number[],
  { min, max }: Box,
  { tolerance = 1e-11, onStep, derivatives }: BoxSearch = {},
): Optimum {
  let x = start, value = f(x);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    checkpoint();
    onStep?.(x, value);
    const [slope, curvature] = derivatives?.(x) ?? differences(f, x, value),
      before = value,
      small = tolerance * Math.abs(value);
    if (!slope.every(Number.isFinite)) break;
    const free = [...x.keys()].filter((i) => slope[i] > 0 ? x[i] < max[i] : slope[i] < 0 && x[i] > min[i]);
    if (free.length === 0) return { x, value, converged: true };
    const steepest = Math.max(...free.map((i) => Math.abs(slope[i])));
    for (let damping = 0; damping < steepest * 1e9; damping = Math.max(4 * damping, steepest / 256)) {
      const step = dampedStep(slope, curvature, free, damping);
      if (!step || step.some((length) => Math.abs(length) > LONGEST_STEP)) continue;
      const next = x.map((at, i) => Math.max(min[i], Math.min(max[i], at + step[i]))), found = f(next);
      // Rounding can hide the gain of the last step, which still sharpens x.
      const isLast = damping === 0 && step.every((length) => Math.abs(length) < 1e-5);
      if (found > value || isLast) {
        [x, value] = [next, found];
        break;
      }
    }
    if (value - before <= small) return { x, value, converged: true };
  }
  return { x, value, converged: false };
}
