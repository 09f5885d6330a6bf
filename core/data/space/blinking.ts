import { createWindow } from "../../geometry/window.ts";
import { NearestDistances } from "../../geometry/nearest.ts";
import { unitBallVolume } from "../../numeric/special.ts";
import { firstReaching, quantile, sum } from "../../numeric/summaries.ts";
import { type Section, tableSection } from "../../results/section.ts";
import { formatQuantity } from "../../text/format.ts";
import { type Sightings, SightingSearch } from "./sightings.ts";

/** Two sightings within both limits are of one molecule. */
export interface MergeRule {
  distance: number;
  frames: number;
}

/** In bands of lag that double: the pairs of sightings, and those of them within the merging distance. */
export interface LagProfile {
  firstLags: number[];
  pairs: number[];
  close: number[];
}

/** The limits are these multiples of the median distance to a repeat, and of the median lag to one. */
const DISTANCE_FACTOR = 3.5, LAG_FACTOR = 12;

/** Repeats are looked for as far as a stranger in the next frame would be met this often. */
const STRANGER_CHANCE = 0.2;

/** Medians and shares are taken from about this many sightings, spread evenly. */
const SAMPLE = 20_000;

/** The least step between frames, which is 1 unless they are counted in some other way. */
function frameStep(frames: Float64Array): number {
  return frames.reduce(
    (step, frame, i) => frame > frames[i - 1] ? Math.min(step, frame - frames[i - 1]) : step,
    Infinity,
  );
}

/** From the sightings of some of the frames to the nearest in the frame that `partner` gives, in ascending order. */
function distancesToFrame(
  { coordinates, dimension, frames }: Sightings,
  step: number,
  partner: (frame: number) => number,
) {
  const nearest = new NearestDistances(dimension), found: number[] = [], stride = Math.ceil(frames.length / SAMPLE);
  const pointsIn = (frame: number): Float64Array =>
    coordinates.subarray(...[-0.5, 0.5].map((half) => dimension * firstReaching(frames, frame + half * step)));
  [...new Set(frames)].forEach((frame, i) => {
    if (i % stride !== 0) return;
    const own = pointsIn(frame),
      others = pointsIn(partner(frame)),
      distances = new Float64Array(own.length / dimension);
    if (others.length === 0) return;
    nearest.from(own, others, distances);
    for (const distance of distances) found.push(distance);
  });
  return Float64Array.from(found).sort();
}

/**
 * The median distance from a sighting to its repeat in the next frame. The nearest there may be a stranger, so as many
 * are discounted as are found in a frame half the recording away. Undefined where that leaves none to speak of.
 */
function repeatDistance(sightings: Sightings, step: number): number | undefined {
  const { frames, dimension, count, window } = sightings, span = frames[count - 1] - frames[0] + step;
  const half = step * Math.floor(span / step / 2), perFrame = Math.max(1, count * step / span);
  const reach = (STRANGER_CHANCE * createWindow(window).volume / perFrame / unitBallVolume(dimension)) **
    (1 / dimension);
  const next = distancesToFrame(sightings, step, (frame) => frame + step);
  const far = half > step
    ? distancesToFrame(sightings, step, (frame) => frames[0] + (frame - frames[0] + half) % span)
    : new Float64Array(0);
  // Where molecules crowd, strangers hide the repeats long before that reach: stop where these stand out most.
  let repeats = 0, clearest = 0;
  const excess = next.subarray(0, firstReaching(next, reach)).map((distance, i) => {
    const strangers = firstReaching(far, distance), score = (i + 1 - strangers) / Math.sqrt(i + 1 + strangers);
    if (score > clearest) [clearest, repeats] = [score, i + 1 - strangers];
    return i + 1 - strangers;
  });
  if (clearest < 4) return undefined;
  // On a grid of pixels most repeats may lie on the very spot.
  const median = next[excess.findIndex((found) => found >= repeats / 2)];
  return median || (next.find((distance) => distance > 0 && distance < reach) ?? reach / 1e6) / 2;
}

