import type { DecimalMark } from "../options.ts";

/** No number or date is longer, so that longer text is never searched. */
export const LONGEST_VALUE = 400;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** Full-width digits, typographic minus signs and fixed spaces, as their ASCII forms. */
export function asciiForm(text: string): string {
  return /\P{ASCII}/u.test(text) ? text.normalize("NFKC").replace(/[−–]/g, "-") : text;
}

/**
 * A plain decimal of up to 15 digits, straight from its bytes; NaN for anything else. Both the digits and the power of
 * ten are exact, so their quotient is correctly rounded.
 */
export function shortDecimal(bytes: Uint8Array, from: number, to: number, markByte: number): number {
  const negative = bytes[from] === 0x2d;
  let whole = 0, digits = 0, markAt = -1;
  for (let at = negative ? from + 1 : from; at < to; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (bytes[at] === markByte && markAt < 0) markAt = at;
    else return NaN;
  }
  if (digits === 0 || digits > 15) return NaN;
  const size = markAt < 0 ? whole : whole / POWERS_OF_TEN[to - markAt - 1];
  return negative ? -size : size;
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
