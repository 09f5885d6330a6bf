import { minimise } from "../../../../numeric/optimise.ts";
import { evenSteps, sum } from "../../../../numeric/summaries.ts";
import type { BackgroundRate } from "./background.ts";

/**
 * What one event adds to the intensity a time t later: Σ masses[k] · c (ct)^k e^(−ct) / k!, with c the decay. Each
 * term is a gamma density, so the masses have no unit of time, unlike the coefficients of t^k e^(−ct).
 */
export interface ResponseFunction {
  decay: number;
  masses: number[];
}

/** The intensity is the background plus every response, clipped at zero. */
export interface IntensityModel extends BackgroundRate {
  /** To the series' own events, then to each input. */
  responses: ResponseFunction[];
}

export function responseAt({ decay, masses }: ResponseFunction, lag: number): number {
  let value = 0, density = decay * Math.exp(-decay * lag);
  for (let k = 0; k < masses.length; k++) {
    value += masses[k] * density;
    density *= decay * lag / (k + 1);
  }
  return value;
}

export function totalMass({ masses }: ResponseFunction): number {
  return sum(masses);
}

/**
 * How many times larger each generation of events is than the last, in the long run: 1 or more is explosive. Each of
 * one or two series gives its self mass, then the mass of its response to the other.
 */
export function growthFactor([[self, fromOther], other]: number[][]): number {
  if (!other) return self;
  const loop = Math.max(0, fromOther) * Math.max(0, other[1]);
  return (self + other[0]) / 2 + Math.sqrt((self - other[0]) ** 2 / 4 + loop);
}

/** The coefficient of t^k e^(−ct) in the k-th gamma density. */
function densityScale(decay: number, k: number): number {
  return k === 0 ? decay : densityScale(decay, k - 1) * decay / k;
}

/** The coefficients of t^k e^(−ct). */
export function powerCoefficients({ decay, masses }: ResponseFunction): number[] {
  return masses.map((mass, k) => mass * densityScale(decay, k));
}

export function responseOfPowers(decay: number, coefficients: number[]): ResponseFunction {
  return { decay, masses: coefficients.map((coefficient, k) => coefficient / densityScale(decay, k)) };
}

export interface Delays {
  /** The lag at which the response is furthest from zero. */
  peak: number;
  /** The lag by which half of the area between the response and zero has passed. */
  median: number;
  /** The same for 99% of it. */
  reach: number;
}

export function delaysOf(response: ResponseFunction, points = 4001): Delays {
  const lags = evenSteps(0, (20 + 2 * response.masses.length) / response.decay, points), step = lags[1];
  const size = (lag: number) => Math.abs(responseAt(response, lag)), sizes = lags.map(size);
  const areas = new Float64Array(lags.length);
  for (let i = 1; i < lags.length; i++) areas[i] = areas[i - 1] + sizes[i - 1] + sizes[i];
  const lagOfShare = (share: number) => {
    const area = share * areas[areas.length - 1], i = areas.findIndex((passed) => passed > area);
    return i < 1 ? 0 : lags[i] - step * (areas[i] - area) / (areas[i] - areas[i - 1]);
  };
  const top = lags[sizes.indexOf(Math.max(...sizes))];
  const peak = top === 0 ? 0 : minimise((lag) => -size(lag), top - step, top + step).x;
  return { peak, median: lagOfShare(0.5), reach: lagOfShare(0.99) };
}
