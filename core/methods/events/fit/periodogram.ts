import { checkpoint } from "../../../checkpoint.ts";
import { conversionFactor } from "../../../data/columns/units.ts";
import { observedIntervals } from "../../../data/time/observed.ts";
import { fourierTransform } from "../../../numeric/fourier.ts";
import { minimise } from "../../../numeric/optimise.ts";
import { evenSteps, quantile } from "../../../numeric/summaries.ts";
import { observedBefore, observedTime, type Recording } from "../model/impulses.ts";
import type { Cycle } from "../model/linear/background.ts";

export const MAX_HARMONICS = 8;
const MAX_FOUND_CYCLES = 3;
/** Frequencies to each that the period can tell apart. */
const OVERSAMPLING = 4;
/** The frequencies that share one level of noise. */
const BLOCK = 64 * OVERSAMPLING;

export interface Periodogram {
  /** Entry k is at k times this many cycles per unit of time. */
  step: number;
  /** Its mean is 1 for events at random, and about the log-likelihood ratio of a wave where there is one. */
  power: Float64Array;
  /** For each block of frequencies, the typical power. Bursts raise it. */
  levels: Float64Array;
  /** The multiple of that level which noise passes, at some frequency, one time in twenty. */
  threshold: number;
}

/** Of observed events, up to about eight cycles for each event. The pattern of the intervals is taken out. */
export function periodogramOf(times: Float64Array, recording: Recording, shortest = 0): Periodogram {
  const [start, end] = recording.period,
    size = 2 ** Math.min(21, Math.max(14, Math.ceil(Math.log2(128 * times.length))));
  const bins = size / OVERSAMPLING, real = new Float64Array(size), imaginary = new Float64Array(size);
  const before = observedBefore(recording, evenSteps(start, end, bins + 1)), rate = times.length / before[bins];
  for (let bin = 0; bin < bins; bin++) real[bin] = -rate * (before[bin + 1] - before[bin]);
  for (const time of times) real[Math.min(bins - 1, Math.floor(bins * (time - start) / (end - start)))]++;
  fourierTransform(real, imaginary);
  const step = 1 / (OVERSAMPLING * (end - start)), count = Math.min(size / 4, Math.floor(1 / (shortest * step)) + 1);
  const power = real.slice(0, count).map((x, k) => (x * x + imaginary[k] ** 2) / times.length);
  const levels = new Float64Array(Math.ceil(count / BLOCK))
    .map((_, block) => Math.max(1, quantile(power.subarray(block * BLOCK, (block + 1) * BLOCK), 0.5) / Math.LN2));
  return { step, power, levels, threshold: Math.log(count / 2 / 0.05) };
}

export function levelAt({ step, levels }: Periodogram, frequency: number): number {
  return levels[Math.min(levels.length - 1, Math.floor(frequency / step / BLOCK))];
}

/** The periodogram at one frequency, without binning. */
export function powerAt(times: Float64Array, recording: Recording, frequency: number): number {
  const angular = 2 * Math.PI * frequency, [origin] = recording.period;
  const height = times.length * (recording.trialCount ?? 1) / observedTime(recording) / angular;
  let x = 0, y = 0;
  checkpoint();
  for (const time of times) {
    x += Math.cos(angular * (time - origin));
    y += Math.sin(angular * (time - origin));
  }
  for (const [from, to] of observedIntervals(recording)) {
    x -= height * (Math.sin(angular * (to - origin)) - Math.sin(angular * (from - origin)));
    y += height * (Math.cos(angular * (to - origin)) - Math.cos(angular * (from - origin)));
  }
  return (x * x + y * y) / times.length;
}

/** The frequencies of the peaks that are neither noise nor the side lobes of a higher one, highest first. */
function peakFrequencies(periodogram: Periodogram): number[] {
  const { step, power, threshold } = periodogram, peaks: number[] = [];
  // Fewer than three cycles in the period are a trend's business.
  const candidates = [...power.keys()].filter((k) =>
    k >= 2.75 * OVERSAMPLING && power[k] > power[k - 1] && power[k] >= power[k + 1] &&
    power[k] > threshold * levelAt(periodogram, k * step)
  );
  for (const k of candidates.sort((a, b) => power[b] - power[a])) {
    const leak = Math.max(
      0,
      ...peaks.map((peak) => Math.sqrt(power[peak]) * OVERSAMPLING / (Math.PI * Math.abs(k - peak))),
    );
    if (Math.sqrt(power[k]) - leak > Math.sqrt(threshold * levelAt(periodogram, k * step))) peaks.push(k);
    if (peaks.length === 2 * MAX_HARMONICS) break;
  }
  return peaks.map((k) => k * step);
}

/** The day, the week and the year, in a unit of time. None if the unit is unknown. */
export function calendarCycles(unit?: string): number[] {
  return unit ? ["days", "weeks", "years"].map((name) => conversionFactor(name, unit)).filter(Number.isFinite) : [];
}

/**
 * The cycles that events follow: among `likely` lengths, and then the periodogram's peaks. Each has the number of
 * harmonics that AIC favours, none of them under `shortest`.
 */
export function findCycles(times: Float64Array, recording: Recording, likely: number[], shortest = 0): Cycle[] {
  const periodogram = periodogramOf(times, recording, shortest), span = recording.period[1] - recording.period[0];
  const found: (Cycle & { score: number })[] = [];
  const isCovered = (frequency: number) =>
    found.some(({ length, harmonics }) => {
      const order = Math.round(frequency * length);
      return order >= 1 && order <= harmonics && Math.abs(frequency - order / length) < 0.5 / span;
    });
  function consider(length: number): void {
    const best = { length, harmonics: 0, score: 0 };
    for (let order = 1, score = 0; order <= MAX_HARMONICS && length / order >= shortest; order++) {
      const frequency = order / length;
      score += (isCovered(frequency) ? 0 : powerAt(times, recording, frequency) / levelAt(periodogram, frequency)) - 2;
      if (score > best.score) Object.assign(best, { harmonics: order, score });
    }
    if (best.score > 2) found.push(best);
  }
  likely.filter((length) => length <= span / 2).forEach(consider);
  // From the longest down, so that a cycle takes in its own harmonics.
  for (const near of peakFrequencies(periodogram).sort((a, b) => a - b)) {
    if (isCovered(near)) continue;
    const { step } = periodogram;
    consider(
      1 / minimise((frequency) => -powerAt(times, recording, frequency), near - step, near + step, step / 200).x,
    );
  }
  return found.sort((a, b) => b.score - a.score).slice(0, MAX_FOUND_CYCLES).map(({ length, harmonics }) => ({
    length,
    harmonics,
  }));
}
