import { checkpoint } from "../../../checkpoint.ts";
import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { type Trend, trendIntensity } from "../../../intensity/trend.ts";
import type { RelativeIntensity } from "../../../simulation/model.ts";

/** An intensity as a multiple of its mean over the window. */
export type TrendRatio = (x: number, y: number) => number;

export function relativeIntensity(trend: Trend, { volume }: StudyWindow): RelativeIntensity {
  const intensity = trendIntensity(trend), mean = trend.count / volume;
  return { at: (x, y) => intensity(x, y) / mean, max: trend.ceiling / mean };
}

/** Radii at which the trend is averaged. They crowd towards 0, where a rough map changes fastest. */
const RADII = 12;

const place = new Float64Array(2);

/** Adds the trend at `spokes` places on a circle to `sums[0]`, and counts them in `sums[1]`. Those outside are skipped. */
function addCircle(
  sums: Float64Array,
  window: StudyWindow,
  trend: TrendRatio,
  x: number,
  y: number,
  spokes: Float64Array,
): void {
  for (let at = 0; at < spokes.length; at += 2) {
    place[0] = x + spokes[at];
    place[1] = y + spokes[at + 1];
    if (!window.contains(place, 0)) continue;
    sums[0] += trend(place[0], place[1]);
    sums[1]++;
  }
}

/**
 * The mean of the trend over those parts of the circles about the points that lie in the window, as a function of the
 * radius in units of the range. It is smooth, so it is found at a few radii from about `places` places on each.
 */
export function meanTrendAround(
  coordinates: Float64Array,
  { window, range }: { window: StudyWindow; range: number },
  trend: TrendRatio,
  places: number,
): (radius: number) => number {
  const turns = 2 * Math.max(2, Math.min(32, Math.ceil(places / coordinates.length)));
  const means: number[] = [];
  for (let step = 0; step <= RADII; step++) {
    checkpoint();
    const radius = range * (step / RADII) ** 2, sums = new Float64Array(2);
    const spokes = new Float64Array(step === 0 ? 2 : 2 * turns).map((_, i) =>
      radius * (i % 2 ? Math.sin : Math.cos)(2 * Math.PI * ((i >> 1) + 0.618 * step) / turns)
    );
    for (let at = 0; at < coordinates.length; at += 2) {
      addCircle(sums, window, trend, coordinates[at], coordinates[at + 1], spokes);
    }
    means.push(sums[1] > 0 ? sums[0] / sums[1] : means.at(-1) ?? 1);
  }
  return (radius) => {
    const position = RADII * Math.sqrt(radius),
      step = Math.max(1, Math.min(RADII - 1, Math.round(position))),
      t = position - step;
    const below = means[step - 1], middle = means[step], above = means[step + 1];
    return Math.max(
      Math.min(below, middle, above) / 2,
      middle + t * (above - below + t * (above - 2 * middle + below)) / 2,
    );
  };
}

/** Σ log of the trend at the far end of each ordered pair: the part of the Palm log-likelihood that no cluster changes. */
export function logTrendOverPairs(coordinates: Float64Array, reach: number, slack: number, trend: TrendRatio): number {
  const search = new NeighbourSearch({ dimension: 2, reach, ordered: true });
  let total = 0;
  search.forEachPoint(coordinates, (point, found) => {
    let pairs = 0;
    for (let i = 0; i < found; i++) pairs += Number(search.squaredDistances[i] > slack * slack);
    total += pairs * Math.log(trend(coordinates[2 * point], coordinates[2 * point + 1]));
  });
  return total;
}
