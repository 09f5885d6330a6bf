import { fade } from "../fade.ts";

/** One part of a function of the time t since now: e^(−decay · t) Σ_m q[offset + m] (scale · t)^m / m!. */
export interface ExponentialPart {
  decay: number;
  scale: number;
  offset: number;
  terms: number;
}

/** 1/m, since the inner loops would otherwise spend their time dividing. */
export const RECIPROCALS = Float64Array.from({ length: 32 }, (_, m) => 1 / m);

const weights = new Float64Array(RECIPROCALS.length);

/** Writes into `later` the coefficients that describe the same function from `span` later on. */
export function shift(parts: ExponentialPart[], now: Float64Array, span: number, later: Float64Array): void {
  for (let i = 0; i < parts.length; i++) {
    const { decay, scale, offset, terms } = parts[i], scaled = scale * span;
    weights[0] = decay === 0 ? 1 : fade(decay * span);
    for (let m = 1; m < terms; m++) weights[m] = weights[m - 1] * scaled * RECIPROCALS[m];
    for (let j = 0; j < terms; j++) {
      let total = 0;
      for (let m = 0; m < terms - j; m++) total += now[offset + j + m] * weights[m];
      later[offset + j] = total;
    }
  }
}

export function valueNow(parts: ExponentialPart[], coefficients: Float64Array): number {
  let value = 0;
  for (let i = 0; i < parts.length; i++) value += coefficients[parts[i].offset];
  return value;
}

/** A number that `sign` times the function does not exceed within `span`. It is tight as the span shrinks. */
export function upperBound(parts: ExponentialPart[], coefficients: Float64Array, span: number, sign: 1 | -1): number {
  let bound = 0;
  for (let i = 0; i < parts.length; i++) {
    const { decay, scale, offset, terms } = parts[i];
    let polynomial = sign * coefficients[offset], largest = Math.max(0, polynomial), power = 1;
    for (let m = 1; m < terms; m++) {
      const coefficient = sign * coefficients[offset + m];
      power *= scale * span * RECIPROCALS[m];
      if (coefficient > 0) polynomial += coefficient * power;
      if (coefficient > largest) largest = coefficient;
    }
    if (decay === 0) bound += polynomial;
    else if (polynomial < 0) bound += polynomial * Math.max(0, 1 - decay * span);
    // A decaying part averages its coefficients with Poisson weights, so it cannot pass the largest.
    else bound += Math.min(polynomial, largest);
  }
  return bound;
}

/** The integral over `span`, given the coefficients at both of its ends. */
export function integralOver(parts: ExponentialPart[], now: Float64Array, span: number, later: Float64Array): number {
  let integral = 0;
  for (let i = 0; i < parts.length; i++) {
    const { decay, scale, offset, terms } = parts[i];
    for (let m = 0, power = span; m < terms; m++) {
      integral += decay === 0 ? now[offset + m] * power : (now[offset + m] - later[offset + m]) / decay;
      power *= scale * span * RECIPROCALS[m + 2];
    }
  }
  return integral;
}
