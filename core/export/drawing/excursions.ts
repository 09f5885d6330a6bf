/** Rows `first` to `last`, in all of which a curve lies on one side of its band. */
export interface Excursion {
  first: number;
  last: number;
  side: "above" | "below";
}

/** A curve that touches its band's edge is inside it. A row with no value (NaN) ends a stretch. */
export function findExcursions(
  observed: ArrayLike<number>,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): Excursion[] {
  const departures: Excursion[] = [];
  for (let row = 0; row < observed.length; row++) {
    const side = observed[row] > upper[row] ? "above" : observed[row] < lower[row] ? "below" : undefined;
    if (!side) continue;
    const open = departures.at(-1);
    if (open?.last === row - 1 && open.side === side) open.last = row;
    else departures.push({ first: row, last: row, side });
  }
  return departures;
}
