import { InputError } from "../errors.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";
import { formatNumber } from "../text/format.ts";

const MAX_SIMULATED_POINTS = 5_000_000;

export function refuseTooManyPoints(expected: number, field: string): void {
  if (expected <= MAX_SIMULATED_POINTS) return;
  throw new InputError(
    `That would draw about ${formatNumber(expected)} points; the limit is ${formatNumber(MAX_SIMULATED_POINTS)}.`,
    field,
  );
}

/** Refuses a window to simulate in whose volume or squared distances would overflow or vanish. */
export function checkScale(window: StudyWindow, field: string): void {
  const longest = Math.max(...sides(window));
  if (Math.abs(Math.log10(window.volume)) < 290 && Math.abs(Math.log10(longest)) < 140) return;
  throw new InputError(`The ${field} is too large or too small to compute with. Choose another unit.`, field);
}
