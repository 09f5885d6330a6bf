import { quantile, sum } from "../numeric/summaries.ts";
import type { CurvePlan, Statistic } from "./curve-plan.ts";

export type Direction = "regular" | "clustered";

/** One curve with its band. */
export interface BandedCurve {
  plan: CurvePlan;
  dimension: number;
  observed: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  mean: Float64Array;
}

/** A stretch over which a curve lies outside its band. */
export interface Departure {
  statistic: Statistic;
  from: number;
  to: number;
  side: "above" | "below";
  /** What it means where the band is a random pattern's. */
  direction: Direction;
  /** The furthest that it gets outside, in widths of the band. */
  strength: number;
  /** Wholly among the longer half of a spanning tree's edges, where it is weak evidence of a direction. */
  amongLongEdges: boolean;
}

/** Whether a regular pattern lies above a random one; for the spanning tree's curves, at the short edges. */
const REGULAR_ABOVE: Record<Statistic, boolean> = {
  ag: true,
  mu: false,
  G: false,
  F: true,
  J: true,
  K: false,
  L: false,
  pcf: false,
};

/** A spanning tree's curves change sign at about this share of the edges. */
const CROSSING = 0.8;

/** One argument of a curve. `share` is that of a spanning tree's edges that are shorter; 0 for the other curves. */
interface Reading {
  index: number;
  side: Departure["side"];
  strength: number;
  share: number;
}

/** At each argument where it can be told, how far outside its band the curve lies: negative inside it. */
function readingsOf({ plan: { statistic, at }, observed, lower, upper, mean }: BandedCurve): Reading[] {
  const widths = upper.map((top, i) => top - lower[i]), positive = widths.filter((width) => width > 0);
  // Where all simulations agree the band has no width, and its usual width stands in.
  const usual = positive.length > 0 ? quantile(positive, 0.5) : 1;
  return [...at.keys()].flatMap((index): Reading[] => {
    const above = observed[index] - upper[index], below = lower[index] - observed[index];
    if (Number.isNaN(above) || above === 0 && below === 0) return [];
    const share = statistic === "ag" ? 1 - at[index] / at.at(-1)! : statistic === "mu" ? mean[index] : 0;
    return [{
      index,
      side: above > below ? "above" : "below",
      strength: Math.max(above, below) / (widths[index] || usual),
      share,
    }];
  });
}

/**
 * How many more neighbours than expected lie within an argument of the pair correlation function, in some unit. A
 * regular pattern's ring of first neighbours is a peak above the band, but never makes up for the gap before it.
 */
function excessUpTo({ plan: { at }, dimension, observed, mean }: BandedCurve, last: number): number {
  const shell = (i: number) => at[i] ** dimension - (at[i - 1] ?? 0) ** dimension;
  return sum(observed.subarray(0, last + 1).map((value, i) => (value - mean[i]) * shell(i) || 0));
}

function departuresOf(curve: BandedCurve, readings: Reading[]): Departure[] {
  const { statistic, at } = curve.plan;
  const runs: Reading[][] = [];
  readings.forEach((reading, i) => {
    const before = readings[i - 1];
    if (before?.index === reading.index - 1 && before.side === reading.side) runs.at(-1)!.push(reading);
    else runs.push([reading]);
  });
  const isShort = ({ share }: Reading) => share <= 0.5;
  return runs.map((run) => {
    const [{ side }] = run, short = run.filter(isShort);
    const echoesShortEdges = readings.some((other) => isShort(other) && other.side === side);
    const isReversed = !echoesShortEdges && run.some(({ share }) => share > CROSSING);
    const isRegular = statistic === "pcf"
      ? excessUpTo(curve, run.at(-1)!.index) < 0
      : (side === "above" === REGULAR_ABOVE[statistic]) !== isReversed;
    return {
      statistic,
      from: at[run[0].index],
      to: at[run.at(-1)!.index],
      side,
      direction: isRegular ? "regular" : "clustered",
      strength: Math.max(...(short.length > 0 ? short : run).map(({ strength }) => strength)),
      amongLongEdges: short.length === 0,
    };
  });
}

export function findDepartures(curves: BandedCurve[]): Departure[] {
  return curves.flatMap((curve) => departuresOf(curve, readingsOf(curve).filter(({ strength }) => strength > 0)));
}

/**
 * The departure that gives a rejected pattern its verdict. With tied ranks a curve can be extreme and only touch its
 * band; the nearest approach then decides.
 */
export function strongestDeparture(curves: BandedCurve[]): Departure {
  const outside = findDepartures(curves);
  const candidates = outside.length > 0
    ? outside
    : curves.flatMap((curve) => readingsOf(curve).flatMap((reading) => departuresOf(curve, [reading])));
  return candidates.toSorted((a, b) =>
    Number(a.amongLongEdges) - Number(b.amongLongEdges) || b.strength - a.strength
  )[0];
}
