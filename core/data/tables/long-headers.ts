import { isValue } from "../cells/cell-kind.ts";
import { isMeaningful, readName } from "../columns/names.ts";
import type { GridProfile, HeadRow } from "./profile.ts";

/** The row of names straight above a row, if there is one. */
function rowAbove({ head }: GridProfile, { row }: HeadRow): HeadRow | undefined {
  const above = head.find((other) => other.row === row - 1);
  return above && !above.isComment && !above.kinds.some(isValue) ? above : undefined;
}

/** Each cell of a row of headings, carried to the right over the empty ones that it spans. */
function spread(cells: string[], width: number): string[] {
  let last = "";
  return Array.from({ length: width }, (_, column) => last = cells[column] || last);
}

/**
 * The names of a header that has a row of headings above it. A column with no name takes its heading, columns of one name
 * are told apart by theirs, as CellProfiler's objects are, and a unit in a heading goes to the columns under it.
 */
export function joinHeadings(
  profile: GridProfile,
  header: HeadRow,
): { names: string[]; units: (string | undefined)[] } {
  const { cells } = header, above = rowAbove(profile, header)?.cells ?? [], headings = spread(above, cells.length);
  // A title fills the first cell only.
  if (!above.slice(1).some(Boolean) || above.length > cells.length) return { names: cells, units: [] };
  const namesakes = Map.groupBy(cells.keys(), (column) => cells[column]);
  const names = cells.map((name, column) => {
    if (!name) return above[column] ?? "";
    const others = namesakes.get(name)!, differ = headings[others[0]] !== headings[others.at(-1)!];
    return differ ? `${headings[column]} ${name}`.trim() : name;
  });
  const isAxisOnly = (name: string): boolean => /^[xyz]$/i.test(name);
  return { names, units: cells.map((name, column) => isAxisOnly(name) ? readName(headings[column]).unit : undefined) };
}

/** A header that runs on over several lines, or has a line for each name, as one row in the place of its last. */
export function wrappedHeader(profile: GridProfile, firstData: HeadRow): HeadRow | undefined {
  const lines: HeadRow[] = [];
  let cells: string[] = [];
  for (let line = rowAbove(profile, firstData); line && cells.length < profile.width; line = rowAbove(profile, line)) {
    const first = line.cells.findIndex(Boolean), last = line.cells.findLastIndex(Boolean);
    if (line.cells.length >= profile.width && last - first + 2 > profile.width) return undefined;
    // The delimiter where the line was broken leaves one empty cell. More are those of a row of headings.
    if (line.cells.length - (last - first + 1) > 1) return undefined;
    cells = [...line.cells.slice(first, last + 1), ...cells];
    lines.push(line);
  }
  const isWhole = lines.length > 1 && cells.length === profile.width && cells.every(Boolean);
  // A title over a header that lacks a name for R's row names has as many cells too.
  const isTitled = lines.length === 2 && lines[1].cells.length === 1 && !isMeaningful(cells[0]);
  return isWhole && !isTitled && cells.some(isMeaningful)
    ? { ...lines[0], cells, kinds: cells.map(() => "text") }
    : undefined;
}
