import { type Box, maximiseInBox, type Optimum } from "../../../numeric/maximise-in-box.ts";
import { evenSteps, highest } from "../../../numeric/summaries.ts";
import type { SearchAxis, ShapeAxis } from "../model/kernel.ts";
import type { FitModel } from "./fit-models.ts";
import type { Criterion, CriterionFit } from "./palm-likelihood.ts";

/** What is maximised: a quick version to search with, and the exact one. Lengths are in units of the range. */
export interface SearchCriteria {
  coarse: Criterion;
  /** Left out where the quick one will do. */
  fine?: Criterion;
  shortest: number;
}

/** An edge of the search at which a fit ended: that of a length, or one end of a shape. */
export type SearchEdge = "shrunk" | "grown" | "merged" | { shape: ShapeAxis; end: number };

export interface SearchResult extends CriterionFit {
  /** One length or shape for each of the model's axes. */
  point: number[];
  converged: boolean;
  /** Where each start ended, by the quick criterion, and whether that is the best optimum. */
  starts: (CriterionFit & { point: number[]; converged: boolean; agrees: boolean })[];
  limit?: SearchEdge;
}

export type Watcher = (point: number[], profile: CriterionFit) => void;

const LONGEST = 2;

function pointAt(axes: SearchAxis[], x: number[]): number[] {
  return x.map((value, i) => axes[i] === "length" ? Math.exp(value) : value);
}

/** Every combination of the lengths that the data span with each shape's own starts. Two lengths come shorter first. */
function grid(axes: SearchAxis[], shortest: number): number[][] {
  const low = Math.log(4 * shortest), spacing = axes.length === 1 ? 0.3 : 0.7;
  const lengths = [...evenSteps(low, 0, Math.ceil(-low / spacing) + 1)];
  return axes.reduce<number[][]>((points, axis, i) => {
    const follows = axis === "length" && axes[i - 1] === "length";
    const values = axis === "length" ? lengths : axis.starts;
    return points.flatMap((x) => values.filter((value) => !follows || value > x[i - 1]).map((value) => [...x, value]));
  }, [[]]);
}

/** The best points of the grid, no two of them close together. */
function chooseStarts(candidates: number[][], f: (x: number[]) => number, count: number): number[][] {
  const ranked = candidates.map((x) => ({ x, value: f(x) })).sort((a, b) => b.value - a.value);
  const starts: number[][] = [];
  for (const { x } of ranked) {
    const isNew = starts.every((start) => start.some((value, i) => Math.abs(value - x[i]) > 0.8));
    if (isNew && starts.length < count) starts.push(x);
  }
  return starts;
}

/** The log odds of a faint scale. A mixture's core shows only at the second, as its pairs go with its share squared. */
const FAINT = [-6.5, -4.5];
const heightOf = ({ value }: { value: number }): number => value;

/**
 * Starts for two scales of which one is all but absent, where that beats one scale alone. Such an optimum lies on a
 * ridge too narrow in the main length for the grid to meet, so the faint length is scanned from the best single one.
 */
function faintScaleStarts(f: (x: number[]) => number, { min, max }: Box): number[][] {
  const lengths = [...evenSteps(min[0], max[0], Math.ceil((max[0] - min[0]) / 0.35))];
  const alone = ([length]: number[]) => f([length, length, 0]);
  const [start] = chooseStarts(lengths.filter((_, i) => i % 2 === 1).map((length) => [length]), alone, 1);
  const { x: [main], value } = maximiseInBox(alone, start, { min, max }, { tolerance: 1e-8 });
  const scan = lengths.map((length) =>
    highest(FAINT.map((odds) => [length, main, odds]).map((x) => ({ x, value: f(x) })), heightOf)
  );
  const values = scan.map((trial) => trial.value);
  const isPeak = (i: number) => values[i] > value && !(values[i - 1] > values[i] || values[i + 1] > values[i]);
  return scan.filter((_, i) => isPeak(i)).map(({ x }) => x);
}

/** Climbs the highest of the bumps next to an optimum. */
function overBumps(f: (x: number[]) => number, optimum: Optimum, box: Box): Optimum {
  const near = [...evenSteps(-0.45, 0.45, 31)].map((by) => [optimum.x[0] + by, ...optimum.x.slice(1)])
    .filter(([length]) => length > box.min[0] && length < box.max[0]);
  const values = near.map(f);
  const peaks = near.filter((_, i) => i !== 15 && values[i] > values[i - 1] && values[i] > values[i + 1]);
  return highest([optimum, ...peaks.map((x) => maximiseInBox(f, x, box))], heightOf);
}

function limitAt(axes: SearchAxis[], x: number[], { min, max }: Box): SearchEdge | undefined {
  for (const [i, shape] of axes.entries()) {
    const end = [x[i] < min[i] + 0.01, x[i] > max[i] - 0.01].indexOf(true);
    if (end >= 0) return shape !== "length" ? { shape, end } : end === 0 ? "shrunk" : "grown";
  }
  return axes[1] === "length" && Math.abs(x[0] - x[1]) < 0.05 ? "merged" : undefined;
}

/** Finds a model's best parameters from several starts, which come from a scan of every length that the data span. */
export function searchModel(model: FitModel, objective: SearchCriteria, watch?: Watcher): SearchResult {
  const { axes } = model, { coarse, fine = coarse, shortest } = objective;
  const box = {
    min: axes.map((axis) => axis === "length" ? Math.log(shortest) : axis.min),
    max: axes.map((axis) => axis === "length" ? Math.log(LONGEST) : axis.max),
  };
  const profile = (criterion: Criterion, x: number[]) => criterion(model.sibling(pointAt(axes, x)));
  const quick = (x: number[]) => profile(coarse, x).improvement, exact = (x: number[]) => profile(fine, x).improvement;
  const onStep = watch && ((x: number[]) => watch(pointAt(axes, x), profile(coarse, x)));

  const optima = [
    ...chooseStarts(grid(axes, shortest), quick, axes.length + 2),
    ...axes[1] === "length" ? faintScaleStarts(quick, box) : [],
  ].map((start) => maximiseInBox(quick, start, box, { tolerance: objective.fine ? 1e-8 : 1e-6, onStep }));
  const best = highest(optima, heightOf);
  const polished = objective.fine && maximiseInBox(exact, best.x, box);
  const { x, converged } = polished && model.kinked ? overBumps(exact, polished, box) : polished ?? best;
  const starts = optima.map(({ x, value, converged }) => ({
    ...profile(coarse, x),
    point: pointAt(axes, x),
    converged,
    agrees: value >= best.value * (1 - 1e-4),
  }));
  return { ...profile(fine, x), point: pointAt(axes, x), converged, starts, limit: limitAt(axes, x, box) };
}
