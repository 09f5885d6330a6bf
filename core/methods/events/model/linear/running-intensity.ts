import type { Random } from "../../../../numeric/random.ts";
import type { ConditionalIntensity } from "../event-family.ts";
import { drawFrom, type DrawingSetting, type DrawnSeries } from "../thinning.ts";
import type { Timeline } from "../timeline.ts";
import { type IntensityTrace, traceOver } from "../trace.ts";
import { type ExponentialPart, integralOver, shift, upperBound, valueNow } from "./exponential-polynomial.ts";
import { startingDerivatives } from "./legendre.ts";
import type { IntensityModel } from "./response.ts";
import { type RateProfile, stepAt } from "./background.ts";
import { WaveZeroFinder } from "./wave-zero-finder.ts";
import { WaveSum } from "./waves.ts";
import { ZeroFinder } from "./zero-finder.ts";

/** Responses with one decay add up to a single part. */
function partsOf({ baseline, responses }: IntensityModel, duration: number): ExponentialPart[] {
  const termsByDecay = new Map<number, number>();
  for (const { decay, masses } of responses.toSorted((a, b) => b.decay - a.decay)) {
    if (masses.length > 0) termsByDecay.set(decay, Math.max(masses.length, termsByDecay.get(decay) ?? 0));
  }
  let offset = 0;
  return [...termsByDecay, [0, baseline.length]].map(([decay, terms]) => {
    offset += terms;
    return { decay, scale: decay || 1 / duration, offset: offset - terms, terms };
  });
}

/** The linear model's intensity, as a few sums of exponentials times polynomials. */
export class RunningIntensity implements ConditionalIntensity {
  readonly finder: ZeroFinder | WaveZeroFinder;
  readonly #parts: ExponentialPart[];
  readonly #offsets: number[];
  readonly #pulses: Float64Array[];
  readonly #waves: WaveSum | undefined;
  readonly #atStart: Float64Array;
  /** Where the background's constant stands among the coefficients. */
  readonly #constant: number;
  #profile: RateProfile | undefined;
  #step = 0;
  /** Since the start of the period. */
  #time = 0.5;
  #beginning = { time: 0, step: 0 };
  #now: Float64Array;
  #before: Float64Array;
  #atZero: Float64Array;
  #atNextZero: Float64Array;

  constructor(model: IntensityModel, private readonly period: [number, number]) {
    const parts = this.#parts = partsOf(model, period[1] - period[0]);
    this.#constant = parts[parts.length - 1].offset;
    const size = this.#constant + model.baseline.length;
    this.#waves = model.waves?.length ? new WaveSum(model.waves) : undefined;
    this.finder = this.#waves ? new WaveZeroFinder(parts, this.#waves, size) : new ZeroFinder(parts);
    this.#offsets = model.responses.map(({ decay }) => parts.find((part) => part.decay === decay)?.offset ?? 0);
    this.#pulses = model.responses.map(({ masses }) => new Float64Array(masses.length));
    [this.#atStart, this.#now, this.#before, this.#atZero, this.#atNextZero] = [0, 1, 2, 3, 4].map(() =>
      new Float64Array(size)
    );
    this.restart(model);
  }

  /** Starts again, with a model that has the same decays and numbers of terms. Not for use after `beginHere`. */
  restart({ baseline, waves, profile, responses }: IntensityModel): void {
    this.#atStart.set(startingDerivatives(baseline), this.#constant);
    this.#atStart[this.#constant] += profile?.levels[0] ?? 0;
    this.#profile = profile;
    this.#waves?.reset(waves!);
    responses.forEach(({ decay, masses }, source) => {
      for (let k = 0; k < masses.length; k++) this.#pulses[source][k] = decay * masses[k];
    });
    this.rewind();
  }

  rewind(): void {
    this.#now.set(this.#atStart);
    this.#time = this.#beginning.time;
    this.#step = this.#beginning.step;
  }

