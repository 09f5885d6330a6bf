import { InputError } from "../../../errors.ts";
import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { plural } from "../../../text/format.ts";
import type { GibbsSetting } from "../model/setting.ts";

/** The number of points that share their place with another, bar one at each place. */
function countRepeats(coordinates: Float64Array, { dimension, diameter }: GibbsSetting, torus?: BoxShape): number {
  let repeats = 0;
  new NeighbourSearch({ dimension, reach: 1e-13 * diameter, torus }).forEachPoint(coordinates, (_, found) => {
    if (found > 0) repeats++;
  });
  return repeats;
}

export function refuseCoincidentPoints(coordinates: Float64Array, setting: GibbsSetting): void {
  const { periodic, window } = setting, repeats = countRepeats(coordinates, setting);
  const effect = "make a repulsive fit impossible and an attractive one unbounded";
  if (repeats > 0) {
    throw new InputError(
      `The pattern has ${plural(repeats, "duplicate point")}. Duplicates ${effect}. Choose to "drop" duplicates to ` +
        "remove them.",
      "duplicates",
    );
  }
  if (periodic && window.kind === "box" && countRepeats(coordinates, setting, window) > 0) {
    throw new InputError(
      `Points on opposite sides of the window become duplicates once it is wrapped into a torus, and duplicates ${effect}. ` +
        `Widen the window, or leave the edges free.`,
      "edge",
    );
  }
}
