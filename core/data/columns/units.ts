import type { TimeUnit } from "../options.ts";

export const MILLISECONDS_IN: Record<TimeUnit | "microseconds" | "nanoseconds", number> = {
  nanoseconds: 1e-6,
  microseconds: 1e-3,
  milliseconds: 1,
  seconds: 1000,
  minutes: 60_000,
  hours: 3_600_000,
  days: 86_400_000,
  weeks: 7 * 86_400_000,
  years: 365.25 * 86_400_000,
};

const METRES_IN = {
  Å: 1e-10,
  nm: 1e-9,
  µm: 1e-6,
  mm: 1e-3,
  cm: 1e-2,
  in: 0.0254,
  ft: 0.3048,
  m: 1,
  km: 1000,
  mi: 1609.344,
};

const SPELLINGS: Record<string, RegExp> = {
  Å: /^(?:å|angstroms?)$/,
  nm: /^(?:nm|nanomet(?:er|re)s?)$/,
  µm: /^(?:[μu]m|microns?|micromet(?:er|re)s?)$/,
  mm: /^(?:mm|millimet(?:er|re)s?)$/,
  cm: /^(?:cm|centimet(?:er|re)s?)$/,
  in: /^inch(?:es)?$/,
  ft: /^(?:ft|feet)$/,
  m: /^(?:m|met(?:er|re)s?)$/,
  km: /^(?:km|kilomet(?:er|re)s?)$/,
  mi: /^miles?$/,
  px: /^(?:px|pix|pixels?)$/,
  degrees: /^(?:°[nsew]?|deg|degrees?)$/,
  nanoseconds: /^(?:ns|nanoseconds?)$/,
  microseconds: /^(?:[μu]s|microseconds?)$/,
  milliseconds: /^(?:ms|msec|millis|milliseconds?)$/,
  seconds: /^(?:s|secs?|seconds?)$/,
  minutes: /^(?:mins?|minutes?)$/,
  hours: /^(?:h|hrs?|hours?)$/,
  days: /^(?:d|days?)$/,
  weeks: /^weeks?$/,
  years: /^(?:yrs?|years?)$/,
};

/** The usual name of a unit, however it is spelt. */
export function knownUnit(text: string): string | undefined {
  const spelling = text.normalize("NFKC").trim().toLowerCase();
  return Object.keys(SPELLINGS).find((unit) => SPELLINGS[unit].test(spelling));
}

/** The unit in a cell of a row of units: "m", "(µm)", "[s]". */
export function unitOfCell(text: string): string | undefined {
  return text.length > 20 ? undefined : knownUnit(text.replace(/^[[(]|[\])]$/g, ""));
}

export function isTimeUnit(unit: string | undefined): boolean {
  return unit !== undefined && Object.hasOwn(MILLISECONDS_IN, unit);
}

/** How many of `to` make one of `from`, or NaN where they are not both lengths or both times. */
export function conversionFactor(from: string, to: string): number {
  const sizes: Record<string, number> = isTimeUnit(from) ? MILLISECONDS_IN : METRES_IN;
  return from === to ? 1 : sizes[from] / sizes[to];
}
