import { InputError } from "../errors.ts";
import { sides, type StudyWindow } from "../geometry/window.ts";

/** Refuses a window to simulate in whose volume or squared distances would overflow or vanish. */
export function checkScale(window: StudyWindow, field: string): void {
  const longest = Math.max(...sides(window));
  if (Math.abs(Math.log10(window.volume)) < 290 && Math.abs(Math.log10(longest)) < 140) return;
  throw new InputError(`The ${field} is too large or too small to compute with. Choose another unit.`, field);
}
