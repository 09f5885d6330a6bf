import { mean } from "../../../../numeric/summaries.ts";

/** Magnitudes that differ by less than this are equal: 3.3 is not always read as the same number. */
export const MAGNITUDE_SLACK = 1e-6;
const STEPS = [1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.01, 0.001];
/** Completeness is not judged on fewer events. */
const FEWEST_FOR_COMPLETENESS = 30;
/** Real catalogues all stray a little from the law, which a long one would show at every threshold. */
const HARMLESS_DISTANCE = 0.02;

function tidy(magnitude: number): number {
  return Number(magnitude.toFixed(6));
}

/** The step to which magnitudes were rounded, or 0. A few that were written more finely do not count. */
export function magnitudeStep(magnitudes: Float64Array): number {
  const stride = Math.ceil(magnitudes.length / 2000), sample = magnitudes.filter((_, i) => i % stride === 0);
  const origin = sample.toSorted()[sample.length >> 1];
  const isOff = (step: number, steps: number) => Math.abs(steps - Math.round(steps)) * step > MAGNITUDE_SLACK;
  const misfits = (step: number) => sample.filter((magnitude) => isOff(step, (magnitude - origin) / step)).length;
  return STEPS.find((step) => misfits(step) <= 0.02 * sample.length) ?? 0;
}

/** Values that stand for "unknown": nines such as 99 or −9.9, and a whole number up to 0 far commoner than its neighbours. */
export function magnitudeCodes(magnitudes: Float64Array): number[] {
  const suspects = new Map<number, number>();
  for (const value of magnitudes) {
    const isSuspect = Math.abs(value) >= 9.9 || (value <= 0 && Number.isInteger(value));
    if (isSuspect && (suspects.size < 50 || suspects.has(value))) suspects.set(value, (suspects.get(value) ?? 0) + 1);
  }
  const reach = suspects.size > 0 && magnitudes.every((value) => !(value % 1)) ? 1 : 0.25;
  return [...suspects].filter(([code, count]) => {
    const neighbours = new Map<number, number>();
    for (const value of magnitudes) {
      if (value !== code && Math.abs(value - code) <= reach) neighbours.set(value, (neighbours.get(value) ?? 0) + 1);
    }
    const commonest = neighbours.values().reduce((most, times) => Math.max(most, times), 0);
    if (commonest > 0) return count > 3 * commonest + 5;
    if (/^-?9+(\.9+)?$/.test(String(code))) return true;
    // A lone 0 may be real where magnitudes come near it.
    return code <= 0 && (count > 2 || !magnitudes.some((value) => value !== code && Math.abs(value - code) <= 0.5));
  }).map(([code]) => code).sort((a, b) => a - b);
}

/** The maximum-likelihood b-value of magnitudes from `least` up, rounded to `step`. */
export function bValueOf(meanMagnitude: number, least: number, step: number): number {
  const excess = meanMagnitude - least;
  return (step > 0 ? Math.log1p(step / excess) / step : 1 / excess) / Math.LN10;
}

/** The least magnitude that a catalogue can hold at or above a threshold, given its rounding and where it stops. */
export function leastMagnitude(magnitudes: Float64Array, threshold: number, step: number): number {
  const smallest = magnitudes.reduce((least, magnitude) => Math.min(least, magnitude));
  const least = step > 0 ? smallest - step * Math.floor((smallest - threshold + MAGNITUDE_SLACK) / step) : threshold;
  // The law makes so wide an empty range all but impossible: the catalogue was cut off above the threshold.
  const expected = magnitudes.length * (smallest - least) / (mean(magnitudes) - smallest + step);
  return tidy(expected > 12 ? smallest : least);
}

/** Kolmogorov and Smirnov's distance between ascending magnitudes and the law fitted to them. */
function distanceFromLaw(sorted: Float64Array, least: number, step: number): number {
  const beta = Math.LN10 * bValueOf(mean(sorted), least, step), count = sorted.length;
  let distance = 0;
  for (let i = 0, next = 0; i < count; i = next) {
    while (next < count && sorted[next] <= sorted[i] + MAGNITUDE_SLACK) next++;
    const below = -Math.expm1(-beta * (sorted[i] - least)), upTo = -Math.expm1(-beta * (sorted[i] + step - least));
    distance = Math.max(distance, Math.abs(i / count - below), Math.abs(next / count - upTo));
  }
  return distance;
}

export interface Completeness {
  magnitude: number;
  /** False if the law held above no threshold, and this is only where it held best. */
  isClear: boolean;
}

/** The lowest threshold, in tenths, above which the magnitudes follow Gutenberg and Richter's law. */
export function completenessOf(magnitudes: Float64Array, step: number): Completeness {
  const sorted = magnitudes.toSorted(), tenth = Math.max(0.1, step), origin = step >= 0.1 ? sorted[0] : 0;
  let best = { magnitude: sorted[0], misfit: Infinity };
  for (let k = Math.floor((sorted[0] - origin) / tenth + MAGNITUDE_SLACK), first = 0;; k++) {
    const magnitude = tidy(origin + k * tenth);
    while (sorted[first] < magnitude - MAGNITUDE_SLACK) first++;
    const above = sorted.subarray(first);
    if (first > 0 && above.length < FEWEST_FOR_COMPLETENESS) return { magnitude: best.magnitude, isClear: false };
    // Lilliefors's 5% point for an exponential law whose mean was estimated.
    const allowed = Math.max(HARMLESS_DISTANCE, 1.08 / Math.sqrt(above.length));
    const misfit = distanceFromLaw(above, leastMagnitude(above, magnitude, step), step) / allowed;
    if (misfit <= 1) return { magnitude, isClear: true };
    if (misfit < best.misfit) best = { magnitude, misfit };
  }
}

/** Just after a large shock, a run of events that are too large for the law: the small ones were missed. */
export interface BlindSpell {
  shock: number;
  /** The first event after it. */
  end: number;
}

/** A change of the b-value that chance gives about once in 500 searches. */
const BLIND_LOG_RATIO = 8;

/** Looks after each of the three largest shocks. `fitted` numbers the events that count. */
export function findBlindSpell(magnitudes: Float64Array, fitted: Int32Array, least: number, step: number) {
  const excess = (event: number) => magnitudes[event] - least + step / 2;
  const total = fitted.reduce((all, event) => all + excess(event), 0), count = fitted.length;
  const large = Int32Array.from(magnitudes.keys()).filter((event) => magnitudes[event] >= least + 1.5);
  let found: BlindSpell | undefined, highest = BLIND_LOG_RATIO;
  for (const shock of large.sort((a, b) => magnitudes[b] - magnitudes[a]).subarray(0, 3)) {
    const first = fitted.findIndex((event) => event > shock);
    for (let run = 1, sum = 0; first >= 0 && first + run < count && run <= count / 2; run++) {
      sum += excess(fitted[first + run - 1]);
      if (run < 5 || sum / run <= total / count) continue;
      const rest = count - run, overall = total / count;
      const logRatio = -run * Math.log(sum / run / overall) - rest * Math.log((total - sum) / rest / overall);
      if (logRatio > highest) [found, highest] = [{ shock, end: fitted[first + run] }, logRatio];
    }
  }
  return found;
}
