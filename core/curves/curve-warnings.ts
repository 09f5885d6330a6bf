import { formatQuantity } from "../text/format.ts";
import { shortSide, type StudyWindow } from "../geometry/window.ts";
import { DISPLAY } from "./curve-display.ts";
import { type CurvePlan, familyOf } from "./curve-plan.ts";
import { inversionWarnings } from "../geometry/linkage.ts";

/** What a reader of an observed curve should know about it. */
export function curveWarnings(plan: CurvePlan, observed: Float64Array, window: StudyWindow, unit?: string): string[] {
  const { statistic, correction, at } = plan, { title } = DISPLAY[statistic], warnings: string[] = [];
  if (statistic === "ag") return inversionWarnings(plan.linkage, observed.toReversed());
  const half = shortSide(window) / 2, firstUndefined = at.find((r, i) => r > 0 && !Number.isFinite(observed[i]));
  if (familyOf(statistic) === "pairs" && correction !== "none" && at.at(-1)! > half) {
    warnings.push(`${title} is unreliable beyond half the window's short side, ${formatQuantity(half, unit)}.`);
  }
  // J is undefined wherever F has reached 1, which is to be expected.
  if (firstUndefined !== undefined && statistic !== "J") {
    const isWeighted = correction === "isotropic" || correction === "translation";
    const reason = isWeighted
      ? "an edge weight is infinite there"
      : "nothing to measure from lies far enough inside the window";
    warnings.push(`${title} is undefined at r = ${formatQuantity(firstUndefined, unit)}: ${reason}.`);
  }
  return warnings;
}
