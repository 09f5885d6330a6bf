const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Whole numbers of this many digits are exact. */
const EXACT_DIGITS = 15;

const MAX_DIGITS = 22, MINUS = 0x2d, PLUS = 0x2b, ZERO = 0x30;

/** Where the last scan stopped. */
export const scanned = { end: 0 };

/** The number that four bytes spell, or −1 if they are not all digits. */
function fourDigits(bytes: Uint8Array, at: number): number {
  const a = bytes[at] - ZERO, b = bytes[at + 1] - ZERO, c = bytes[at + 2] - ZERO, d = bytes[at + 3] - ZERO;
  return (a | b | c | d | 9 - a | 9 - b | 9 - c | 9 - d) < 0 ? -1 : 1000 * a + 100 * b + 10 * c + d;
}

/** What rounding took from the product of two numbers, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const splitA = 134_217_729 * a, highA = splitA - (splitA - a), lowA = a - highA;
  const splitB = 134_217_729 * b, highB = splitB - (splitB - b), lowB = b - highB;
  return highA * highB - a * b + highA * lowB + lowA * highB + lowA * lowB;
}

/**
 * (head × shift + tail) / divisor, correctly rounded, from twice the usual precision. It is NaN where that cannot tell
 * which way to round, which takes a number all but half way between two doubles.
 */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const whole = head * shift, rough = whole / divisor;
  const rest = (whole - rough * divisor - productError(rough, divisor) + (productError(head, shift) + tail)) / divisor;
  const margin = rough * 1e-27, value = rough + (rest + margin);
  return value === rough + (rest - margin) ? value : NaN;
}

/**
 * The decimal that starts at `from`, straight from its bytes and with the value that `Number` gives it. It is NaN where there
 * is none, and for the rare ones that need more digits or a larger exponent than this can handle exactly.
 */
export function scanDecimal(bytes: Uint8Array, from: number, limit: number, markByte: number): number {
  const isNegative = from < limit && bytes[from] === MINUS, start = isNegative ? from + 1 : from;
  let at = start, head = 0, tail = 0, tailDigits = 0, markAt = -1;
  for (; at < limit; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== markByte || markAt >= 0) break;
      markAt = at;
      // Each step on `head` waits for the one before, so the decimals go four at a time.
      for (let four; head < 1e11 && at + 4 < limit && (four = fourDigits(bytes, at + 1)) >= 0; at += 4) {
        head = head * 1e4 + four;
      }
    } else if (head < 1e14) head = head * 10 + digit;
    else {
      tail = tail * 10 + digit | 0;
      tailDigits++;
    }
  }
  let decimals = markAt < 0 ? 0 : at - markAt - 1;
  if (at - start <= (markAt < 0 ? 0 : 1) || tailDigits > MAX_DIGITS - EXACT_DIGITS) return NaN;
  if (at < limit && (bytes[at] | 0x20) === 0x65) {
    const sign = bytes[++at], first = sign === MINUS || sign === PLUS ? ++at : at;
    let exponent = 0;
    while (at < limit && at < first + 3 && bytes[at] - ZERO >>> 0 <= 9) exponent = exponent * 10 + bytes[at++] - ZERO;
    if (at === first) return NaN;
    decimals += sign === MINUS ? exponent : -exponent;
  }
  if (Math.abs(decimals) > MAX_DIGITS || (tailDigits > 0 && decimals < 0) || at - from > 40) return NaN;
  scanned.end = at;
  // With the digits and the power of ten both exact, one operation rounds correctly.
  const size = tailDigits > 0
    ? longQuotient(head, POWERS_OF_TEN[tailDigits], tail, POWERS_OF_TEN[decimals])
    : decimals < 0
    ? head * POWERS_OF_TEN[-decimals]
    : head / POWERS_OF_TEN[decimals];
  return isNegative ? -size : size;
}

/** The same for a decimal that fills a cell. */
export function decimalOfBytes(bytes: Uint8Array, from: number, to: number, markByte: number): number {
  const value = scanDecimal(bytes, from, to, markByte);
  return scanned.end === to ? value : NaN;
}
