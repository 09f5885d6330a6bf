import { checkpoint } from "../../../checkpoint.ts";
import { InputError } from "../../../errors.ts";
import type { Random } from "../../../numeric/random.ts";
import type { ConditionalIntensity } from "./event-family.ts";
import type { Impulses, Recording } from "./impulses.ts";
import { mergeSources } from "./timeline.ts";

export interface DrawnSeries {
  /** The times of each series. */
  series: Float64Array[];
  /** The trial of each of those times, where there are trials. */
  trials?: Uint32Array[];
  /** Of the first series, where its family has them. */
  magnitudes?: Float64Array;
  /** The end of the period, or the time of the event that reached the cap. */
  end: number;
  isCapped: boolean;
}

/** Lewis and Ogata's thinning: candidates come at a rate that the intensity cannot pass, and some are kept. */
class Thinner {
  readonly series: number[][];
  readonly magnitudes: number[] = [];
  count = 0;
  /** How far ahead to bound the intensity. It adapts, so that a few candidates fall within it. */
  #horizon: number;

  private readonly duration: number;

  constructor(readonly intensities: ConditionalIntensity[], period: [number, number], private readonly random: Random) {
    this.duration = period[1] - period[0];
    this.series = intensities.map(() => []);
    this.#horizon = this.duration / 64;
  }

  /** Draws events over a stretch in which no input arrives, until there are `cap` in all. */
  cross(from: number, to: number, cap: number): void {
    for (let time = from, turn = 1; time < to && this.count < cap; turn++) {
      if ((turn & 0xfff) === 0) checkpoint();
      const span = Math.min(this.#horizon, to - time), ceiling = this.#ceiling(span);
      if (ceiling * span > 8) {
        this.#horizon = Math.max(4 / ceiling, span / 16);
        continue;
      }
      const wait = this.random.exponential() / ceiling;
      for (const intensity of this.intensities) intensity.advance(Math.min(wait, span));
      if (wait < span) {
        time = Math.min(to, time + wait);
        this.#consider(time, ceiling);
      } else if (span < this.#horizon) {
        return;
      } else {
        time += span;
        this.#horizon = Math.min(2 * span, this.duration);
      }
    }
  }

  #ceiling(span: number): number {
    let ceiling = 0;
    for (const intensity of this.intensities) ceiling += Math.max(0, intensity.ceiling(span));
    if (ceiling < Infinity) return ceiling;
    throw new InputError("The model's intensity is too large to compute. Check its coefficients and decay.", "model");
  }

  #consider(time: number, ceiling: number): void {
    const { intensities } = this;
    for (let owner = 0, mark = ceiling * this.random.uniform(); owner < intensities.length; owner++) {
      mark -= Math.max(0, intensities[owner].value);
      if (mark >= 0) continue;
      const { magnitudes } = intensities[owner];
      if (magnitudes) this.magnitudes.push(magnitudes.draw(this.random));
      this.add(owner, time, magnitudes?.weightOf(this.magnitudes[this.magnitudes.length - 1]));
      return;
    }
  }

  add(owner: number, time: number, weight = 1): void {
    const { intensities } = this;
    this.series[owner].push(time);
    this.count++;
    for (let i = 0; i < intensities.length; i++) {
      intensities[i].receive(i === owner ? 0 : owner + (owner < i ? 1 : 0), weight);
    }
  }
}

export interface DrawingSetting extends Recording {
  inputs: Impulses[];
  /** Events of the first series outside the intervals, which are taken as they are. They count towards the cap. */
  known?: Impulses;
  /** Times at which a background steps. */
  breaks?: number[];
}

/**
 * Draws one series from each intensity, within the intervals. An intensity's sources are its own series, then each of
 * the others drawn, then each of the `inputs`.
 */
export function drawFrom(
  intensities: ConditionalIntensity[],
  setting: DrawingSetting,
  cap: number,
  random: Random,
): DrawnSeries {
  const { period, intervals, trialCount, inputs, breaks, known = { times: new Float64Array(0) } } = setting;
  const { knots, jumps, observed } = mergeSources(
    { period, intervals, trialCount, sources: [known, ...inputs] },
    breaks,
  );
  const thinner = new Thinner(intensities, period, random);
  const trials = intensities.map((): number[] => []);
  for (let knot = 0, trial = 0; knot < knots.length && thinner.count < cap; knot++) {
    if ((knot & 0xfff) === 0) checkpoint();
    const time = knots[knot];
    for (const intensity of intensities) {
      intensity.reach(time);
      for (let input = 0; input < inputs.length; input++) {
        intensity.receive(intensities.length + input, jumps[input + 1][knot]);
      }
    }
    for (let i = 0; i < jumps[0][knot]; i++) thinner.add(0, time);
    if (observed[knot] === 1) thinner.cross(time, knots[knot + 1], cap);
    else if (time === period[1]) intensities.forEach((intensity) => intensity.rewind());
    else intensities.forEach((intensity) => intensity.advance(knots[knot + 1] - time));
    if (trialCount !== undefined) {
      thinner.series.forEach((times, i) => {
        while (trials[i].length < times.length) trials[i].push(trial);
      });
    }
    if (time === period[1]) trial++;
  }
  const isCapped = thinner.count >= cap;
  const end = isCapped ? Math.max(...thinner.series.map((times) => times.at(-1) ?? period[0])) : period[1];
  return {
    series: thinner.series.map((times) => new Float64Array(times)),
    trials: trialCount === undefined ? undefined : trials.map((own) => new Uint32Array(own)),
    magnitudes: intensities[0].magnitudes && new Float64Array(thinner.magnitudes),
    end,
    isCapped,
  };
}
