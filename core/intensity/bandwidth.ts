import type { Pattern } from "../data/types.ts";
import { distinctPlaces } from "../geometry/distinct-places.ts";
import { createWindow, sides } from "../geometry/window.ts";
import { minimise } from "../numeric/optimise.ts";
import { logSteps } from "../numeric/summaries.ts";
import { cellsFor, KernelSmoother, MAX_MAP_CELLS } from "./kernel-density.ts";

const CANDIDATES = 17;
const FEWEST_CELLS = 48;

export interface BandwidthChoice {
  bandwidth: number;
  /** Where the best lay at an end of those tried. */
  limit?: "narrowest" | "widest";
  /** Those that were tried, ascending, each with its leave-one-out log-likelihood above that of an even density. */
  profile: { bandwidth: number; logLikelihood: number }[];
}

/** By leave-one-out likelihood. A point's twins go out with it, or repeats would drive the bandwidth to zero. */
export function bandwidthChoice(pattern: Pick<Pattern, "coordinates" | "window">): BandwidthChoice {
  const window = createWindow(pattern.window),
    longest = Math.max(...sides(window)),
    count = pattern.coordinates.length / 2;
  const { coordinates, copies } = distinctPlaces(pattern.coordinates, 2);
  const even = copies.reduce((total, own) => total + own * Math.log(Math.max(1, count - own) / window.volume), 0);
  const score = (bandwidth: number, cells = cellsFor(window, bandwidth, FEWEST_CELLS)) =>
    new KernelSmoother(window, bandwidth, cells).leaveOneOut(coordinates, copies) - even;
  const profile: BandwidthChoice["profile"] = [],
    candidates = logSteps(longest / 2, longest / MAX_MAP_CELLS, CANDIDATES);
  let best = 0;
  // From wide to narrow, where the work lies, until the likelihood has fallen far below its best.
  for (const bandwidth of candidates) {
    const last = profile.push({ bandwidth, logLikelihood: score(bandwidth) }) - 1;
    if (profile[last].logLikelihood > profile[best].logLikelihood) best = last;
    if (last >= best + 3 && profile[last].logLikelihood < profile[best].logLikelihood - count / 4) break;
  }
  profile.reverse();
  if (best === 0 || best === CANDIDATES - 1) {
    return { bandwidth: candidates[best], limit: best === 0 ? "widest" : "narrowest", profile };
  }
  const [wider, narrower] = [candidates[best - 1], candidates[best + 1]],
    cells = cellsFor(window, narrower, FEWEST_CELLS);
  const { x } = minimise(
    (log) => -score(longest * Math.exp(log), cells),
    Math.log(narrower / longest),
    Math.log(wider / longest),
    0.03,
  );
  return { bandwidth: longest * Math.exp(x), profile };
}
