import { InputError } from "../../errors.ts";
import { isValue } from "../cells/cell-kind.ts";
import { parseNumber } from "../cells/numbers.ts";
import { isMeaningful } from "../columns/names.ts";
import type { Delimiter } from "../options.ts";
import { findHeader } from "./find-header.ts";
import { type GridProfile, HEAD_ROWS, profileGrid } from "./profile.ts";
import { SEPARATORS, splitText } from "./split-text.ts";

const DELIMITERS = Object.keys(SEPARATORS) as Delimiter[];

function countDigits(text: string): number {
  return text.replace(/\D+/g, "").length;
}

/** The share of the digits that lie in cells which make sense as numbers or dates. */
function digitShare({ head, body }: GridProfile): number {
  let read = 0, all = 0;
  for (const { cells, kinds, isComment, row } of head) {
    if (isComment || row < body[0].row - 1) continue;
    cells.forEach((cell, column) => {
      all += countDigits(cell);
      if (isValue(kinds[column])) read += countDigits(cell);
    });
  }
  return read / Math.max(1, all);
}

/** The right delimiter gives rows of one width, under a header of that width, and leaves the numbers whole. */
function score(profile: GridProfile, delimiter: Delimiter, toBeat: number): number {
  const { head, body, width, filled } = profile;
  if (body.length === 0) {
    // Without numbers there is only a header to go by. Reading names is slow, so rows too short to win are skipped.
    const rivals = head.filter(({ cells }) => cells.length / 1000 > toBeat);
    return Math.max(0, ...rivals.map(({ cells }) => cells.filter(isMeaningful).length)) / 1000;
  }
  if (width < 2 && delimiter !== "none") return 0;
  const digits = digitShare(profile), header = findHeader(profile, delimiter === "spaces")?.cells;
  const evenness = body.filter(({ cells }) => cells.length === width).length / body.length;
  const isShort = header && (header.length > 1 || (filled === 2 && isMeaningful(header[0])));
  const fit = header && header.length >= filled ? 1 : isShort ? 0.5 : 0;
  if (delimiter !== "none") return digits + evenness + fit;
  // "3,05" is one number, and "2020-01-01 10:00" one date.
  const isWhole = body.some(({ cells, kinds }) => kinds[0] === "date" || /^-?\d+,0\d/.test(cells[0]));
  // Under any other word, "100,200" is a time if such values rise, and otherwise a point under a title.
  const values = body.map(({ cells }) => parseNumber(cells[0], "comma"));
  // "date,time" is two names, although "date time" is one.
  const isNamed = header !== undefined && header[0].split(",").filter(isMeaningful).length < 2 &&
    (isMeaningful(header[0]) || (!/[,;|\t]/.test(header[0]) && !values.some((value, i) => value < values[i - 1])));
  return digits < 0.5 ? digits / 2 : digits + evenness + (isNamed ? fit : 0) + (isWhole ? 0.01 : 0);
}

/**
 * A usual name over rows as wide as its own is a header, even where no cell under it can be read. This score beats that
 * of a delimiter which finds numbers only by cutting those cells up and losing the header.
 */
function headerScore({ head }: GridProfile, delimiter: Delimiter): number {
  const [first, ...rest] = head.filter(({ isComment }) => !isComment).map(({ cells }) => cells);
  if (rest.length === 0 || rest.some(({ length }) => length !== first.length)) return 0;
  const isCut = delimiter === "none" ? !/[,;|\t]/.test(first[0]) : first.length > 1;
  return isCut && first.some(isMeaningful) ? 2.25 : 0;
}

/** What separates the cells: what a first line such as "sep=;" declares, or else what reads the top rows best. */
export async function findDelimiter(text: Uint8Array): Promise<Delimiter> {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(new TextDecoder().decode(text.subarray(0, 9)))?.[1].charCodeAt(0);
  const stated = DELIMITERS.find((delimiter) => SEPARATORS[delimiter] === declared);
  if (stated) return stated;
  const top = text.subarray(0, 2 ** 22);
  // A delimiter shows at one end or the other, even below a long preamble.
  const ends = [top.subarray(0, 2 ** 16), top.subarray(-(2 ** 16))],
    has = (byte: number) => ends.some((end) => end.includes(byte));
  let best: Delimiter = "none", bestScore = 0;
  for (const delimiter of DELIMITERS) {
    const occurs = delimiter === "none" || has(SEPARATORS[delimiter]) ||
      (delimiter === "spaces" && has(SEPARATORS.tab));
    // Spaces always find more numbers, in the middle of the texts of a file that tabs cut well.
    if (!occurs || (delimiter === "spaces" && best === "tab" && bestScore > 2.5)) continue;
    try {
      const profile = profileGrid(await splitText(top, delimiter, HEAD_ROWS));
      const found = Math.max(score(profile, delimiter, bestScore), headerScore(profile, delimiter));
      if (found > bestScore) [best, bestScore] = [delimiter, found];
    } catch (error) {
      // Quotes need not pair up under the wrong delimiter. Under the right one, reading reports them.
      if (!(error instanceof InputError)) throw error;
      if (bestScore === 0) best = delimiter;
    }
  }
  return best;
}
