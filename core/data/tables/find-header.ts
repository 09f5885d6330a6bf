import { isValue } from "../cells/cell-kind.ts";
import { isMeaningful } from "../columns/names.ts";
import { wrappedHeader } from "./long-headers.ts";
import type { GridProfile, HeadRow } from "./profile.ts";

/** How well a row would name the columns of numbers and dates; 0 where it cannot. */
function headerScore(
  { cells, kinds, isComment }: HeadRow,
  { filled, width, valueColumns }: GridProfile,
  isSpaced: boolean,
): number {
  const shifts = cells.length === filled - 1 && !isComment ? [0, 1] : [0];
  return Math.max(...shifts.map((shift) => {
    const columns = valueColumns.map((column) => column - shift).filter((column) => column in cells);
    const named = columns.filter((column) => kinds[column] === "text");
    const known = named.filter((column) => isMeaningful(cells[column])).length;
    const values = columns.filter((column) => isValue(kinds[column])).length;
    const fits = isComment || isSpaced
      ? cells.length >= filled - shift && cells.length <= width
      : cells.length >= filled - shift;
    if (known >= 2 && (fits || !isComment) && (known === cells.length || fits || !isSpaced)) {
      return values === 0 ? 3 : 2;
    }
    if (!fits || values >= named.length) return 0;
    if (known === 1) return 2;
    // A title fills one cell only.
    return values === 0 && (cells.filter(Boolean).length > 1 || filled === 1 || cells[0] === "") ? 1 : 0;
  }));
}

/** pandas calls unnamed columns 0, 1, 2, which would pass for a point among numbers that are not whole. */
function numberedHeader({ body }: GridProfile): HeadRow | undefined {
  const [first, ...rest] = body, skipped = first.cells[0] === "" ? 1 : 0;
  if (first.cells.length < 2 || rest.length < 5) return undefined;
  if (!first.cells.slice(skipped).every((cell, i) => cell === String(i))) return undefined;
  const isIndexed = skipped === 1 && rest.every(({ cells }) => /^\d+$/.test(cells[0])) &&
    new Set(rest.map(({ cells }) => cells[0])).size === rest.length;
  return isIndexed || rest.every(({ cells }) => cells.every((cell) => cell.includes("."))) ? first : undefined;
}

/** The first row that holds numbers or dates in most of the places where the rest do. */
export function firstDataRow({ body, valueColumns, filled }: GridProfile): HeadRow | undefined {
  return body.find(({ kinds, cells }) => {
    const values = valueColumns.filter((column) => isValue(kinds[column])).length;
    return values > 0 && cells.length >= filled &&
      2 * values >= valueColumns.filter((column) => kinds[column] !== "missing").length;
  }) ?? body[0];
}

/** The row that names the columns: the first with names that are known, or else the last above the data. */
export function findHeader(profile: GridProfile, isSpaced: boolean): HeadRow | undefined {
  const { head, body } = profile;
  if (body.length === 0) return head.find(({ cells }) => cells.some(isMeaningful));
  const wrapped = wrappedHeader(profile, firstDataRow(profile)!), start = firstDataRow(profile)!.row;
  if (wrapped) return wrapped;
  const solid = body.find(({ kinds }) => profile.valueColumns.every((column) => kinds[column] !== "text"))?.row ??
    start;
  let best: HeadRow | undefined, bestScore = 0;
  for (const row of head) {
    const score = headerScore(row, profile, isSpaced);
    if (score === 0 || (row.row > solid && (score < 2 || row.isComment))) continue;
    const isFuller = best && row.row <= solid && row.cells.filter(Boolean).length > best.cells.filter(Boolean).length;
    const winsTie = score === 1 || (best?.isComment && row.row <= solid) || isFuller;
    if (score > bestScore || (score === bestScore && winsTie)) [best, bestScore] = [row, score];
  }
  return best ?? numberedHeader(profile);
}