  beginHere(): void {
    this.#atStart.set(this.#now.fill(0, this.#constant + 1));
    this.#beginning = { time: this.#time, step: this.#step };
  }

  get value(): number {
    return valueNow(this.#parts, this.#now) + (this.#waves ? this.#waves.valueAt(this.#time) : 0);
  }

  /** A value that it will not pass within `span`. */
  ceiling(span: number): number {
    return upperBound(this.#parts, this.#now, span, 1) + (this.#waves ? this.#waves.highest : 0);
  }

  /** A bound below the background over the whole period. */
  backgroundFloor({ baseline, profile }: IntensityModel): number {
    let floor = baseline[0] + (this.#waves?.lowest ?? 0) + (profile ? Math.min(...profile.levels) : 0);
    for (let k = 1; k < baseline.length; k++) floor -= Math.abs(baseline[k]);
    return floor;
  }

  /** To be told at each knot: it takes the profile's step there, and keeps the waves in time. */
  reach(time: number): void {
    const profile = this.#profile;
    this.#time = time - this.period[0];
    if (!profile || !(profile.edges[this.#step] <= time)) return;
    const step = stepAt(profile, time);
    this.#now[this.#constant] += profile.levels[step] - profile.levels[this.#step];
    this.#step = step;
  }

  receive(source: number, weight: number): void {
    const pulse = this.#pulses[source], offset = this.#offsets[source], now = this.#now;
    for (let k = 0; k < pulse.length; k++) now[offset + k] += weight * pulse[k];
  }

  advance(span: number): void {
    const before = this.#now;
    shift(this.#parts, before, span, this.#before);
    this.#now = this.#before;
    this.#before = before;
    this.#time += span;
  }

  /** Advances, and counts the zeros passed on the way. They are then in `finder`, timed from the span's start. */
  advanceOverZeros(span: number): number {
    const { finder } = this, time = this.#time;
    this.advance(span);
    return finder instanceof ZeroFinder
      ? finder.find(this.#before, this.#now, span)
      : finder.find(this.#before, time, span);
  }

  /** Advances, and returns the integral of the clipped intensity on the way. */
  advanceIntegrating(span: number): number {
    let isPositive = this.value >= 0;
    const time = this.#time, count = this.advanceOverZeros(span), waves = this.#waves;
    let integral = 0, from = 0, atFrom = this.#before;
    for (let i = 0; i <= count; i++, isPositive = !isPositive) {
      const to = i < count ? this.finder.zeros[i] : span;
      const atTo = i === count ? this.#now : i % 2 === 0 ? this.#atZero : this.#atNextZero;
      if (i < count) shift(this.#parts, this.#before, to, atTo);
      if (isPositive) {
        integral += integralOver(this.#parts, atFrom, to - from, atTo);
        if (waves) integral += waves.antiderivativeAt(time + to) - waves.antiderivativeAt(time + from);
      }
      from = to;
      atFrom = atTo;
    }
    return Math.max(0, integral);
  }
}

export function traceIntensity(
  model: IntensityModel,
  timeline: Timeline,
  times: Float64Array,
  trials?: Uint32Array,
): IntensityTrace {
  return traceOver(new RunningIntensity(model, timeline.period), timeline, times, trials);
}

/** The integral of the clipped intensity over all the time observed. */
export function expectedTotal(model: IntensityModel, timeline: Timeline, trialCount = 1): number {
  const end = Float64Array.of(timeline.period[1]);
  return traceIntensity(model, timeline, end, Uint32Array.of(trialCount - 1)).integral[0];
}

/** Draws one series for each linear model, with no events before the period. */
export function drawEvents(
  models: IntensityModel[],
  setting: DrawingSetting,
  cap: number,
  random: Random,
): DrawnSeries {
  const intensities = models.map((model) => new RunningIntensity(model, setting.period));
  const breaks = models.flatMap(({ profile }) => profile?.edges ?? []);
  return drawFrom(intensities, { ...setting, breaks }, cap, random);
}
