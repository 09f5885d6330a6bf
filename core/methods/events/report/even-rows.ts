import { evenSteps } from "../../../numeric/summaries.ts";

/** The most rows in a table that is there to be drawn. */
export const MAX_DRAWN_ROWS = 5000;

/** Row numbers: all of them, or `most` evenly spaced with the first and last among them. */
export function evenRows(count: number, most = MAX_DRAWN_ROWS): number[] {
  return count <= most ? [...Array(count).keys()] : Array.from(evenSteps(0, count - 1, most), Math.round);
}
