import { InputError } from "../../../../errors.ts";
import type { Random } from "../../../../numeric/random.ts";
import { checkpoint } from "../../../../checkpoint.ts";
import type { Impulses, Recording } from "../impulses.ts";
import type { IntensityModel } from "./response.ts";
import { RunningIntensity } from "./running-intensity.ts";
import { mergeSources } from "../timeline.ts";

export interface DrawnSeries {
  /** The times of each series. */
  series: Float64Array[];
  /** The trial of each of those times, where there are trials. */
  trials?: Uint32Array[];
  /** The end of the period, or the time of the event that reached the cap. */
  end: number;
  isCapped: boolean;
}

/** Lewis and Ogata's thinning: candidates come at a rate that the intensity cannot pass, and some are kept. */
class Thinner {
  readonly series: number[][];
  readonly intensities: RunningIntensity[];
  count = 0;
  /** How far ahead to bound the intensity. It adapts, so that a few candidates fall within it. */
  #horizon: number;

  private readonly duration: number;

  constructor(models: IntensityModel[], period: [number, number], private readonly random: Random) {
    this.duration = period[1] - period[0];
    this.series = models.map(() => []);
    this.intensities = models.map((model) => new RunningIntensity(model, period));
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
      this.add(owner, time);
      return;
    }
  }

  add(owner: number, time: number): void {
    const { intensities } = this;
    this.series[owner].push(time);
    this.count++;
    for (let i = 0; i < intensities.length; i++) {
      intensities[i].receive(i === owner ? 0 : owner + (owner < i ? 1 : 0), 1);
    }
  }
}

export interface DrawingSetting extends Recording {
  inputs: Impulses[];
  /** Events of the first series outside the intervals, which are taken as they are. They count towards the cap. */
  known?: Impulses;
}

/**
 * Draws one series for each model, within the intervals and with no events before the period. A model's responses are
 * to its own series, then to each of the others drawn, then to each of the `inputs`.
 */
export function drawEvents(
  models: IntensityModel[],
  setting: DrawingSetting,
  cap: number,
  random: Random,
): DrawnSeries {
  const { period, intervals, trialCount, inputs, known = { times: new Float64Array(0) } } = setting;
  const edges = models.flatMap(({ profile }) => profile?.edges ?? []);
  const { knots, jumps, observed } = mergeSources(
    { period, intervals, trialCount, sources: [known, ...inputs] },
    edges,
  );
  const thinner = new Thinner(models, period, random), { intensities } = thinner;
  const trials = models.map((): number[] => []);
  for (let knot = 0, trial = 0; knot < knots.length && thinner.count < cap; knot++) {
    if ((knot & 0xfff) === 0) checkpoint();
    const time = knots[knot];
    for (const intensity of intensities) {
      intensity.reach(time);
      for (let input = 0; input < inputs.length; input++) {
        intensity.receive(models.length + input, jumps[input + 1][knot]);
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
    end,
    isCapped,
  };
}
