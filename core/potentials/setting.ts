import { createWindow, shortSide, sides, type StudyWindow } from "../geometry/window.ts";
import type { WindowShape } from "../geometry/window-shape.ts";
import { unitBallVolume } from "../numeric/special.ts";
import { mean } from "../numeric/summaries.ts";

/** A fixed number of points in a window, wrapped or not: all that a partition function depends on. Plain data. */
export interface Setting {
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

export function createSetting(window: StudyWindow, count: number, periodic: boolean): Setting {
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

export function pairCount({ count }: Setting): number {
  return count * (count - 1) / 2;
}

/** The distance within which a point of a random pattern has this many neighbours, edges aside. */
export function radiusHolding({ spacing, dimension }: Setting, neighbours: number): number {
  return spacing * (neighbours / unitBallVolume(dimension)) ** (1 / dimension);
}

const SHARE_STEPS = 16, DIRECTIONS = 8;

/** At widening steps out to the diameter: the mean share of the window that stays inside when shifted so far. */
export function overlapShares({ window: shape, diameter, dimension, volume }: Setting): number[] {
  const window = createWindow(shape);
  const directions = Array.from({ length: DIRECTIONS }, (_, k) => {
    const along = (k + 0.5) / DIRECTIONS;
    if (dimension === 2) return [Math.cos(Math.PI * along), Math.sin(Math.PI * along)];
    const across = Math.sqrt(1 - along ** 2), goldenTurn = k * Math.PI * (3 - Math.sqrt(5));
    return [across * Math.cos(goldenTurn), across * Math.sin(goldenTurn), along];
  });
  return Array.from({ length: SHARE_STEPS + 1 }, (_, step) => {
    const distance = diameter * (step / SHARE_STEPS) ** 2;
    return mean(directions.map((direction) => window.overlap(direction.map((part) => part * distance)))) / volume;
  });
}

/** Reads `overlapShares` at any distance. */
export function shareAt(shares: number[], { diameter }: Setting, distance: number): number {
  if (distance >= diameter) return 0;
  const position = SHARE_STEPS ** 2 * distance / diameter, step = Math.floor(Math.sqrt(position));
  return shares[step] + (shares[step + 1] - shares[step]) * (position - step ** 2) / (2 * step + 1);
}
