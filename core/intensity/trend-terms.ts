import type { InputMap } from "../data/types.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import type { WindowShape } from "../geometry/window-shape.ts";
import { mean, standardDeviation } from "../numeric/summaries.ts";
import { covariateSurface } from "./covariates.ts";

export const MAX_DEGREE = 4;

/** A variable enters as (value − centre) / scale, which keeps the fit well conditioned in any unit. */
export interface Scaling {
  centre: number;
  scale: number;
}

/** The terms z of a log-linear intensity exp(β·z): 1, then each map, then the monomials by degree. Plain data. */
export interface TrendTerms {
  window: WindowShape;
  maps: InputMap[];
  mapScalings: Scaling[];
  axes: Scaling[];
  /** The highest degree that may be fitted. A lower one takes the first terms only. */
  maxDegree: number;
  /** The least number of cells along each axis over which integrals are taken. */
  fineness: number;
}

/** The powers of x and y in each monomial, the constant first. */
export function monomials(degree: number): [number, number][] {
  const ofDegree = (total: number) => Array.from({ length: total + 1 }, (_, y): [number, number] => [total - y, y]);
  return Array.from({ length: degree + 1 }, (_, total) => ofDegree(total)).flat();
}

export function termCount(maps: number, degree: number): number {
  return maps + (degree + 1) * (degree + 2) / 2;
}

const PROBES = 24;

export function trendTerms(window: StudyWindow, maps: InputMap[], maxDegree: number): TrendTerms {
  const lengths = sides(window),
    along = (axis: number, i: number) => window.min[axis] + lengths[axis] * (i + 0.5) / PROBES;
  const mapScalings = maps.map(covariateSurface).map((surface) => {
    const values = new Float64Array(PROBES ** 2).map((_, i) =>
      surface(along(0, i % PROBES), along(1, Math.floor(i / PROBES)))
    )
      .filter(Number.isFinite);
    return { centre: mean(values) || 0, scale: standardDeviation(values) || 1 };
  });
  const axes = lengths.map((side, axis) => ({ centre: window.min[axis] + side / 2, scale: side / 2 }));
  // A distance has a crease along its lines, which the quadrature resolves slowly.
  const usual = maps.some(({ kind }) => kind !== "raster") ? 64 : 24;
  const fineness = Math.min(256, Math.ceil(usual * Math.sqrt(lengths[0] * lengths[1] / window.volume) - 1e-9));
  return { window: window.shape, maps, mapScalings, axes, maxDegree, fineness };
}

/**
 * Writes the terms at (x, y) into `target` from `offset` on. Rasters are read at (cellX, cellY), as a node of the
 * quadrature may lie just outside the cell that it stands for.
 */
export type TermWriter = (
  x: number,
  y: number,
  target: Float64Array,
  offset: number,
  cellX?: number,
  cellY?: number,
) => void;

export function termWriter({ maps, mapScalings, axes: [across, up] }: TrendTerms, degree: number): TermWriter {
  const surfaces = maps.map(covariateSurface), isRaster = maps.map(({ kind }) => kind === "raster");
  return (x, y, target, offset, cellX = x, cellY = y) => {
    target[offset++] = 1;
    for (let k = 0; k < surfaces.length; k++) {
      const value = isRaster[k] ? surfaces[k](cellX, cellY) : surfaces[k](x, y);
      target[offset++] = (value - mapScalings[k].centre) / mapScalings[k].scale;
    }
    if (degree === 0) return;
    const u = target[offset++] = (x - across.centre) / across.scale, v = target[offset++] = (y - up.centre) / up.scale;
    for (let total = 2; total <= degree; total++) {
      for (let k = 0; k < total; k++, offset++) target[offset] = u * target[offset - total];
      target[offset] = v * target[offset - total - 1];
      offset++;
    }
  };
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];

/** Given the coefficients of terms in the variables (value − centre) / scale, those of the terms in the values. */
export function unscaleCoefficients(
  coefficients: Float64Array,
  degree: number,
  maps: Scaling[],
  axes: Scaling[],
): Float64Array {
  const plain = new Float64Array(coefficients.length), powers = monomials(degree);
  const position = (i: number, j: number) => i + j === 0 ? 0 : maps.length + (i + j) * (i + j + 1) / 2 + j;
  const part = ({ centre, scale }: Scaling, power: number, kept: number) =>
    BINOMIALS[power][kept] * (-centre) ** (power - kept) / scale ** power;
  maps.forEach(({ centre, scale }, k) => {
    plain[k + 1] = coefficients[k + 1] / scale;
    plain[0] -= centre * plain[k + 1];
  });
  for (const [i, j] of powers) {
    for (const [a, b] of powers.filter(([a, b]) => a <= i && b <= j)) {
      plain[position(a, b)] += coefficients[position(i, j)] * part(axes[0], i, a) * part(axes[1], j, b);
    }
  }
  return plain;
}
