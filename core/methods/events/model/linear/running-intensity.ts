import { checkpoint } from "../../../../checkpoint.ts";
import type { Timeline } from "../timeline.ts";
import { type ExponentialPart, integralOver, shift, upperBound, valueNow } from "./exponential-polynomial.ts";
import { startingDerivatives } from "./legendre.ts";
import type { IntensityModel } from "./response.ts";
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

/** The unclipped intensity from the present on, if nothing more arrives. It starts at the beginning of the period. */
export class RunningIntensity {
  readonly finder: ZeroFinder;
  readonly #parts: ExponentialPart[];
  readonly #offsets: number[];
  readonly #pulses: Float64Array[];
  #now: Float64Array;
  #before: Float64Array;
  #atZero: Float64Array;
  #atNextZero: Float64Array;

  constructor(model: IntensityModel, duration: number) {
    const parts = this.#parts = partsOf(model, duration), size = parts[parts.length - 1].offset + model.baseline.length;
    this.finder = new ZeroFinder(parts);
    this.#offsets = model.responses.map(({ decay }) => parts.find((part) => part.decay === decay)?.offset ?? 0);
    this.#pulses = model.responses.map(({ masses }) => new Float64Array(masses.length));
    [this.#now, this.#before, this.#atZero, this.#atNextZero] = [0, 1, 2, 3].map(() => new Float64Array(size));
    this.restart(model);
  }

  /** Goes back to the beginning, with a model that has the same decays and numbers of terms. */
  restart({ baseline, responses }: IntensityModel): void {
    this.#now.fill(0).set(startingDerivatives(baseline), this.#now.length - baseline.length);
    responses.forEach(({ decay, masses }, source) => {
      for (let k = 0; k < masses.length; k++) this.#pulses[source][k] = decay * masses[k];
    });
  }

  get value(): number {
    return valueNow(this.#parts, this.#now);
  }

  /** A value that it will not pass within `span`. */
  ceiling(span: number): number {
    return upperBound(this.#parts, this.#now, span, 1);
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
  }

  /** Advances, and counts the zeros passed on the way. They are then in `finder`, timed from the span's start. */
  advanceOverZeros(span: number): number {
    this.advance(span);
    return this.finder.find(this.#before, this.#now, span);
  }

  /** Advances, and returns the integral of the clipped intensity on the way. */
  advanceIntegrating(span: number): number {
    let isPositive = this.value >= 0;
    const count = this.advanceOverZeros(span);
    let integral = 0, from = 0, atFrom = this.#before;
    for (let i = 0; i < count; i++, isPositive = !isPositive) {
      const zero = this.finder.zeros[i], atZero = i % 2 === 0 ? this.#atZero : this.#atNextZero;
      shift(this.#parts, this.#before, zero, atZero);
      if (isPositive) integral += integralOver(this.#parts, atFrom, zero - from, atZero);
      from = zero;
      atFrom = atZero;
    }
    return Math.max(0, isPositive ? integral + integralOver(this.#parts, atFrom, span - from, this.#now) : integral);
  }
}

export interface IntensityTrace {
  /** Clipped, and from the strict past. */
  intensity: Float64Array;
  /** Of the clipped intensity, from the start of the period. */
  integral: Float64Array;
}

/** A model's intensity and its integral at ascending times within the period. */
export function traceIntensity(
  model: IntensityModel,
  { knots, jumps, period }: Timeline,
  times: Float64Array,
): IntensityTrace {
  const running = new RunningIntensity(model, period[1] - period[0]);
  const intensity = new Float64Array(times.length), integral = new Float64Array(times.length);
  let now = period[0], total = 0, knot = 0;
  for (let i = 0; i < times.length; i++) {
    while (now < times[i]) {
      if (knots[knot] === now) {
        if ((knot & 0x3fff) === 0) checkpoint();
        for (let source = 0; source < jumps.length; source++) running.receive(source, jumps[source][knot]);
        knot++;
      }
      const next = Math.min(times[i], knots[knot]);
      total += running.advanceIntegrating(next - now);
      now = next;
    }
    intensity[i] = Math.max(0, running.value);
    integral[i] = total;
  }
  return { intensity, integral };
}
