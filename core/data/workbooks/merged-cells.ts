import { checkLimit } from "../limits.ts";
import type { TextGrid } from "../tables/grid.ts";

/** Cells of one column that show as one, by the sheet's numbers for their rows. */
export interface MergedCells {
  column: number;
  top: number;
  bottom: number;
}

/** A sheet keeps a merged cell's value in its first row alone. This gives it to every row that shows it. */
export function fillMerged(grid: TextGrid, merged: MergedCells[], used: { bytes: number }): void {
  const starts = Map.groupBy(merged, ({ top }) => top), open = new Map<number, { text: string; bottom: number }>();
  for (let row = 0; row < grid.length && merged.length > 0; row++) {
    const line = grid.line(row);
    for (const [column, { bottom }] of open) if (bottom < line) open.delete(column);
    if (open.size === 0 && !starts.has(line)) continue;
    const cells = grid.cells(row);
    for (const [column, { text }] of open) {
      cells[column] ||= text;
      checkLimit("workbookBytes", used.bytes += text.length);
    }
    if (open.size > 0) grid.setCells(row, cells);
    for (const { column, bottom } of starts.get(line) ?? []) {
      if (cells[column]) open.set(column, { text: cells[column], bottom });
    }
  }
}
