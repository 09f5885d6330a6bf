import type { Random } from "../../../../numeric/random.ts";

/** Gutenberg and Richter's law: each unit of magnitude is 10^b times rarer than the last. */
export interface MagnitudeLaw {
  bValue: number;
  /** The least and the greatest magnitude that it gives. */
  range: [number, number];
  /** Of a catalogue's rounding; 0 for none. */
  step: number;
}

/** λ(t) = mu + Σ K exp(alpha (Mᵢ − minMagnitude)) (t − tᵢ + c)^(−p), over the events before t. Plain data. */
export interface EtasModel {
  mu: number;
  K: number;
  c: number;
  alpha: number;
  p: number;
  minMagnitude: number;
  magnitudes: MagnitudeLaw;
}

/** How many times more aftershocks a shock has than one at the threshold. */
export function productivity({ alpha, minMagnitude }: EtasModel, magnitude: number): number {
  return Math.exp(alpha * (magnitude - minMagnitude));
}

/** ∫ (t + c)^(−p) dt between two lags, without a loss of digits near p = 1. */
export function omoriIntegral(c: number, p: number, from: number, to: number): number {
  const stretch = Math.log1p((to - from) / (from + c)), power = 1 - p;
  return (from + c) ** power * (power === 0 ? stretch : Math.expm1(power * stretch) / power);
}

/** The direct aftershocks that an event has within `duration`, on average over these magnitudes. */
export function branchingRatio(model: EtasModel, magnitudes: ArrayLike<number>, duration: number): number {
  let total = 0;
  for (let i = 0; i < magnitudes.length; i++) total += productivity(model, magnitudes[i]);
  return model.K * total / magnitudes.length * omoriIntegral(model.c, model.p, 0, duration);
}

/** The same on average over the model's own law of magnitudes. */
export function expectedBranchingRatio(model: EtasModel, duration: number): number {
  const { bValue, range: [least, greatest] } = model.magnitudes, beta = bValue * Math.LN10;
  const mass = (rate: number) => rate === 0 ? greatest - least : -Math.expm1(-rate * (greatest - least)) / rate;
  return branchingRatio(model, [least], duration) * mass(beta - model.alpha) / mass(beta);
}

export function drawMagnitude({ bValue, range: [least, greatest], step }: MagnitudeLaw, random: Random): number {
  const beta = bValue * Math.LN10;
  const excess = -Math.log1p(random.uniform() * Math.expm1(-beta * (greatest - least + step))) / beta;
  return Math.min(greatest, least + (step > 0 ? step * Math.floor(excess / step) : excess));
}
