import type { Linkage } from "../geometry/linkage.ts";
import type { PointSet } from "../geometry/point-set.ts";
import type { StudyWindow } from "../geometry/window.ts";
import { Register } from "../register.ts";
import type { Axis } from "../results/plot.ts";

export const CORRECTIONS = ["none", "border", "translation", "isotropic", "periodic"] as const;
export type Correction = typeof CORRECTIONS[number];

export type Direction = "regular" | "clustered";

/** Distances are taken from the points of one type to those of another, or of the same. */
export interface TypePair {
  from: number;
  to: number;
}

/** What a caller may choose. Whatever is left out gets its default. */
export interface CurveSettings {
  linkage?: Linkage;
  correction?: Correction;
  r?: number[];
  /** The numbers of clusters at which to take the AG-curve. */
  ranks?: Float64Array;
  grid?: number;
  bandwidth?: number;
  types?: TypePair;
}

/** An estimator with every choice made, so that the data and each simulation are measured alike. Plain data. */
export interface CurvePlan {
  statistic: string;
  correction: Correction;
  dimension: number;
  /** Of the points to which distances are measured. */
  intensity: number;
  /** The curve's arguments, ascending. */
  at: Float64Array;
  linkage?: Linkage;
  /** Lattice points along each axis. */
  grid?: number;
  /** The smoothing kernel's half-width. */
  bandwidth?: number;
  types?: TypePair;
}

/** Measures one pattern after another. NaN stands where the curve is undefined. */
export type Estimator = (points: PointSet) => Float64Array;

/** One curve with its band. */
export interface BandedCurve {
  plan: CurvePlan;
  observed: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  mean: Float64Array;
}

export type CurveAxes = { x: Axis; y: Axis };

/** A second way to draw a curve. */
export interface CurveView {
  name: string;
  heading: string;
  caption: string;
  axes(plain: CurveAxes, plan: CurvePlan): CurveAxes;
  /** Gives the view a column of its own. Without it, the view draws the curve against its theory. */
  transform?: { column: string; apply(value: number, theory: number, plan: CurvePlan): number };
  /** Whether a band can only be read in this view, which then replaces the plain one. */
  isPreferred?: boolean;
}

/** What curves that are made from the same distances share. */
export interface CurveFamily {
  name: "tree" | "nearest" | "pairs";
  /** Those that it can have in this window. */
  corrections(window: StudyWindow): Correction[];
  defaultCorrection(window: StudyWindow): Correction;
  /** The memory that its estimator holds, beside a copy of the points. */
  bytes(plan: CurvePlan, count: number): number;
  /** Where it is defined, as a methods paragraph cites it. */
  source: { text: string; references: string[] };
  /** What a reader of an observed curve should know about it. */
  warnings(plan: CurvePlan, observed: Float64Array, window: StudyWindow, unit?: string): string[];
}

/** A curve that summarises a pattern. It declares everything about itself, so that nothing branches on its name. */
export interface SummaryFunction {
  name: string;
  title: string;
  /** As it reads inside a sentence; its name when left out. */
  phrase?: string;
  /** As it reads on an axis of categories; its name when left out. */
  symbol?: string;
  /** The y axis's label. */
  axis: string;
  /** The power of length that its values have. */
  lengthPower?(dimension: number): number;
  /** How to read it. */
  reading: string;
  family: CurveFamily;
  /** Whether it can run from one type to another. */
  takesTypes?: boolean;
  /** Whether it counts each point by its weight, where the points have weights. */
  takesWeights?: boolean;
  /** The column that holds its argument: distances when left out, or numbers of clusters. */
  argument?: "r" | "k";
  /** Its arguments, and whichever other settings it has. Throws an `InputError` for those that cannot be met. */
  plan(window: StudyWindow, count: number, settings: CurveSettings): Partial<CurvePlan> & Pick<CurvePlan, "at">;
  estimator(plan: CurvePlan, window: StudyWindow): Estimator;
  /** Its value at r in a random pattern. */
  theory?(r: number, plan: CurvePlan): number;
  /** Where theory has no exact value: a column for each approximate law. */
  approximations?(plan: CurvePlan, count: number): Record<string, Float64Array>;
  view?: CurveView;
  /** What lying above the band means; for a spanning tree's curves, at the short edges. */
  above: Direction;
  /** For a spanning tree's curves, which change sign: the share of the edges that are shorter than this argument's. */
  shareShorter?(curve: BandedCurve, index: number): number;
  /** Overrules `above` for a departure that ends at this argument. */
  directionUpTo?(curve: BandedCurve, index: number): Direction;
  /** In place of its family's. */
  warnings?: CurveFamily["warnings"];
}

type Registered = SummaryFunction & Required<Pick<SummaryFunction, "phrase" | "symbol" | "argument" | "warnings">>;

const functions = new Register<Registered>("summary function");

export function defineSummaryFunction(declared: SummaryFunction): Registered {
  const { name, family: { warnings } } = declared;
  return functions.add<Registered>({ phrase: name, symbol: name, argument: "r", warnings, ...declared });
}

export function summaryFunction(name: string): Registered {
  return functions.find(name);
}

export function registeredCurves(): Registered[] {
  return [...functions.values()];
}
