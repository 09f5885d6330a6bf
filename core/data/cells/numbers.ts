import type { DecimalMark } from "../options.ts";

/** No number or date is longer, so that longer text is never searched. */
export const LONGEST_VALUE = 400;

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** Full-width digits, typographic minus signs and fixed spaces, as their ASCII forms. */
export function asciiForm(text: string): string {
  return /\P{ASCII}/u.test(text) ? text.normalize("NFKC").replace(/[−–]/g, "-") : text;
}

/** A finite number without thousands separators, or NaN. */
export function parsePlainNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST_VALUE || (mark === "comma" && text.includes("."))) return NaN;
  const pointed = mark === "comma" ? text.replace(",", ".") : text;
  const value = PLAIN.test(pointed) ? Number(pointed) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A finite number as people write it, or NaN. */
export function parseNumber(written: string, mark: DecimalMark): number {
  if (written.length > LONGEST_VALUE) return NaN;
  const text = asciiForm(written), separator = GROUPED[mark].exec(text)?.[1];
  // Fortran writes its exponents with a D.
  return parsePlainNumber(separator ? text.replaceAll(separator, "") : text.replace(/(?<=\d)d(?=[+-]\d)/i, "e"), mark);
}

const ANGLE =
  /^([NSEW+-])? ?(\d{1,3}(?:[.,]\d+)?) ?(?:[°ºo] ?(?:(\d\d?(?:[.,]\d+)?) ?['′’] ?(?:(\d\d?(?:[.,]\d+)?) ?(?:["”]|''|′′) ?)?)?)?([NSEW])?$/;

/** The same with spaces, colons or letters between the parts: 36 24 27.5 N, 36:24:27, 36d24m27s. */
const PARTED_ANGLE =
  /^([NSEW+-])? ?(\d{1,3})(?: +|:|[d°º] ?)(\d\d?(?:[.,]\d+)?)(?:(?: +|:|m ?)(\d\d?(?:[.,]\d+)?)s?|m)? ?([NSEW])?$/;

/** Degrees written with a hemisphere, or with minutes and seconds: 36.5N, 36°24′27″N. NaN for anything else. */
export function parseDegrees(text: string): number {
  const match = text.length > LONGEST_VALUE ? null : ANGLE.exec(asciiForm(text)) ?? PARTED_ANGLE.exec(asciiForm(text));
  if (!match || (match[1] && match[5])) return NaN;
  const [degrees, minutes, seconds] = match.slice(2, 5).map((part) => Number((part ?? "0").replace(",", ".")));
  if (minutes >= 60 || seconds > 60) return NaN;
  return (/[SW-]/.test(match[1] ?? match[5] ?? "") ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}
