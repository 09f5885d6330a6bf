import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { Value } from "../../../results/section.ts";
import { unitPower } from "../../../text/units.ts";

export function patternValues({ count, window, unit, dimension }: Pattern): Record<string, Value> {
  return {
    points: { title: "Points", value: count },
    intensity: { title: "Intensity", unit: unitPower(unit, -dimension), value: count / createWindow(window).volume },
  };
}
