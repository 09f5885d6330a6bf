import type { Random } from "../../../numeric/random.ts";
import { mean, standardDeviation } from "../../../numeric/summaries.ts";
import { checkpoint } from "../../../checkpoint.ts";

/** The lower Cholesky factor of the covariance of positions in one or two dimensions. */
function spreadOf(positions: number[][], least: number): number[][] {
  const first = positions.map(([value]) => value), firstSpread = standardDeviation(first) + least;
  if (positions[0].length === 1) return [[firstSpread]];
  const second = positions.map(([, value]) => value), [firstMean, secondMean] = [mean(first), mean(second)];
  const shared = mean(positions.map(([a, b]) => (a - firstMean) * (b - secondMean))) / firstSpread;
  return [[firstSpread, 0], [shared, Math.sqrt(Math.max(0, standardDeviation(second) ** 2 - shared ** 2)) + least]];
}

const TUNING_ROUNDS = 5, TUNING_STEPS = 50;

/** Draws from a density in one or two dimensions by Metropolis steps, whose shape is learnt before any draw is kept. */
export function randomWalk(
  logDensity: (position: number[]) => number,
  start: number[],
  { step, draws }: { step: number; draws: number },
  random: Random,
): number[][] {
  let position = start, value = logDensity(start);
  let spread = start.map((_, row) => start.map((_, column) => row === column ? step : 0));
  const advance = () => {
    checkpoint();
    // Steps of many sizes, since the density may be a narrow peak on a wide plain.
    const size = 0.5 * 8 ** random.uniform(), noise = start.map(() => size * random.normal());
    const trial = position.map((at, row) =>
      spread[row].reduce((to, factor, column) => to + factor * noise[column], at)
    );
    const trialValue = logDensity(trial);
    if (trialValue - value > -random.exponential()) [position, value] = [trial, trialValue];
    return position;
  };
  const visited: number[][] = [];
  for (let round = 0; round < TUNING_ROUNDS; round++) {
    visited.push(...Array.from({ length: TUNING_STEPS }, advance));
    spread = spreadOf(visited, step / 20);
  }
  return Array.from({ length: draws }, advance);
}
