import { quantile } from "../numeric/summaries.ts";
import { type BandedCurve, type Direction, summaryFunction } from "./summary-function.ts";

/** A stretch over which a curve lies outside its band. */
export interface Departure {
  statistic: string;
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
function readingsOf(curve: BandedCurve): Reading[] {
  const { plan: { statistic, at }, observed, lower, upper } = curve, { shareShorter } = summaryFunction(statistic);
  const widths = upper.map((top, i) => top - lower[i]), positive = widths.filter((width) => width > 0);
  // Where all simulations agree the band has no width, and its usual width stands in.
  const usual = positive.length > 0 ? quantile(positive, 0.5) : 1;
  return [...at.keys()].flatMap((index): Reading[] => {
    const above = observed[index] - upper[index], below = lower[index] - observed[index];
    if (Number.isNaN(above) || above === 0 && below === 0) return [];
    const strength = Math.max(above, below) / (widths[index] || usual);
    return [{ index, side: above > below ? "above" : "below", strength, share: shareShorter?.(curve, index) ?? 0 }];
  });
}

function departuresOf(curve: BandedCurve, readings: Reading[]): Departure[] {
  const { statistic, at } = curve.plan, { above, directionUpTo } = summaryFunction(statistic);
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
    const isRegular = (side === "above" === (above === "regular")) !== isReversed;
    return {
      statistic,
      from: at[run[0].index],
      to: at[run.at(-1)!.index],
      side,
      direction: directionUpTo?.(curve, run.at(-1)!.index) ?? (isRegular ? "regular" : "clustered"),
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
