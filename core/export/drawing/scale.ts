import type { Axis } from "../../results/plot.ts";

/** The stretch of values that an axis shows. */
export interface Domain {
  min: number;
  max: number;
  log?: boolean;
  /** Only whole numbers are ticked. */
  whole?: boolean;
  /** The names of the values 1, 2, … */
  categories?: string[];
}

/** A value's place in pixels. NaN for what the axis cannot show. */
export type Scale = (value: number) => number;

export function createScale({ min, max, log }: Domain, start: number, end: number): Scale {
  if (!log) return (value) => start + (value - min) / (max - min) * (end - start);
  const low = Math.log(min), span = Math.log(max) - low;
  return (value) => value > 0 ? start + (Math.log(value) - low) / span * (end - start) : NaN;
}

/** The value that lies `share` of the way along a domain. */
export function valueAt({ min, max, log }: Domain, share: number): number {
  return log ? Math.exp(Math.log(min) + share * (Math.log(max) - Math.log(min))) : min + share * (max - min);
}

/** The part of a domain between two shares of its length, or all of it where doubles could not resolve that part. */
export function subDomain(domain: Domain, from: number, to: number): Domain {
  const min = valueAt(domain, from), max = valueAt(domain, to);
  return max - min > 1e-12 * Math.abs(max) && Number.isFinite(max - min) ? { ...domain, min, max } : domain;
}

/** The least and greatest values that an axis can show. With none, `min` exceeds `max`. */
export function extentOf(columns: readonly ArrayLike<number>[], log = false): Domain {
  let min = Infinity, max = -Infinity, whole = true;
  for (const column of columns) {
    for (let row = 0; row < column.length; row++) {
      const value = column[row];
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      whole &&= Number.isInteger(value);
    }
  }
  return { min, max, log, whole: whole && max - min >= 2 };
}

/** A domain of positive length that holds the columns, with a `margin` at each end that the axis does not fix. */
export function fitDomain(axis: Partial<Axis>, columns: readonly ArrayLike<number>[], margin: number): Domain {
  const { log = false } = axis, extent = extentOf(columns, log);
  const [fixedMin, fixedMax] = [axis.min, axis.max].map((end) => log && !(end! > 0) ? undefined : end ?? undefined);
  let min = fixedMin ?? extent.min, max = fixedMax ?? extent.max;
  if (!(max - min > 1e-12 * Math.abs(max))) {
    const centre = fixedMin ?? fixedMax ?? (Number.isFinite(min) ? min : 1), reach = Math.abs(centre) / 2 || 1;
    min = fixedMin ?? centre - reach;
    max = fixedMin === undefined && fixedMax !== undefined ? fixedMax : centre + reach;
  }
  const domain = { ...extent, min, max };
  const padded = subDomain(domain, fixedMin === undefined ? -margin : 0, fixedMax === undefined ? 1 + margin : 1);
  return { ...domain, min: fixedMin ?? padded.min, max: fixedMax ?? padded.max };
}
