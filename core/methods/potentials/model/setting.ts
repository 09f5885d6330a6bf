import type { StudyWindow, WindowShape } from "../../../geometry/window-shape.ts";
import { shortSide, sides } from "../../../geometry/window.ts";
import { unitBallVolume } from "../../../numeric/special.ts";

/** A fixed number of points in a window, wrapped or not: all that a partition function depends on. Plain data. */
export interface GibbsSetting {
  window: WindowShape;
  periodic: boolean;
  count: number;
  dimension: number;
  volume: number;
  /** The side of the square or cube that each point has to itself. */
  spacing: number;
  /** Half the short side. A potential must reach less far. */
  reachLimit: number;
  /** No two points are further apart. */
  diameter: number;
}

export function createSetting(window: StudyWindow, count: number, periodic: boolean): GibbsSetting {
  const { shape, dimension, volume } = window;
  return {
    window: shape,
    periodic,
    count,
    dimension,
    volume,
    spacing: (volume / count) ** (1 / dimension),
    reachLimit: shortSide(window) / 2,
    diameter: Math.hypot(...sides(window)) * (periodic ? 0.5 : 1),
  };
}

export function withCount(setting: GibbsSetting, count: number): GibbsSetting {
  return { ...setting, count, spacing: (setting.volume / count) ** (1 / setting.dimension) };
}

export function pairCount({ count }: GibbsSetting): number {
  return count * (count - 1) / 2;
}

/** The distance within which a point of a random pattern has this many neighbours, edges aside. */
export function neighbourhoodRadius({ spacing, dimension }: GibbsSetting, neighbours: number): number {
  return spacing * (neighbours / unitBallVolume(dimension)) ** (1 / dimension);
}