/** The rule for merging that the data suggest; undefined where nothing is seen again in the next frame. */
export function suggestRule(sightings: Sightings): MergeRule | undefined {
  const step = frameStep(sightings.frames), typical = step < Infinity ? repeatDistance(sightings, step) : undefined;
  if (typical === undefined) return undefined;
  const distance = Number((DISTANCE_FACTOR * typical).toPrecision(3)), search = new SightingSearch(sightings, distance);
  const lags: number[] = [];
  for (let own = 0; own < sightings.count; own += Math.ceil(sightings.count / SAMPLE)) {
    let least = Infinity;
    search.near(own, step / 2, Infinity, (_, lag) => least = lag);
    if (least < Infinity) lags.push(least);
  }
  return { distance, frames: Math.round(LAG_FACTOR * (quantile(lags, 0.5) || step)) };
}

export function lagProfile({ frames, count }: Sightings, search: SightingSearch): LagProfile {
  const step = frameStep(frames), span = frames[count - 1] - frames[0];
  const bands = step < Infinity ? Math.min(40, Math.floor(Math.log2(span / step)) + 1) : 0;
  const firstLags = Array.from({ length: bands }, (_, band) => step * 2 ** band);
  const pairs = firstLags.map(() => 0), close = firstLags.map(() => 0);
  for (let own = 0; own < count && bands > 0; own += Math.ceil(count / SAMPLE)) {
    const reached = (lag: number): number => firstReaching(frames, search.frames[own] + lag);
    firstLags.forEach((lag, band) => pairs[band] += reached(2 * lag) - reached(lag));
    search.near(own, step, Infinity, (_, lag) => void close[Math.min(bands - 1, Math.floor(Math.log2(lag / step)))]++);
  }
  return { firstLags, pairs, close };
}

/** How much commoner close pairs are just beyond the rule's frames than at the longest lags, where that is clearly so. */
export function lingeringExcess({ firstLags, pairs, close }: LagProfile, { frames }: MergeRule): number | undefined {
  // Chains of sightings link some that are further apart than the limit.
  const beyond = firstLags.findIndex((lag) => lag > 2 * frames), late = Math.max(beyond + 1, firstLags.length - 3);
  if (beyond < 0 || late >= firstLags.length) return undefined;
  const expected = pairs[beyond] * Math.max(1, sum(close.slice(late))) / sum(pairs.slice(late));
  // The sightings of two molecules make many pairs at once, so counts vary far more than Poisson ones do.
  const clump = Math.max(1, sum(close.slice(0, beyond)) / Math.max(1, close[0])) ** 2;
  return close[beyond] > 2 * expected + 3 * Math.sqrt(clump * (expected + clump))
    ? close[beyond] / expected
    : undefined;
}

export function lagSection({ firstLags, pairs, close }: LagProfile, rule: MergeRule, unit?: string): Section {
  const table = "blinking", title = "Close pairs of sightings, by their lag";
  const share = close.map((count, band) => count > 0 ? count / pairs[band] : NaN);
  return tableSection(table, { title, note: "Each row is the lags from its own up to the next row's." }, {
    lag: firstLags,
    share,
  }, {
    kind: "chart",
    name: table,
    title,
    caption:
      `The share of pairs of sightings that lie within ${formatQuantity(rule.distance, unit)}. Blinking raises ` +
      "it at short lags. It should have levelled off soon after the limit for merging.",
    x: { label: "Lag", unit: "frames", log: true },
    y: { label: "Share of pairs that are close", log: true },
    layers: [
      { mark: "line", table, x: "lag", y: "share", label: "Observed", role: "observed" },
      { mark: "rule", x: Math.max(rule.frames, firstLags[0] ?? 1), label: "Limit for merging", role: "theory" },
    ],
  });
}
