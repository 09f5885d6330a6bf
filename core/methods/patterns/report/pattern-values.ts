import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { Value } from "../../../results/section.ts";
import { unitPower } from "../../../text/units.ts";

export function pointCountValue(count: number): Value {
  return { title: "Points", value: count, key: true, note: "How many were analysed." };
}

export function patternValues({ count, window, unit, dimension }: Pattern): Record<"points" | "intensity", Value> {
  return {
    points: pointCountValue(count),
    intensity: {
      title: "Intensity",
      unit: unitPower(unit, -dimension),
      value: count / createWindow(window).volume,
      key: true,
      note: `Points for each unit of ${["length", "area"][dimension - 1] ?? "volume"}, on average over the window.`,
    },
  };
}
