import { InputError } from "../../../../errors.ts";
import type { Random } from "../../../../numeric/random.ts";
import { checkpoint } from "../../../../checkpoint.ts";
import type { Impulses } from "../impulses.ts";
import type { IntensityModel } from "./response.ts";
import { RunningIntensity } from "./running-intensity.ts";
import { mergeSources } from "../timeline.ts";

export interface DrawnSeries {
  /** The times of each series. */
  series: Float64Array[];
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

  constructor(models: IntensityModel[], private readonly duration: number, private readonly random: Random) {
    this.series = models.map(() => []);
    this.intensities = models.map((model) => new RunningIntensity(model, duration));
    this.#horizon = duration / 64;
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
      this.series[owner].push(time);
      this.count++;
      for (let i = 0; i < intensities.length; i++) {
        intensities[i].receive(i === owner ? 0 : owner + (owner < i ? 1 : 0), 1);
      }
      return;
    }
  }
}

/**
 * Draws one series for each model, with no events before the period. A model's responses are to its own series, then
 * to each of the others drawn, then to each of the `inputs`.
 */
export function drawEvents(
  models: IntensityModel[],
  { period, inputs }: { period: [number, number]; inputs: Impulses[] },
  cap: number,
  random: Random,
): DrawnSeries {
  const { knots, jumps } = mergeSources({ period, sources: [{ times: new Float64Array(0) }, ...inputs] });
  const thinner = new Thinner(models, period[1] - period[0], random);
  for (let knot = 0; knot + 1 < knots.length && thinner.count < cap; knot++) {
    if ((knot & 0xfff) === 0) checkpoint();
    for (let input = 0; input < inputs.length; input++) {
      for (const intensity of thinner.intensities) intensity.receive(models.length + input, jumps[input + 1][knot]);
    }
    thinner.cross(knots[knot], knots[knot + 1], cap);
  }
  const isCapped = thinner.count >= cap, lastTimes = thinner.series.map((times) => times.at(-1) ?? period[0]);
  const series = thinner.series.map((times) => new Float64Array(times));
  return { series, end: isCapped ? Math.max(...lastTimes) : period[1], isCapped };
}
