import type { Random } from "../../../../numeric/random.ts";
import { sum } from "../../../../numeric/summaries.ts";
import type { ConditionalIntensity } from "../event-family.ts";
import { drawMagnitude, type EtasModel, productivity } from "./etas-model.ts";
import { lossOver, omoriRates, omoriWeights, TOTAL_LOSS, tripleLoss } from "./omori-nodes.ts";

/** The ETAS intensity as a background and some sixty fading levels, so that a step costs the same however long the past. */
export class EtasIntensity implements ConditionalIntensity {
  readonly magnitudes;
  readonly #rates: Float64Array;
  readonly #lifetimes: Float64Array;
  /** What an event of weight 1 adds to each level, and to all together. */
  readonly #pulses: Float64Array;
  readonly #pulse: number;
  /** The first never fades, and holds the background. */
  readonly #levels: Float64Array;
  readonly #atBeginning: Float64Array;
  /** The weight received at the present instant, and not yet in the levels. */
  #arriving = 0;
  /** The sum of the levels. Those from `#live` on are zero. */
  #total = 0;
  #live = 0;

  /** @param longestLag Beyond it the response is no longer Omori's. */
  constructor(model: EtasModel, longestLag: number) {
    const rates = this.#rates = omoriRates(longestLag, model.c);
    this.#lifetimes = rates.map((rate) => 1 / rate);
    this.#pulses = omoriWeights(rates, model.c, model.p).map((weight) => model.K * weight);
    this.#pulse = sum(this.#pulses);
    this.#levels = new Float64Array(rates.length);
    this.#atBeginning = this.#levels.with(0, model.mu);
    this.magnitudes = {
      draw: (random: Random) => drawMagnitude(model.magnitudes, random),
      weightOf: (magnitude: number) => productivity(model, magnitude),
    };
    this.rewind();
  }

  get value(): number {
    return this.#total + this.#arriving * this.#pulse;
  }

  /** It only falls between events. */
  ceiling(): number {
    return this.value;
  }

  advance(span: number): void {
    this.advanceIntegrating(span);
  }

  advanceIntegrating(span: number): number {
    const levels = this.#levels, pulses = this.#pulses, lifetimes = this.#lifetimes, arriving = this.#arriving;
    const count = arriving > 0 ? levels.length : this.#live;
    let total = levels[0] += arriving * pulses[0], integral = total * span, node = 1;
    let loss = lossOver(this.#rates[1] * span), next = lossOver(this.#rates[2] * span);
    for (; node < count && loss < TOTAL_LOSS; node++) {
      const level = levels[node] + arriving * pulses[node], lost = level * loss, afterNext = tripleLoss(loss);
      total += levels[node] = level - lost > 1e-200 ? level - lost : 0;
      integral += lost * lifetimes[node];
      loss = next;
      next = afterNext;
    }
    this.#live = node;
    for (; node < count; node++) {
      integral += (levels[node] + arriving * pulses[node]) * lifetimes[node];
      levels[node] = 0;
    }
    this.#total = total;
    this.#arriving = 0;
    return integral;
  }

  reach(): void {}

  receive(_source: number, weight: number): void {
    this.#arriving += weight;
  }

  rewind(): void {
    this.#levels.set(this.#atBeginning);
    this.#total = sum(this.#levels);
    this.#live = this.#levels.length;
    this.#arriving = 0;
  }

  beginHere(): void {
    this.advance(0);
    this.#atBeginning.set(this.#levels);
  }
}
