import { InputError } from "../errors.ts";
import { formatNumber, listWords } from "../text/format.ts";
import { shortSide, sides, type StudyWindow } from "../geometry/window.ts";
import { unitBallVolume } from "../numeric/special.ts";
import { countTo, logSteps } from "../numeric/summaries.ts";
import { checkLinkageSize, type Linkage, linkageBytes } from "../geometry/linkage.ts";

export const STATISTICS = ["ag", "mu", "G", "F", "J", "K", "L", "pcf"] as const;
export type Statistic = typeof STATISTICS[number];

export const CORRECTIONS = ["none", "border", "translation", "isotropic", "periodic"] as const;
export type Correction = typeof CORRECTIONS[number];

const DISTANCE_STEPS = 128;
const MAX_NEIGHBOURS = 1000;
const MAX_PROBES = 20_000_000;
/** Where 1 − exp(−x) is 0.999. */
const ALL_BUT_ONE = Math.log(1000);

/** What a user may choose. Whatever is left out gets its default. */
export interface CurveSettings {
  linkage?: Linkage;
  correction?: Correction;
  r?: number[];
  grid?: number;
  bandwidth?: number;
}

/** An estimator with every choice made, so that the data and each simulation are measured alike. Plain data. */
export interface CurvePlan {
  statistic: Statistic;
  correction: Correction;
  linkage: Linkage;
  /** Ascending: numbers of clusters for the AG-curve, distances for the others. */
  at: Float64Array;
  /** Lattice points along each axis, for F and J; else 0. */
  grid: number;
  /** The kernel's half-width, for the pair correlation function; else 0. */
  bandwidth: number;
}

/** Measures one pattern after another. NaN stands where the curve is undefined. */
export type Estimator = (coordinates: Float64Array) => Float64Array;

/** What a curve is made from: a spanning tree, nearest distances, or all near pairs. */
export function familyOf(statistic: Statistic): "tree" | "nearest" | "pairs" {
  if (statistic === "ag" || statistic === "mu") return "tree";
  return statistic === "G" || statistic === "F" || statistic === "J" ? "nearest" : "pairs";
}

export function allowedCorrections(statistic: Statistic, window: StudyWindow): Correction[] {
  const family = familyOf(statistic);
  const allowed: Record<Correction, boolean> = {
    none: true,
    border: family !== "tree",
    translation: family === "pairs",
    isotropic: family === "pairs" && window.dimension === 2,
    periodic: family !== "tree" && window.shape.kind === "box",
  };
  return CORRECTIONS.filter((correction) => allowed[correction]);
}

function chooseCorrection(statistic: Statistic, window: StudyWindow, wanted?: Correction): Correction {
  if (!wanted) return familyOf(statistic) !== "pairs" ? "none" : window.dimension === 2 ? "isotropic" : "translation";
  const allowed = allowedCorrections(statistic, window);
  if (allowed.includes(wanted)) return wanted;
  const place = window.shape.kind === "box" ? `${window.dimension}-dimensional box` : window.shape.kind;
  throw new InputError(
    `${statistic} cannot have the ${wanted} correction in a ${place}. It can have ${listWords(allowed, "or")}.`,
    "correction",
  );
}

/** Every rank of a short AG-curve. Of a long one, every rank near both ends and ever fewer towards the middle. */
export function spreadRanks(merges: number, most = 256): Float64Array {
  if (merges <= most) return Float64Array.from(countTo(merges));
  const fromEnd: number[] = [];
  for (const target of logSteps(1, Math.floor(merges / 2), most / 2)) {
    fromEnd.push(Math.max((fromEnd.at(-1) ?? 0) + 1, Math.round(target)));
  }
  return Float64Array.from(new Set([...fromEnd, ...fromEnd.map((rank) => merges + 1 - rank)])).sort();
}

/** The distances at which a curve is taken where none are given. */
export function defaultDistances(statistic: Statistic, window: StudyWindow, count: number): Float64Array {
  const { dimension, volume } = window;
  const radiusHolding = (points: number) => (points * volume / count / unitBallVolume(dimension)) ** (1 / dimension);
  const greatest = familyOf(statistic) === "pairs"
    ? Math.min(shortSide(window) / 4, radiusHolding(MAX_NEIGHBOURS))
    : radiusHolding(statistic === "mu" ? 2 * ALL_BUT_ONE : ALL_BUT_ONE);
  return Float64Array.from(countTo(DISTANCE_STEPS), (step) => greatest * step / DISTANCE_STEPS);
}

function chooseGrid(window: StudyWindow, count: number, wanted?: number): number {
  const { dimension } = window, filled = window.volume / sides(window).reduce((product, side) => product * side);
  const across = (probes: number) => (probes / filled) ** (1 / dimension);
  const usual = Math.max(Math.ceil(across(1000) - 1e-9), Math.round(across(4 * count)));
  const grid = wanted ?? Math.min(usual, Math.floor(MAX_PROBES ** (1 / dimension)));
  if (grid ** dimension <= MAX_PROBES) return grid;
  throw new InputError(
    `A grid of ${grid} in ${dimension} dimensions has ${formatNumber(grid ** dimension)} points; the limit is ` +
      `${formatNumber(MAX_PROBES)}. Choose a smaller grid.`,
    "grid",
  );
}

export function planCurve(
  statistic: Statistic,
  window: StudyWindow,
  count: number,
  settings: CurveSettings = {},
): CurvePlan {
  const { r, linkage = "single", bandwidth = 0.15 * (window.volume / count) ** (1 / window.dimension) } = settings;
  if (statistic === "ag") checkLinkageSize(linkage, count);
  const distances = () => r ? Float64Array.from(new Set(r)).sort() : defaultDistances(statistic, window, count);
  return {
    statistic,
    correction: chooseCorrection(statistic, window, settings.correction),
    linkage: statistic === "ag" ? linkage : "single",
    at: statistic === "ag" ? spreadRanks(count - 1) : distances(),
    grid: statistic === "F" || statistic === "J" ? chooseGrid(window, count, settings.grid) : 0,
    bandwidth: statistic === "pcf" ? bandwidth : 0,
  };
}

/** The memory that one estimator holds. */
export function curveBytes({ statistic, linkage, grid }: CurvePlan, count: number, dimension: number): number {
  const own = familyOf(statistic) === "tree" ? linkageBytes(linkage, count) : 100 * count;
  return own + 24 * count * dimension + 8 * (dimension + 2) * grid ** dimension;
}
