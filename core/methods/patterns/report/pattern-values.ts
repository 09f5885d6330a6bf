import { patternMap } from "../../../data/pattern-map.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import { mappedPoints } from "../../../intensity/intensity-map.ts";
import type { Section, Value } from "../../../results/section.ts";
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

/** The table and the map `points`. */
export function pointsFigure(pattern: Pattern): Section {
  const caption = `The points in the window that was ${pattern.windowEstimated ? "estimated from them" : "given"}.`;
  return { ...mappedPoints(pattern), plots: [{ ...patternMap(pattern, "The points"), caption }] };
}
