import { createWindow } from "../../../geometry/window.ts";
import { mean } from "../../../numeric/summaries.ts";
import { type GibbsSetting, neighbourhoodRadius } from "../model/setting.ts";

/** A setting, with what fitting needs to know of it. Plain data. */
export interface FitSetting extends GibbsSetting {
  /** Pairs are summed out to here, which is the diameter unless there are thousands of points. */
  pairRange: number;
  /** With free edges, at widening steps of distance: the mean share of the window that stays inside when so shifted. */
  overlaps?: number[];
}

const OVERLAP_STEPS = 16, DIRECTIONS = 8;

function meanOverlaps({ window: shape, diameter, dimension, volume }: GibbsSetting): number[] {
  const window = createWindow(shape);
  const directions = Array.from({ length: DIRECTIONS }, (_, k) => {
    const along = (k + 0.5) / DIRECTIONS;
    if (dimension === 2) return [Math.cos(Math.PI * along), Math.sin(Math.PI * along)];
    const across = Math.sqrt(1 - along ** 2), goldenTurn = k * Math.PI * (3 - Math.sqrt(5));
    return [across * Math.cos(goldenTurn), across * Math.sin(goldenTurn), along];
  });
  return Array.from({ length: OVERLAP_STEPS + 1 }, (_, step) => {
    const distance = diameter * (step / OVERLAP_STEPS) ** 2;
    return mean(directions.map((direction) => window.overlap(direction.map((part) => part * distance)))) / volume;
  });
}

/** How far pairs are summed. `leastRange` makes room for a potential whose range the user has fixed. */
function pairRangeOf(setting: GibbsSetting, leastRange = 0): number {
  const neighbours = Math.max(setting.dimension === 2 ? 500 : 4000, 4e6 / setting.count);
  return Math.min(setting.diameter, Math.max(leastRange, neighbourhoodRadius(setting, neighbours)));
}

export function createFitSetting(setting: GibbsSetting, leastRange = 0): FitSetting {
  const overlaps = setting.periodic ? undefined : meanOverlaps(setting);
  return { ...setting, pairRange: pairRangeOf(setting, leastRange), overlaps };
}

/** With free edges: of the pairs so far apart that have one point in the window, the share that have both. */
export function pairShare({ overlaps, diameter }: FitSetting): ((distance: number) => number) | undefined {
  return overlaps && ((distance) => {
    const position = OVERLAP_STEPS ** 2 * distance / diameter, step = Math.floor(Math.sqrt(position));
    if (step >= OVERLAP_STEPS) return 0;
    return overlaps[step] + (overlaps[step + 1] - overlaps[step]) * (position - step ** 2) / (2 * step + 1);
  });
}
