import { InputError } from "../../../errors.ts";
import { createWindow } from "../../../geometry/window.ts";
import { MAX_DIMENSION } from "../../../geometry/window-option.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { checkScale } from "../../../simulation/limits.ts";

/** The cube of this volume, in which theory is set beside simulation. */
export function cube(dimension: number, volume: number): BoxShape {
  if (dimension > MAX_DIMENSION) {
    throw new InputError(
      `Simulation goes up to ${MAX_DIMENSION} dimensions, not ${dimension}. Ask for 0 simulations.`,
      "simulations",
    );
  }
  const side = volume ** (1 / dimension);
  const box: BoxShape = { kind: "box", min: new Array(dimension).fill(0), max: new Array(dimension).fill(side) };
  checkScale(createWindow(box), "intensity");
  return box;
}
