import type { WindowShape } from "../../../geometry/window-shape.ts";
import type { ContrastPlan } from "./contrast.ts";

/** How patterns are fitted, the observed one and every simulated one alike. Plain data, so it can be a task's input. */
export interface FitPlan {
  shape: WindowShape;
  range: number;
  periodic: boolean;
  /** Whether Palm likelihood holds λ at the observed intensity, as minimum contrast always does. */
  fixIntensity?: boolean;
  /** Left out for Palm likelihood. */
  contrast?: ContrastPlan;
}
