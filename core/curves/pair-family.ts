import type { Pattern } from "../data/types.ts";
import { shortSide, type StudyWindow } from "../geometry/window.ts";
import { sum } from "../numeric/summaries.ts";
import { formatQuantity } from "../text/format.ts";
import { undefinedWarnings } from "./curve-display.ts";
import { chooseDistances, radiusHolding } from "./distance-bins.ts";
import { nearestFamily } from "./nearest-family.ts";
import { CORRECTIONS, type CurveFamily, summaryFunction } from "./summary-function.ts";

const MAX_NEIGHBOURS = 1000;

/** The curves that sum over all near pairs. */
export const pairFamily: CurveFamily = {
  name: "pairs",
  corrections: ({ dimension, shape }) =>
    CORRECTIONS.filter((name) =>
      name === "isotropic" ? dimension === 2 || dimension === 3 : name !== "periodic" || shape.kind === "box"
    ),
  defaultCorrection: ({ dimension }) => dimension === 2 ? "isotropic" : "translation",
  bytes: (_, count) => 100 * count,
  source: nearestFamily.source,
  warnings(plan, observed, window, unit) {
    const half = shortSide(window) / 2, { title } = summaryFunction(plan.statistic);
    const tooFar = `${title} is unreliable beyond half the window's short side, ${formatQuantity(half, unit)}.`;
    return [
      ...plan.correction !== "none" && plan.at.at(-1)! > half ? [tooFar] : [],
      ...undefinedWarnings(plan, observed, unit),
    ];
  },
};

export function pairDistances(window: StudyWindow, count: number, given?: number[]): Float64Array {
  return chooseDistances(given, Math.min(shortSide(window) / 4, radiusHolding(MAX_NEIGHBOURS, window, count)));
}

/** Whether isotropic weights would take most of a test's time: each point meets its neighbours and the corners near it. */
export function hasCostlyEdges({ window, count }: Pick<Pattern, "window" | "count">): boolean {
  // Few points need all the power that the weights give.
  if (window.kind === "box" || count < 500) return false;
  const corners = window.kind === "polygon" ? sum(window.rings.map(({ length }) => length / 2)) : 0;
  return count * (Math.min(count / 5, MAX_NEIGHBOURS) + corners / 2) > 3e5;
}
